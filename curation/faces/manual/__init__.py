"""The manual, served by the site itself so that it needs no network."""
