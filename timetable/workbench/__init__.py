"""What a scheduler does with a timetable: understand it, edit it and compare it."""
