"""Versioned records: what one is, the one way to write them, and their past. It knows no file."""
