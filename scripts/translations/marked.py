"""Every text that is marked for translation."""

import ast
import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from django.apps import apps
from django.contrib import admin
from django.template import Engine
from django.template.base import Node
from django.templatetags.i18n import BlockTranslateNode, TranslateNode

from curation.ground.dates import reading_words
from curation.ground.model_wording import OUR_PACKAGES, wording_of
from curation.records.documents.record_types import record_types
from curation.records.vocabularies.shipped import shipped_labels

ROOT = Path(__file__).parent.parent.parent
_MARKERS = {"say": 1, "_": 1, "gettext": 1, "say_counted": 2}
_IN_A_SCRIPT = re.compile(r'\bgettext\(\s*("(?:[^"\\]|\\.)*")')
_IN_A_FILTER = re.compile(r'\b_\("([^"]*)"\)')


class Marked(NamedTuple):
    text: str | tuple[str, str]
    file: str
    context: str | None = None


def marked(domain: str) -> Iterator[Marked]:
    if domain == "djangojs":
        for name, source in sources("static", "*.js"):
            yield from (Marked(json.loads(text), name) for text in _IN_A_SCRIPT.findall(source))
        return
    for package in OUR_PACKAGES:
        for name, source in sources(package, "*.py"):
            yield from _in_python(name, source)
    for name, source in sources("templates", "*.html"):
        yield from _in_template(name, source)
    yield from _in_models()
    yield from (Marked(word, "dates", reading_words.CONTEXT) for word in reading_words.WORDS)
    yield from (Marked(label, "vocabularies") for label in shipped_labels())


def sources(folder: str, pattern: str) -> Iterator[tuple[str, str]]:
    for path in sorted((ROOT / folder).rglob(pattern)):
        yield path.relative_to(ROOT).as_posix(), path.read_text(encoding="utf-8")


def marked_arguments(node: ast.AST) -> list[Any]:
    if isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
        return node.args[: _MARKERS.get(node.func.id, 0)]
    return []


def _in_python(name: str, source: str) -> Iterator[Marked]:
    for node in ast.walk(ast.parse(source)):
        if texts := [
            str(one.value) for one in marked_arguments(node) if isinstance(one, ast.Constant)
        ]:
            yield Marked((texts[0], texts[1]) if texts[1:] else texts[0], name)


def _in_template(name: str, source: str) -> Iterator[Marked]:
    yield from (Marked(text, name) for text in _IN_A_FILTER.findall(source))
    nodes: Any = Engine.get_default().from_string(source).nodelist.get_nodes_by_type(Node)
    for node in nodes:
        if isinstance(node, TranslateNode):
            yield Marked(node.filter_expression.var.literal.replace("%", "%%"), name)
        elif isinstance(node, BlockTranslateNode):
            one, many = (node.render_token_list(side)[0] for side in (node.singular, node.plural))
            yield Marked((one, many) if many else one, name)


def _in_models() -> Iterator[Marked]:
    admin.autodiscover()
    shapes = [
        shape for own in record_types() for shape in (own.shape, *own.shape.children.values())
    ]
    shown = {shape.model for shape in shapes}
    for model in apps.get_models():
        is_ours = model.__module__.partition(".")[0] in OUR_PACKAGES
        if is_ours and (model in shown or admin.site.is_registered(model)):
            yield from (Marked(text, model._meta.label) for text in wording_of(model))
