"""Where things lie. import-linter holds the floors; these are the rules that it cannot."""

import ast

import pytest

from tests.conftest import ROOT

SOURCES = [
    path.relative_to(ROOT)
    for package in ("curation", "places", "people", "graffiti")
    for path in (ROOT / package).rglob("*")
    if path.is_file() and "__pycache__" not in path.parts
]
WEB = (
    *("django.http", "django.forms", "django.template", "django.shortcuts", "rest_framework"),
    *("django.contrib.admin", "django.contrib.messages"),
)


def imported_by(path):
    for node in ast.walk(ast.parse((ROOT / path).read_text())):
        if isinstance(node, ast.Import | ast.ImportFrom):
            package = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            yield from (package + alias.name for alias in node.names)


def test_no_source_file_lies_more_than_four_levels_deep():
    where_django_wants_them = ("commands", "LC_MESSAGES")
    deep = [path for path in SOURCES if len(path.parts) > 4]
    assert [path for path in deep if path.parent.name not in where_django_wants_them] == []


def test_templates_and_static_files_lie_at_the_top_level():
    assert [path for path in SOURCES if path.suffix in (".html", ".css", ".js")] == []


@pytest.mark.parametrize("floor", ["ground", "records", "services"])
def test_only_the_faces_know_of_requests_forms_and_templates(floor):
    modules = [path for path in SOURCES if path.parts[1] == floor and path.suffix == ".py"]
    assert modules
    assert [(p, name) for p in modules for name in imported_by(p) if name.startswith(WEB)] == []


def test_a_site_overrides_a_template_and_a_style_sheet_from_its_own_folder(run_curation, tmp_path):
    files = {
        "templates/public/base.html": '{% extends "public/base.html" %}'
        "{% block title %}Our own{% endblock %}",
        "templates/500.html": "Ours too",
        "static/public/site.css": "body { color: teal }",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    script = """
from django.template.loader import render_to_string
from django.test import Client
get = Client(headers={"host": "localhost"}).get
print(render_to_string("500.html"), "<title>Our own" in render_to_string("public/base.html"))
print(get("/static/public/site.css").getvalue().decode())
print(get("/static/curation/map.js").status_code)
"""
    result = run_curation("shell", "-v0", "-c", script, env={"CURATION_THEME_DIR": str(tmp_path)})
    assert result.stdout == "Ours too True\nbody { color: teal }\n200\n", result.stderr


def test_a_theme_folder_with_nothing_in_it_is_refused(run_curation, tmp_path):
    result = run_curation("check", env={"CURATION_THEME_DIR": str(tmp_path)})
    assert (result.returncode, "templates/ or static/" in result.stderr) == (1, True)
