"""How the site presents itself."""

from .environment import text
from .tile_layers import tile_layers

CURATION_BASE_URL = text("CURATION_BASE_URL", "http://127.0.0.1:8000").rstrip("/")
CURATION_SITE_TITLE = text("CURATION_SITE_TITLE", "Curation")
CURATION_PUBLISHER = text("CURATION_PUBLISHER")
CURATION_LICENSE = text("CURATION_LICENSE")
CURATION_LICENSE_URL = text("CURATION_LICENSE_URL")

CURATION_CITATION_STYLE = text("CURATION_CITATION_STYLE")
# Empty by default, so that no page asks anything of another host until the site chooses one.
CURATION_TILE_URL = text("CURATION_TILE_URL")
CURATION_TILE_ATTRIBUTION = text("CURATION_TILE_ATTRIBUTION")
CURATION_TILE_LAYERS = tile_layers("CURATION_TILE_LAYERS")
