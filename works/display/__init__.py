"""Works and citations as pages show them."""
