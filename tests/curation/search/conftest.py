import pytest

from tests.curation.public.reading import new_graffito, new_person
from tests.places.helpers import applied, new_location, new_name, new_place


@pytest.fixture
def records(db):
    applied(
        new_place("1", title="Fustat", description="A garrison town beside the Nile."),
        new_name("1/a", romanized="Misr al-Atiqa"),
        new_location("1/a", (31.23, 30.0)),
        new_place("2", title="Corinthus"),
        new_name("2/a", romanized="Ephyra"),
        new_name("2/b", romanized="Heliopolis", status="draft"),
        new_place("3", title="Fustat Gate", status="draft", description="A secret postern."),
        new_person("anna", title="Anna of Fustat", description="She traded in flax."),
        new_graffito("G 1", text={"lines": "MARCVS FEC[IT]"}),
    )
