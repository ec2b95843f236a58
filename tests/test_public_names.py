"""The names that a release has given out. Add to these lists, and never take from them."""

import re
from importlib import import_module

import pytest
from django.apps import apps
from procrastinate.contrib.django import app

from curation.former_paths import MOVED
from tests.conftest import ROOT

PAGE = (ROOT / "docs/extending.md").read_text(encoding="utf-8")
ROWS = [
    (module, re.findall(r"`(\w+)`", names), former.strip(" `"))
    for module, names, former in re.findall(r"^\| `(curation[\w.]*)` \|(.*)\|(.*)\|$", PAGE, re.M)
]
TAUGHT_IN_0_1_0 = {
    "editing.layout": "Section Tab",
    "editing.record_admin": "RecordAdmin",
    "exchange.formats": "JsonFormat register_format",
    "exchange.tables": "Column TableFormat",
    "history.models": "Part Record Row",
    "history.record_types": "RecordType register_record_type",
    "jobs.kinds": "ChangeKind register_kind",
    "matching.matchables": "Matchable register_matchable",
    "merging.rules": "MergeRules register_merge_rules",
    "public.records": "page_route",
    "publishing.api.routes": "listing_routes",
    "publishing.api.views": "ListingViewSet",
    "publishing.publishers": "Publisher register_publisher",
    "quality.checks": "Check register_checks",
    "vocabularies.shipped": "ship_vocabulary",
}


@pytest.mark.parametrize(("module", "names", "former"), ROWS, ids=[row[0] for row in ROWS])
def test_each_public_name_is_one_thing_under_both_its_paths(module, names, former, db):
    if module == "curation.wsgi":  # Importing it starts a site, as the tests of `serve` do.
        assert "\napplication = " in (ROOT / "curation/wsgi.py").read_text()
        return
    today, then = import_module(module), import_module(former or module)
    assert [name for name in names if getattr(today, name) is not getattr(then, name)] == []


def test_the_list_has_all_that_the_first_manual_taught_and_all_that_is_forwarded():
    listed = {(former, name) for _, names, former in ROWS for name in names}
    taught = {(f"curation.{m}", n) for m, names in TAUGHT_IN_0_1_0.items() for n in names.split()}
    assert taught - listed == set()
    assert {former for former, _ in listed} - {""} == {f"curation.{path}" for path in MOVED}


def test_a_module_that_never_was_is_not_found():
    with pytest.raises(ModuleNotFoundError):
        import_module("curation.history.nothing")


def test_app_labels_and_task_names_stay():
    labels = (
        "curation desk editing exchange history jobs matching merging public publishing quality"
    )
    assert {*labels.split(), "quality", "vocabularies"} <= apps.app_configs.keys()
    app.perform_import_paths()
    tasks = "jobs.run jobs.revive jobs.purge matching.update_index matching.scan quality.recount"
    assert set(tasks.split()) <= app.tasks.keys()
