"""Derives our country outlines and base map from Natural Earth, which is in the public domain."""
