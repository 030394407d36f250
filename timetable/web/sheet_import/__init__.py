"""Importing a department's own sheet: upload, columns, summary, confirm."""
