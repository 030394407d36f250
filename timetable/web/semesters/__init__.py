"""Choosing and creating semesters, and their files in and out."""
