"""OGC API Features, Part 1: the published places as live layers for a GIS."""
