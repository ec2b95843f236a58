"""What maintainers run now and then. None of it is installed."""
