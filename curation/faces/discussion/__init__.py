"""Threads beside a record or a proposal, and the form in which a reader opens one."""
