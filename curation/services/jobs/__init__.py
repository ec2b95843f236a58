"""Long work with a preview, progress and a stored report: imports, exports and the like."""
