"""The embedded PostgreSQL, and making any database ready for use."""
