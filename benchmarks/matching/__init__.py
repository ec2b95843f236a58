"""How well and how fast the matcher works: `python -m benchmarks.matching FOLDER`."""
