"""Controlled terms: shipped filled, editable in the admin, and referred to by key."""
