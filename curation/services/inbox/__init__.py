"""Telling each person what concerns them."""
