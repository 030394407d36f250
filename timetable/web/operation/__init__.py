"""Running a site: its server, its health and its backups."""
