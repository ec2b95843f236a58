"""Positions that are valid but look wrong."""
