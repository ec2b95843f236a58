"""Places with their names and locations: Pleiades overlays and dumps, and Linked Places."""
