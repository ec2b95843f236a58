"""How the site presents itself."""

import os

CURATION_BASE_URL = os.environ.get("CURATION_BASE_URL", "http://127.0.0.1:8000").rstrip("/")
CURATION_SITE_TITLE = os.environ.get("CURATION_SITE_TITLE", "Curation")
CURATION_PUBLISHER = os.environ.get("CURATION_PUBLISHER", "")
CURATION_LICENSE = os.environ.get("CURATION_LICENSE", "")
CURATION_LICENSE_URL = os.environ.get("CURATION_LICENSE_URL", "")

# Empty by default, so that no page asks anything of another host until the site chooses one.
CURATION_TILE_URL = os.environ.get("CURATION_TILE_URL", "")
CURATION_TILE_ATTRIBUTION = os.environ.get("CURATION_TILE_ATTRIBUTION", "")
