"""Keeps the catalogues in curation/locale in step with the source, without GNU gettext."""
