"""Reading the past, and undoing it."""
