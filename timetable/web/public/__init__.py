"""The released timetable for students and teachers: pages, feeds, JSON and Excel."""
