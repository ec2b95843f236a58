"""The inbox, and choosing which records to watch."""
