"""CURATION_THOROUGH=1 adds the slow cases, which take many minutes."""

import os

import pytest

THOROUGH = bool(os.environ.get("CURATION_THOROUGH"))
thorough_only = pytest.mark.skipif(not THOROUGH, reason="CURATION_THOROUGH is not set")
