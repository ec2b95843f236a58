"""Joining, signing in, a forgotten password, and one's own profile."""
