"""A graffito as its public page shows it."""
