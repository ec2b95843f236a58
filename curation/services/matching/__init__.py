"""Finds the records that are probably the same place or person, and says why."""
