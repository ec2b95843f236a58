"""People: their names, lives and relationships."""
