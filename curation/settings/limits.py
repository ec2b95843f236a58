"""Bounds on what one file or request may ask of the site."""
