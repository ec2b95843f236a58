"""From the loose JSON of real files to entries, repairing what has one reading."""
