"""Searching all published records together. It reads the listing and nothing else."""
