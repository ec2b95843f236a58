"""Places, people and graffiti are laid out alike, so that knowing one is knowing all."""

from importlib.util import find_spec
from pathlib import Path

import pytest
from django.apps import apps

from curation.records.documents.record_types import record_types
from curation.records.vocabularies.models import Vocabulary
from tests.conftest import ROOT

APPS = sorted({found.model._meta.app_label for found in record_types()})
MODULES = (
    *("apps", "models", "records", "publishing", "linked", "linked.context", "formats"),
    *("admin", "forms", "api", "pages", "display", "demo", "merging", "quality"),
)
TESTS = ("conftest.py", "helpers.py", "test_api.py", "test_admin_browser.py")


def folder_of(app):
    return Path(apps.get_app_config(app).path)


@pytest.mark.parametrize("app", APPS)
def test_each_job_has_the_same_module_in_every_app(app):
    assert [name for name in MODULES if not find_spec(f"{app}.{name}")] == []
    assert (folder_of(app) / "demo.json").is_file()
    assert [name for name in TESTS if not (Path(__file__).parent / app / name).is_file()] == []


@pytest.mark.parametrize("app", APPS)
def test_templates_static_files_and_tags_go_by_the_name_of_their_app(app):
    assert (ROOT / "templates" / app).is_dir()
    assert {path.stem for path in folder_of(app).glob("templatetags/[!_]*.py")} <= {app}


def test_each_vocabulary_is_one_file_named_after_its_key(db):
    files = [path.stem for app in APPS for path in folder_of(app).glob("vocabularies/*")]
    assert sorted(files) == sorted(Vocabulary.objects.values_list("key", flat=True))
