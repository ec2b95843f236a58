"""Running a site: processes, health and request guards."""
