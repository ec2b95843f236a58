"""The data quality page, and the pages of terms."""
