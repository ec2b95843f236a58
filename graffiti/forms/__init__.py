"""The editor of a graffito: its tabs, and the form fields that only graffiti need."""
