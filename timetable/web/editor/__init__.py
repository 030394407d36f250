"""The editor and the pages around it: score, diagnosis, versions and re-planning."""
