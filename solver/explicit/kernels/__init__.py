"""The compiled moves of the explicit form. They minimise."""
