"""The queue of possible duplicates."""
