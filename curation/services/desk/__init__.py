"""The editorial desk: roles, proposals, statuses and bulk edit, for every type of record."""
