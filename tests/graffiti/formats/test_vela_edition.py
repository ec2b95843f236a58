import pytest

from curation.services.exchange.formats import Export, writable_formats
from graffiti.models import Graffito

ROW = {"ID": "A", "SUPPORTO": "Muro", "EDIZIONE": "AVE MARIA / 1683"}
EDITED = {"text": {"lines": "AVE MARIA PLENA\n1683"}}


@pytest.fixture(autouse=True)
def _annotated(site):
    site.load_rows(ROW)
    site.save("A", {"comment_fragments": [{"location": "1.2", "text": "The Virgin"}]})


def texts(site):
    document = site.document("A")
    return document["text_note"]["text"], document["text"]["lines"]


def warnings():
    export = Export(Graffito.objects.all(), drafts=True)
    list(writable_formats()["vela"].rows(export))
    return " ".join(note.message for note in export.warnings)


def test_an_unedited_edition_is_written_back_as_it_came(site):
    assert (site.exported_rows()["A"]["EDIZIONE"], warnings()) == (ROW["EDIZIONE"], "")


def test_an_export_warns_of_a_text_that_differs_from_its_cell(site):
    site.save("A", EDITED)
    row = site.exported_rows()["A"]
    assert row["EDIZIONE"] == ROW["EDIZIONE"]
    assert "For A, EDIZIONE has the text note, from which the edited text differs" in warnings()
    assert site.load_rows(row).changeset is None


@pytest.mark.parametrize("is_exported", [True, False])
def test_a_corrected_cell_changes_the_note_and_never_the_text_or_its_layers(site, is_exported):
    row = site.exported_rows()["A"] if is_exported else ROW
    site.load_rows(row | {"EDIZIONE": "O AVE MARIA / 1683"})
    assert texts(site) == ("O AVE MARIA / 1683", "AVE MARIA\n1683")
    assert site.document("A")["comment_fragments"][0]["location"] == "1.2"


def test_a_first_sheet_leaves_a_text_that_was_typed_in_the_admin(site):
    site.add("B", EDITED)
    assert not site.load_rows(ROW | {"ID": "B"}).refused
    assert site.document("B")["text"]["lines"] == EDITED["text"]["lines"]
