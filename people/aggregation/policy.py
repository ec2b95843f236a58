"""The SCTA reconciliation policy: what one entity of a feed does to one person."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from curation.ground.dates import stored_date
from curation.ground.text import quoted
from curation.ground.validators import is_uri
from curation.ground.wording import say
from curation.records.documents.shapes import Document
from curation.services.matching.links import authority, identity
from people.aggregation.entities import ANY_LANGUAGE, Entity
from people.linked.nodes import has_valid_tag
from people.links import own_person
from people.models import LONGEST_NAME
from people.names import Literal, main_names, name_row

_EVERY_LANGUAGE = ("", ANY_LANGUAGE)


@dataclass
class Reconciled:
    person: Document
    remarks: list[tuple[str, str]] = field(default_factory=list)
    """For the report: a field, and what the feed has there that was not taken."""


def reconcile(
    person: Document, entity: Entity, other_holder: Callable[[str], str | None]
) -> Reconciled:
    """`other_holder` gives the key of anybody else who has a link."""
    result = Reconciled({**person, "names": [*person["names"], *_new_names(person, entity)]})
    ours = _our_names(person)
    if not any(_same(name, own) for name in entity.names + entity.other_names for own in ours):
        # The link may be wrong. A name can be reviewed; a borrowed date would pass unseen.
        if entity.links or any(entity.facts.values()):
            message = say(
                "No name of {uri} is a name of {title}, so its dates and links are not taken. If "
                "it is the same person, make one of its names the name in that language, and "
                "aggregate again.",
                uri=quoted(entity.uri, 200),
                title=quoted(person["title"]),
            )
            result.remarks.append(("names", message))
        return result
    result.person["sources"] = list(dict.fromkeys([*person["sources"], entity.source]))
    for name, value in entity.facts.items():
        if value and not _has_place(person, name):
            _fill(result, name, value)
    _add_links(result, entity, other_holder)
    return result


def _same(one: Literal, other: Literal) -> bool:
    """A name with no language, or Wikidata's `mul`, stands in every language."""
    languages = {one.language.lower(), other.language.lower()}
    in_one_language = len(languages) == 1 or not languages.isdisjoint(_EVERY_LANGUAGE)
    return one.value == other.value and in_one_language


def _our_names(person: Document) -> list[Literal]:
    names = [Literal(row["value"], row["language"]) for row in main_names(person)]
    title = Literal(person["title"], person["title_language"])
    return names if any(_same(title, name) for name in names) else [title, *names]


def _new_names(person: Document, entity: Entity) -> Iterator[Document]:
    known = _our_names(person) + [Literal(r["value"], r["language"]) for r in person["names"]]
    for name in entity.names:
        is_sound = 0 < len(name.value) <= LONGEST_NAME and has_valid_tag(name)
        if is_sound and not any(_same(name, other) for other in known):
            known.append(name)
            yield name_row(name, source=entity.source, unreviewed=True)


def _has_place(person: Document, name: str) -> bool:
    """One place has many names and links, so another spelling of it is no gap and no dispute."""
    place = name.rpartition("_")[0]
    parts = ("", "_name", "_matches") if place.endswith("_place") else ()
    return any(person[place + part] for part in parts)


def _fill(result: Reconciled, name: str, value: Any) -> None:
    person, title = result.person, quoted(result.person["title"])
    if person[name] and person[name] != value:
        message = say(
            "For {title} the feed has {value}. Ours stays: {person}.",
            title=title,
            value=quoted(value),
            person=quoted(person[name]),
        )
        result.remarks.append((name, message))
    elif not person[name] and _dies_before_birth({**person, name: value}):
        message = say(
            "For {title} the feed has {value}, which puts death before birth.",
            title=title,
            value=quoted(value),
        )
        result.remarks.append((name, message))
    else:
        person[name] = value


def _dies_before_birth(person: Document) -> bool:
    return stored_date(person["birth"]).is_after(stored_date(person["death"]))


def _add_links(
    result: Reconciled, entity: Entity, other_holder: Callable[[str], str | None]
) -> None:
    """A gap is an authority in which we have no record of this person."""
    person, title = result.person, quoted(result.person["title"])
    ours = {identity(link) for link in (person["uri"], *person["same_as"], *person["matches"])}
    links = (link for link in (entity.uri, *entity.links) if not own_person(link))
    offered = {identity(link): link for link in links if is_uri(link)}
    # The id of an item that was merged into this one is no rival to it.
    rivals = ours.difference(map(identity, entity.aliases))
    held, agreed = (set(map(authority, found)) - {""} for found in (rivals, ours & offered.keys()))
    for record, link in offered.items():
        if record in ours or authority(record) in agreed:
            continue
        if authority(record) in held:
            message = say(
                "For {title} the feed has {link}. Ours is another, and stays.",
                title=title,
                link=quoted(link, 200),
            )
            result.remarks.append(("matches", message))
        elif holder := other_holder(link):
            message = say(
                "For {title} the feed has {link}, which {holder} has. It is not added: see whether "
                "they are one person.",
                title=title,
                link=quoted(link, 200),
                holder=quoted(holder),
            )
            result.remarks.append(("matches", message))
        else:
            person["matches"] = [*person["matches"], link]
