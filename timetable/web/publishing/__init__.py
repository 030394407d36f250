"""Releasing a timetable, and changing it for one date. `public` shows the result."""
