"""The file formats of people."""
