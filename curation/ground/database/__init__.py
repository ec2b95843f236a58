"""The embedded PostgreSQL, making any database ready for use, and bulk SQL."""
