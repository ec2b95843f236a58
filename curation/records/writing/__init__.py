"""The one way to write: plan, then apply."""
