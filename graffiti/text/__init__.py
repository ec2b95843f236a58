"""The edited text, and the fragments that annotate its words."""
