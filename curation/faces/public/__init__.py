"""The pages that anyone may read. Each app describes its own records in its pages.py."""
