"""A person as their public page shows them."""
