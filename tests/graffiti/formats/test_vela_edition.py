import pytest

from curation.exchange.formats import Export, writable_formats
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


def test_the_edited_text_is_the_exported_edition_and_comes_back_unchanged(site):
    site.save("A", EDITED)
    row = site.exported_rows()["A"]
    assert row["EDIZIONE"] == "(1) AVE MARIA PLENA (2) 1683"
    assert "For A, EDIZIONE has the edited text, from which the text note differs" in warnings()
    assert (site.load_rows(row).changeset, site.load_rows(ROW).changeset) == (None, None)


def test_a_note_that_alone_was_edited_is_the_exported_edition(site):
    site.save("A", {"text_note": {"text": "AVE MARIA / 1688"}})
    assert site.exported_rows()["A"]["EDIZIONE"] == "AVE MARIA / 1688"
    assert "the older text differs" in warnings()


@pytest.mark.parametrize("is_exported", [True, False])
def test_a_corrected_cell_corrects_an_unedited_text_and_fragments_follow(site, is_exported):
    row = site.exported_rows()["A"] if is_exported else ROW
    site.load_rows(row | {"EDIZIONE": "O AVE MARIA / 1683"})
    assert texts(site) == ("O AVE MARIA / 1683", "O AVE MARIA\n1683")
    assert site.document("A")["comment_fragments"][0]["location"] == "1.3"


def test_a_cell_that_showed_the_edited_text_changes_that_and_spares_the_note(site):
    site.save("A", EDITED)
    site.load_rows(site.exported_rows()["A"] | {"EDIZIONE": "AVE MARIA PLENA / 1688"})
    assert texts(site) == (ROW["EDIZIONE"], "AVE MARIA PLENA\n1688")
    assert site.exported_rows()["A"]["EDIZIONE"] == "(1) AVE MARIA PLENA (2) 1688"


@pytest.mark.parametrize("is_exported", [True, False])
def test_a_cell_and_a_text_that_were_both_corrected_conflict(site, is_exported):
    row = site.exported_rows()["A"] if is_exported else ROW
    site.save("A", EDITED)
    [conflict] = site.load_rows(row | {"EDIZIONE": "AVE MARIA / 1688"}).conflicts
    assert (conflict.column, conflict.current) == ("EDIZIONE", EDITED["text"]["lines"])


def test_a_first_sheet_leaves_a_text_that_was_typed_in_the_admin(site):
    site.add("B", EDITED)
    assert not site.load_rows(ROW | {"ID": "B"}).refused
    assert site.document("B")["text"]["lines"] == EDITED["text"]["lines"]
