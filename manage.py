#!/usr/bin/env python
"""The `curation` command, for a checkout."""

from curation.cli import main

if __name__ == "__main__":
    main()
