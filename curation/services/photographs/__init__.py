"""The photographs of a record: which images it has, what it says of them, who may see them."""
