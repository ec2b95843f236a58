"""A work as CSL-JSON, read and written."""
