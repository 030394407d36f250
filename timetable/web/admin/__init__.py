"""The admin: data entry, one semester at a time."""
