"""Curation: places, people and graffiti, with one previewed and undoable way to edit them."""
