"""The migrations of curation's apps, a folder for each app label."""
