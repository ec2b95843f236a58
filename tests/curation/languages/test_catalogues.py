"""What fails when a text is added and not translated, or not even marked."""

import ast
import re

import pytest
from django.conf import settings
from django.utils import translation
from django.utils.formats import get_format

from curation.ground.model_wording import OUR_PACKAGES
from scripts.translations import catalogues
from scripts.translations.marked import marked_arguments, sources

pytestmark = pytest.mark.django_db

# Read by operators and programs, or stored, and so in English alone.
ENGLISH = re.compile(
    r"/(management|settings|backup|database|api|reconciliation|ogc|migrations|epidoc|locale)/"
    r"|(cli|former_paths|demo|tokens|supervisor|web_server|first_run|failures|api\w*|iiif"
    r"|image_views|manifests|images/requests|linked/context|linked/whg|display/styles)\.py"
)
STORED = (
    "Back to how changeset",
    "Someone has since changed",
    "Row {}.",
    "The term {} {}.",
    "{} (accessed",
    "United States of",
    "Only a place of our own",
)
SENTENCE = re.compile(r"([A-Z][a-z]*|\{\}) .*[a-z]{2}.*[.?]")
_NOT_FOR_PAGES = re.compile(r"logger\.|TypeError|RuntimeError|ImproperlyConfigured|extend_schema")


@pytest.mark.parametrize("domain", catalogues.DOMAINS)
@pytest.mark.parametrize("language", catalogues.languages())
def test_every_marked_text_is_translated_and_compiled(language, domain):
    catalogue, path = catalogues.updated(language, domain), catalogues.path_of(language, domain)
    assert list(catalogues.faults(catalogue)) == []
    compiled = catalogues.files_of(catalogue)[".mo"]
    assert path.with_suffix(".mo").read_bytes() == compiled, "Run python -m scripts.translations"


def test_a_missing_translation_or_field_is_a_fault():
    catalogue = catalogues.updated("it", "django")
    catalogue["Inbox"].string, catalogue["Join {site}"].string = "", "Entra in {sito}"
    assert len(list(catalogues.faults(catalogue))) == 2


def unmarked_sentences(node):
    is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    if is_docstring or (
        isinstance(node, ast.Call) and _NOT_FOR_PAGES.search(ast.unparse(node.func))
    ):
        return
    if isinstance(node, ast.Constant | ast.JoinedStr):
        pieces = getattr(node, "values", [node])
        text = "".join(
            str(getattr(p, "value", "")) if isinstance(p, ast.Constant) else "{}" for p in pieces
        )
        if SENTENCE.fullmatch(text) and not text.startswith(STORED):
            yield text
        return
    # What a model says is translatable as it stands, if any page shows that model.
    is_in_a_model = isinstance(node, ast.Call) and re.search(
        r"^models\.|^(List|Key)Field", ast.unparse(node.func)
    )
    of_a_model = ("help_text", "violation_error_message") if is_in_a_model else ()
    for child in ast.iter_child_nodes(node):
        if child not in marked_arguments(node) and getattr(child, "arg", "") not in of_a_model:
            yield from unmarked_sentences(child)


def test_no_sentence_in_the_source_is_unmarked():
    assert list(unmarked_sentences(ast.parse('error(f"{a} is not a date.")')))
    with translation.override(None):
        known = {message.id for message in catalogues.updated("it", "django")}
    found = [
        (name, text)
        for package in OUR_PACKAGES
        for name, source in sources(package, "*.py")
        if not ENGLISH.search(name)
        for text in unmarked_sentences(ast.parse(source))
        if text not in known  # Those of the models that pages show.
    ]
    assert not found, "\n".join(map(str, found))


def bare_words(template):
    hidden = (
        r"\{#.*?#\}|\{% blocktranslate.*?endblocktranslate %\}|\{% block bodyclass.*?endblock %\}"
    )
    text = re.sub(hidden + r"|\{%.*?%\}|\{\{.*?\}\}|&\w+;", "", template, flags=re.S)
    text = re.sub(r"<(script|pre|code)\b.*?</\1>", "", text, flags=re.S)
    labels = re.findall(r' (?:aria-label|placeholder|title|alt)="([^"]*)"', text)
    words = re.findall(r"[A-Za-z]{3,}", " ".join([re.sub(r"<[^>]*>", " ", text), *labels]))
    return [word for word in words if not word.isupper() and word != "BibTeX"]


def test_no_template_has_words_outside_a_translation():
    assert bare_words('<a title="Here">{% translate "Go" %} now</a>') == ["now", "Here"]
    under_the_api = ("swagger_ui.html", "matching/preview.html")
    pages = (page for page in sources("templates", "*.html") if not page[0].endswith(under_the_api))
    assert {name: words for name, source in pages if (words := bare_words(source))} == {}


def test_no_script_has_an_unmarked_phrase():
    phrase = re.compile(r'(?<!gettext\()(?<!Error\()["`][A-Z][a-z]+ [a-z][^"`]*["`]')
    assert phrase.search('status.textContent = "Try again.";')
    code = ((n, re.sub(r"(?m)^\s*(//|/?\*).*", "", text)) for n, text in sources("static", "*.js"))
    assert {name: found for name, text in code if (found := phrase.findall(text))} == {}


@pytest.mark.parametrize("code", dict(settings.LANGUAGES))
def test_numbers_in_markup_have_a_decimal_point(code):
    assert get_format("DECIMAL_SEPARATOR", code) == "."
