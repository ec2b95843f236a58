import pytest

from curation.records.vocabularies import shipped
from curation.records.vocabularies.models import Term
from curation.records.vocabularies.thesaurus import Thesaurus
from tests.places.helpers import applied, feature, new_name, new_place

pytestmark = pytest.mark.django_db


def term_url(key, page):
    term = Term.objects.get(vocabulary="time-periods", key=key)
    return f"/admin/vocabularies/term/{term.pk}/{page}/"


def test_terms_match_by_key_label_or_alias_whatever_their_case():
    Term.objects.filter(vocabulary="name-languages", key="la").update(aliases=["Latīnum"])
    find = Thesaurus().find
    assert [find("name-languages", text) for text in ("LA", "latin", "LATINUM", "Elvish")] == [
        "la",
        "la",
        "la",
        None,
    ]


def test_term_in_use_cannot_be_deleted(admin_client):
    applied(new_place(), new_name(periods=["roman"]))
    refused = admin_client.post(term_url("roman", "delete"), {"post": "yes"})
    assert "used by 1 name" in refused.text
    admin_client.post(term_url("modern", "delete"), {"post": "yes"})
    remaining = Term.objects.filter(vocabulary="time-periods", key__in=["roman", "modern"])
    assert [term.key for term in remaining] == ["roman"]


def test_editing_a_term_renews_the_published_json(admin_client):
    applied(new_place(), new_name(periods=["roman"]))
    admin_client.post(term_url("roman", "change"), {"label": "Imperial", "start": -27, "end": 284})
    when = feature(admin_client)["when"]
    assert (when["periods"][0]["name"], when["timespans"][0]["end"]) == ("Imperial", {"in": "0284"})


def test_term_cannot_lie_beneath_itself(admin_client):
    response = admin_client.post(term_url("roman", "change"), {"label": "x", "parent": "roman"})
    assert "beneath itself" in response.text


def test_upgrade_keeps_what_editors_changed_or_deleted(tmp_path, monkeypatch):
    path = tmp_path / "colours.tsv"
    monkeypatch.setattr(shipped, "_shipped", {})
    shipped.ship_vocabulary("colours", "Colours", path)
    path.write_text("key\tlabel\turi\nred\tRed\t\nblue\tBlue\t\ngrey\tGrey\t\n")
    shipped.load_vocabularies()
    terms = Term.objects.filter(vocabulary="colours")
    terms.filter(key="red").update(label="Ruber")
    terms.filter(key="grey").delete()
    path.write_text("key\tlabel\turi\nred\tRED\taat:1\nblue\tBLUE\t\ngrey\tGREY\t\ngold\tGold\t\n")
    assert (shipped.load_vocabularies(), shipped.load_vocabularies()) == (1, 0)
    assert list(terms.values_list("key", "label", "uri")) == [
        ("blue", "BLUE", ""),
        ("gold", "Gold", ""),
        ("red", "Ruber", "aat:1"),
    ]
