"""The file formats of places."""
