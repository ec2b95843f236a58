"""Photographs on pages: IIIF for readers and viewers, and the editor's tab."""
