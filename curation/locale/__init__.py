"""Formats that replace Django's, by language."""
