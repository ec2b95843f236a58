"""A place as its public page shows it."""
