"""Libraries of works: CSL-JSON, BibTeX, RIS and one's own table."""
