"""Running a site: processes, health, request guards, backup and restore."""
