"""Uploads, exports, the page of a job, and /api/imports/ with its tokens."""
