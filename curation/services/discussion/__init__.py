"""Threads among the staff, on a record or a proposal. They are no part of any record."""
