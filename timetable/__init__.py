"""University timetabling."""
