"""The editors' pages for graffiti. Importing the admin class registers it."""

from graffiti.admin.graffito import GraffitoAdmin

__all__ = ["GraffitoAdmin"]
