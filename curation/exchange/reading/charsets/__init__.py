"""Finding the encoding of a text file, and making it UTF-8."""
