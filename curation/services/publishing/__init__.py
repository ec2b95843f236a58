"""What readers see: JSON and search data, rendered when a record changes."""
