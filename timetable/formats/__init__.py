"""Files to and from the domain."""
