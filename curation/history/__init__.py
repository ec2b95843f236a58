"""Versioned records, and the one way to write them: plan, then apply."""
