"""One ranked search of the listing, for readers and editors alike."""
