"""The admin pages that every type of record shares: its list, its form, and differences."""
