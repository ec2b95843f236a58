"""From files to the entities in them."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from curation.ground.wording import say
from curation.records.documents.changes import Where
from curation.services.files import Input, JsonFile, ReadError, Unreadable, open_inputs
from people.aggregation.dbpedia import dbpedia_entities, is_dbpedia
from people.aggregation.entities import Entity
from people.aggregation.wikidata import is_wikidata, wikidata_entities
from people.linked.graphs import graphs_in, is_scta, other_class
from people.linked.reading import GraphReader
from people.names import NAME, VARIATION, Literal

_FACTS = (
    *("description", "type", "gender", "birth", "death", "active"),
    *("birth_place_name", "death_place_name", "birth_place_matches", "death_place_matches"),
)


def read_feed(path: Path, url: str = "") -> Iterator[Entity | ReadError]:
    """The entities of a file, a folder or an archive, and why any part of it gave none.

    `url` is where the file came from.
    """
    with open_inputs([path]) as inputs:
        if not inputs:
            yield ReadError(say("There is no file here."), url or path.name)
        for found in inputs:
            name = url or found.file
            try:
                entities = _entities(found)
            except ReadError as error:
                yield ReadError(error.message, name, error.row)
                continue
            for number, entity in entities:
                entity.where, entity.source = Where(name, number), entity.source or name
                # An address that gives a single entity is a name for it.
                entity.aliases += [url] if url and len(inputs) == len(entities) == 1 else []
                yield entity


def _entities(found: Input) -> list[tuple[int, Entity]]:
    if isinstance(found, Unreadable):
        raise found.error
    first = found.first() if isinstance(found, JsonFile) else None
    if not isinstance(found, JsonFile) or not (
        is_wikidata(first) or is_dbpedia(first) or is_scta(found)
    ):
        raise ReadError(say("This is not an SCTA graph, a Wikidata entity or a DBpedia resource."))
    if is_wikidata(first) or is_dbpedia(first):
        entities = [
            (number, entity)
            for number, item in found.items()
            if is_wikidata(item) or is_dbpedia(item)
            for entity in (wikidata_entities if is_wikidata(item) else dbpedia_entities)(item)
        ]
    else:
        entities = [
            (number, _scta_entity(GraphReader(graph, context, _as_spelled)))
            for number, graph, context in graphs_in(found)
            if isinstance(graph, dict) and not other_class(graph)
        ]
    if not entities:
        raise ReadError(say("It describes nobody."))
    return entities


def _scta_entity(reader: GraphReader) -> Entity:
    values = reader.values()
    rows = [row for row in values["names"] if row["role"] != VARIATION]
    names = [Literal(row["value"], row["language"]) for row in rows]
    title = Literal(values["title"], values["title_language"])
    named = {row["language"].lower() for row in rows if row["role"] == NAME and not row["is_title"]}
    # A title is offered only where it serves as the name. Otherwise it can only agree with ours.
    serves = title.key[1] not in named if title.language else not named
    return Entity(
        reader.id,
        [title, *names] if serves else names,
        [title],
        links=[*values["same_as"], *values["matches"]],
        facts={name: values[name] for name in _FACTS},
    )


def _as_spelled(vocabulary: str, text: str) -> tuple[str, str]:
    """A feed adds no terms, so they are looked up only if they come to be used."""
    return text, text


def describe_feeds(feeds: Sequence[Path | str], linked: bool) -> str:
    """For the history: "Q42.json, Q8413.json"."""
    names = [feed.name if isinstance(feed, Path) else feed for feed in feeds[:3]]
    names += [f"{len(feeds) - 3} more feeds"] * (len(feeds) > 3) + ["people's own links"] * linked
    return ", ".join(names)
