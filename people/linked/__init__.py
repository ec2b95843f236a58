"""People as SCTA JSON-LD, read and written."""
