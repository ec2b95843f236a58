"""The editorial desk: roles, review, history, undo and bulk edit, for every type of record."""
