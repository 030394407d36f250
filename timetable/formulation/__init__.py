"""University -> solver problem and back, and the plain functions that score a timetable."""
