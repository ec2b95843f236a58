"""Terms inside nested lists, and those that a sheet's columns stand for."""

import pytest

from curation.records.vocabularies.models import Term
from curation.records.vocabularies.usage import describe_uses
from curation.services.quality.term_review import merge_term
from tests.curation.desk.acting import undo

ROLES = "bibliography-author-roles"


def entry(*roles):
    return {"title": "Prova", "authors": [{"lastName": role, "roleId": role} for role in roles]}


def roles(site):
    return [author["roleId"] for author in site.document("A")["bibliography"][0]["authors"]]


def item(*roles):
    return {
        "title": "A",
        "parts": [{"typeId": "it.vedph.bibliography", "entries": [entry(*roles)]}],
    }


def test_a_nested_term_is_in_use(site):
    site.add("A", bibliography=[entry("ed", "tr")])
    uses = {term.key: describe_uses(term) for term in Term.objects.filter(vocabulary=ROLES)}
    assert [key for key, found in uses.items() if not found] == ["org"]


def test_a_nested_term_is_merged_and_the_merge_can_be_undone(site):
    site.load_items(item("ed", "tr"))
    changeset = merge_term(ROLES, "tr", "org", None)
    assert roles(site) == ["ed", "org"]
    assert site.load_items(item("ed", "tr")).changeset is None
    undo(changeset.pk)
    assert roles(site) == ["ed", "tr"]


def test_a_column_does_not_bring_back_its_merged_term_or_take_away_the_survivor(site):
    row = {"ID": "A", "GRAFFIO": "si", "INCISIONE": "no"}
    site.load_rows(row)
    merge_term("grf-techniques", "scratch", "engraving", None)
    report = site.load_rows(row)
    assert (report.changeset, [note.column for note in report.warnings]) == (None, ["GRAFFIO"])
    assert site.document("A")["technique"]["techniques"] == ["engraving"]


@pytest.mark.parametrize(
    ("column", "cell", "key"), [("SEGA", "si", "saw"), ("NUMERO RIGHE", "2", "row")]
)
def test_a_column_brings_back_its_deleted_term(site, column, cell, key):
    Term.objects.filter(key=key).delete()
    assert not site.load_rows({"ID": "A", column: cell}).refused
    assert [term.key for term in Term.objects.filter(reviewed=False)] == [key]


def test_an_unknown_nested_term_is_refused_in_an_edit(site):
    [error] = site.save("A", {"status": "draft", "bibliography": [entry("edd")]}).errors
    assert 'Did you mean "ed"' in error.message


def test_a_file_may_spell_a_nested_term_by_its_label_or_bring_a_new_one(site):
    site.load_items(item("Traduttore", "illustrator"))
    assert roles(site) == ["tr", "illustrator"]
    assert Term.objects.get(reviewed=False).key == "illustrator"
