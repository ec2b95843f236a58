"""Collecting names and facts from outside feeds, by the SCTA reconciliation policy."""
