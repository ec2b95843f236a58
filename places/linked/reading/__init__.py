"""Linked Places files as changes, in two steps.

1. `places.linked.parsing` makes an Entry of a feature, and `places.formats.lp_tsv` makes one of a
   row. An entry is what the file says of a place, whatever its format.
2. `places.linked.changes` turns an entry into changes to a place, its names and its locations.

`importer` runs both, a batch at a time. `identity` says whose place an id names, which decides how
the second step goes: ours, or another source's.
"""
