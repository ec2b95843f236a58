"""What a release must keep for good is in the manual, and its links lead somewhere."""

import re

from django.core.management import BaseCommand, get_commands, load_command_class

from tests.conftest import ROOT

PAGES = {
    path.resolve(): path.read_text(encoding="utf-8")
    for path in (*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"))
}
MANUAL = "\n".join(PAGES.values())
OUR_PACKAGES = ("curation", "places", "people", "graffiti")
INTERNAL_COMMANDS = {"load_demo", "load_vocabularies"}


def flags_of(command):
    return set(re.findall(r"--[\w-]+", command.create_parser("curation", "name").format_help()))


def test_every_command_and_flag_is_documented():
    ours = {name: app for name, app in get_commands().items() if app.startswith(OUR_PACKAGES)}
    assert ours.keys() > INTERNAL_COMMANDS
    for name in ours.keys() - INTERNAL_COMMANDS:
        assert f"curation {name}" in MANUAL
        own = flags_of(load_command_class(ours[name], name)) - flags_of(BaseCommand())
        assert own - set(re.findall(r"--[\w-]+", MANUAL)) == set(), name


def test_every_environment_variable_is_documented():
    source = "".join(path.read_text() for path in ROOT.glob("curation/settings/*.py"))
    read = set(re.findall(r'\(\s*"([A-Z]+_[A-Z_]+)"', source)) - {"HTTP_X_FORWARDED_PROTO"}
    assert "DATABASE_URL" in read
    assert {name for name in read if f"`{name}`" not in MANUAL} == set()


def test_every_link_between_pages_leads_to_its_heading():
    def anchors(text):
        headings = re.findall(r"^#+ (.*)", text, re.MULTILINE)
        return {"", *(re.sub(r"[^\w -]", "", line).lower().replace(" ", "-") for line in headings)}

    broken = []
    for page, text in PAGES.items():
        for name, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", text):
            target = (page.parent / name).resolve() if name else page
            if not target.exists() or anchor not in anchors(PAGES.get(target, "")):
                broken.append(f"{page.name}: {name}#{anchor}")
    assert broken == []


def test_every_path_that_the_manual_names_is_there():
    folders = "|".join([*OUR_PACKAGES, "tests", "docs", "benchmarks"])
    paths = re.findall(rf"`((?:{folders})/[\w/]*(?:\.py|/))`", MANUAL)
    assert paths
    assert [path for path in paths if not (ROOT / path).exists()] == []
