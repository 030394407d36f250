"""The timetabling model as frozen dataclasses. It needs no database and no solver."""
