"""Graffiti: the items of the VeLA project, with their parts and their layered text."""
