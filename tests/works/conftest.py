import pytest

from tests.places.helpers import applied, new_location, new_name, new_place
from tests.works.helpers import new_work
from works.fields import cite


@pytest.fixture
def cited(db):
    """A place that cites a work in each way that it can, and a draft work too."""
    both = [cite("atlas", "p. 41", "evidence", "https://example.org/41"), cite("secret", "p. 9")]
    applied(
        new_work(),
        new_work("secret", title="Unveiledword", status="draft"),
        new_place("2"),
        new_place("1", cites=both, periods=["roman"], connections=[{"place": "2", "cites": both}]),
        new_name(cites=both),
        new_location(cites=both),
    )
