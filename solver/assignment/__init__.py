"""The assignment form: items choose a time and a place."""
