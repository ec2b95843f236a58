"""The file formats of graffiti."""
