import pytest
from playwright.sync_api import expect

from curation.records.history.undoing import undo_of
from curation.records.models import Changeset, Channel
from curation.records.vocabularies.models import Term
from curation.records.writing.apply import plan
from curation.records.writing.submission import Intent
from curation.services.quality.term_history import fields_of
from curation.services.quality.term_review import CannotMergeTerms, approve_terms, merge_term
from tests.browsing import follow
from tests.curation.desk.acting import documents, undo
from tests.curation.merging.helpers import document, dumped_place, new_person
from tests.places.helpers import applied, edit, feature, new_location, new_place

pytestmark = pytest.mark.django_db

TYPES, PAGE = "place-types", "/admin/quality/terms/"


def term(key, vocabulary=TYPES):
    return Term.objects.get(vocabulary=vocabulary, key=key)


def add_term(key, vocabulary=TYPES, **values):
    values = {"label": key, "reviewed": False} | values
    return Term.objects.create(vocabulary_id=vocabulary, key=key, **values)


def terms():
    return {found.key: fields_of(found) for found in Term.objects.filter(vocabulary=TYPES)}


@pytest.fixture
def load(import_rows):
    def load():
        return import_rows(
            dumped_place("1", "Roma", featureTypes="setlement"),
            dumped_place("2", "Ostia", featureTypes="port,setlement,settlement"),
        )

    load()
    return load


def test_merging_a_term_rewrites_its_records_as_one_changeset(load, editor, client):
    applied(new_location("1/forum", types=["setlement"], status="withdrawn"))
    changeset = merge_term(TYPES, "setlement", "settlement", editor)
    assert (changeset.author, changeset.updated) == (editor, 3)
    assert [document(key)["types"] for key in "12"] == [["settlement"], ["port", "settlement"]]
    assert document("1/forum", "location")["types"] == ["settlement"]
    assert "setlement" not in str(feature(client))


def test_the_same_file_changes_nothing_and_does_not_bring_the_term_back(load):
    merge_term(TYPES, "setlement", "settlement", None)
    assert load().changeset is None
    assert "setlement" not in terms()


@pytest.mark.parametrize("edits_first", [True, False])
def test_the_same_file_does_not_put_back_a_term_that_an_editor_removed(load, edits_first):
    steps = [
        lambda: edit(types=["port"]),
        lambda: merge_term(TYPES, "setlement", "settlement", None),
    ]
    for step in steps if edits_first else reversed(steps):
        step()
    assert load().changeset is None


def test_a_sheet_of_graffiti_changes_nothing_after_its_term_is_merged(site):
    row = {"ID": "P_01-0001", "MATERIALE": "Pietra d'Istria"}
    site.load_rows(row)
    brought = Term.objects.get(reviewed=False)
    merge_term(brought.vocabulary_id, brought.key, "stone", None)
    assert site.document("P_01-0001")["support"]["material"] == "stone"
    assert site.load_rows(row).changeset is None
    assert not Term.objects.filter(reviewed=False).exists()


def test_rows_that_a_merged_term_makes_alike_become_one():
    add_term("master", "relationships")
    ties = [{"role": role, "person": "B"} for role in ("master", "teacher")]
    applied(new_person("B"), new_person("A", relationships=ties))
    merge_term("relationships", "master", "teacher", None)
    assert [row["role"] for row in document("A", "person")["relationships"]] == ["teacher"]


@pytest.mark.parametrize("is_used", [True, False])
def test_undo_brings_the_term_back_whole_and_undoing_that_merges_it_again(is_used, client):
    add_term("hut", label="Hut", aliases=["capanna"], uri="https://example.org/hut", reviewed=True)
    add_term("yurt", parent="hut")
    applied(new_place(types=["hut"] if is_used else []))
    before = terms(), documents()
    changeset = merge_term(TYPES, "hut", "settlement", None)
    after = terms(), documents()
    assert term("yurt").parent == "settlement"
    assert {"hut", "capanna"} <= set(term("settlement").aliases)
    undoing = undo(changeset.pk)
    assert (terms(), documents()) == before
    assert ("https://example.org/hut" in str(feature(client))) == is_used
    undo(undoing.changeset)
    assert (terms(), documents()) == after


def test_after_an_undo_the_same_file_still_changes_nothing(load):
    undo(merge_term(TYPES, "setlement", "settlement", None).pk)
    assert load().changeset is None
    assert document()["types"] == ["setlement"]


def test_undo_keeps_later_edits_to_the_surviving_term(load):
    changeset = merge_term(TYPES, "setlement", "settlement", None)
    aliases = [*term("settlement").aliases, "abitato"]
    Term.objects.filter(key="settlement").update(label="Town", aliases=aliases)
    undo(changeset.pk)
    kept = term("settlement")
    assert kept.label == "Town" and "abitato" in kept.aliases and "setlement" not in kept.aliases


def test_merging_into_a_narrower_term_makes_no_circle():
    for key, parent in [("a", "port"), ("b", "a"), ("c", "b"), ("d", "a")]:
        add_term(f"x{key}", parent=parent if parent == "port" else f"x{parent}")
    merge_term(TYPES, "xa", "xc", None)
    assert [term(key).parent for key in ("xb", "xc", "xd")] == ["port", "xb", "xc"]


@pytest.mark.parametrize("target", ["hut", "roman", "absent"])
def test_a_term_merges_only_into_another_of_its_vocabulary(target):
    add_term("hut")
    with pytest.raises(CannotMergeTerms):
        merge_term(TYPES, "hut", target, None)


def test_approving_leaves_a_changeset_that_can_be_previewed_and_undone(editor):
    ids = [add_term(key).pk for key in ("hut", "yurt")]
    changeset = approve_terms(ids, editor)
    assert (changeset.author, changeset.comment) == (editor, 'Approved the terms "hut", "yurt"')
    assert term("hut").reviewed and approve_terms(ids, editor) is None
    preview = plan(undo_of(changeset), Intent(channel=Channel.UNDO, undoes=changeset))
    assert 'The term "hut" is put back as it was.' in map(str, preview.warnings)
    undo(changeset.pk)
    assert not term("hut").reviewed and Changeset.objects.get(pk=changeset.pk).undone


def test_only_editors_decide_on_terms(client, contributor, importer):
    hut = add_term("hut")
    for user in (contributor, importer):
        client.force_login(user)
        assert 'name="approve"' not in client.get(PAGE).text
        assert client.post(PAGE, {"approve": hut.pk}).status_code == 403
        assert client.post(f"{PAGE}{hut.pk}/merge/", {"into": "port"}).status_code == 403
    assert not term("hut").reviewed


def test_the_list_of_all_terms_offers_both_decisions(client, editor):
    hut = add_term("hut")
    client.force_login(editor)
    url, selection = "/admin/vocabularies/term/", {"_selected_action": hut.pk}
    assert client.post(url, selection | {"action": "merge_selected"}).url.endswith("/merge/")
    client.post(url, selection | {"action": "approve_selected"})
    assert Changeset.objects.get().comment == 'Approved the term "hut"'


def test_an_editor_approves_one_term_and_merges_another(page, log_in, editor, load):
    add_term("yurt")
    log_in(page, editor)
    page.goto("/admin/quality/")
    follow(page, "2 Unreviewed terms")
    page.get_by_role("button", name="Approve yurt").click()
    expect(page.get_by_role("row", name="setlement")).to_contain_text("2 places")
    follow(page, "Merge setlement")
    page.get_by_role("button", name="Merge into settlement").click()
    expect(page.locator("#content")).to_contain_text("Every term has been reviewed.")
    expect(page.locator("#content")).to_contain_text('Approved the term "yurt"')
    assert document()["types"] == ["settlement"]


@pytest.mark.parametrize(
    ("cells", "target"),
    [
        ({"types": "wreck site"}, "settlement"),
        ({"types": "wreck site", "aat_types": "399999999"}, "settlement"),
        ({"variants": "Rhome@grc-x-invented"}, "la"),
    ],
)
def test_a_linked_places_table_changes_nothing_after_its_term_is_merged(import_rows, cells, target):
    row = {"id": "a", "title": "Roma", "title_source": "Invented", "fclasses": "P", "start": "1"}
    import_rows(row | cells)
    brought = Term.objects.get(reviewed=False)
    merge_term(brought.vocabulary_id, brought.key, target, None)
    report = import_rows(row | cells)
    assert (report.status, report.changeset) == ("applied", None)
