"""Graffiti as Cadmus items, read and written."""
