"""/api/imports/: what the upload page does, for scripts."""
