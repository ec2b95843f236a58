"""What a record is: its models, its document, and how two documents differ and merge."""
