"""Finding the graphs of people in a JSON file."""

from collections.abc import Iterator
from typing import Any

from curation.services.files import JsonFile
from people.linked.nodes import Context, listed, objects, text_of

_PERSON_CLASSES = ("person", "agent", "group", "organization")


def graphs_in(source: JsonFile) -> Iterator[tuple[int, Any, Context]]:
    """Each graph with the number of its item and its context. Raises ReadError."""
    outer = source.head().get("@context") if source.list_key else None
    shared = Context(outer)
    for number, item in source.items():
        own = item.get("@context") if isinstance(item, dict) else None
        context = Context(outer, own) if own else shared
        is_wrapper = isinstance(item, dict) and "@graph" in item
        for graph in listed(item["@graph"]) if is_wrapper else [item]:
            yield number, graph, context


def is_scta(source: JsonFile) -> bool:
    first = source.first()
    wrapper = first if isinstance(first, dict) else {}
    keys = next(objects(wrapper.get("@graph")), wrapper)
    contexts = listed([found.get("@context") for found in (source.head(), wrapper, keys)])
    if any("scta" in context for context in contexts if isinstance(context, str)):
        return True
    marks = ("sctap:shortId", "dc:title", "schema:name", "schema:alternateName")
    normal = Context(contexts).normalised(keys)
    return "geometry" not in keys and any(key in normal for key in marks)


def other_class(graph: dict[str, Any]) -> str:
    """The class of a graph that says it is something other than a person."""
    classes = [found for value in listed(graph.get("@type")) if (found := text_of(value))]
    is_person = not classes or any(found.lower().endswith(_PERSON_CLASSES) for found in classes)
    return "" if is_person else classes[0]
