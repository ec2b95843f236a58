"""Compares names across scripts. Pure functions: nothing here touches the database."""
