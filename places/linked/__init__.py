"""Places as Linked Places JSON."""
