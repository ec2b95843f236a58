"""Places from any table or layer: their `fields`, and the `target` that makes changes of them."""
