"""What graffiti are filtered by, in the admin's list and in the API alike."""

from collections.abc import Iterator
from typing import NamedTuple

from curation.ground.dates import Years
from curation.ground.text import is_language_tag
from curation.ground.wording import say
from curation.records.documents.shapes import Document, shape_of
from curation.records.vocabularies.fields import UsesVocabulary
from curation.services.publishing.listing import facet
from graffiti.completeness import lacks
from graffiti.dates import CadmusDate
from graffiti.models import Graffito
from graffiti.text.layers import LAYERS, is_lost

COMPLETENESS = {
    "complete": say("Has all it needs to be published"),
    "incomplete": say("Lacks something"),
    "flagged": say("Has a fragment whose words are gone"),
}


class TermFacet(NamedTuple):
    name: str
    sources: tuple[tuple[str, str], ...]
    """Each a part and one of its fields."""

    @property
    def vocabularies(self) -> list[str]:
        fields = (shape_of(Graffito).parts[part].fields[name] for part, name in self.sources)
        return [field.vocabulary for field in fields if isinstance(field, UsesVocabulary)]


TERM_FACETS = (
    TermFacet("sestiere", (("localization", "sestiere"),)),
    TermFacet("support", (("support", "type"),)),
    TermFacet("material", (("support", "material"),)),
    TermFacet("technique", (("technique", "techniques"),)),
    TermFacet("tool", (("technique", "tools"),)),
    TermFacet("language", (("writing", "languages"),)),
    TermFacet(
        "category", tuple((part, "categories") for part in ("functions", "themes", "topics"))
    ),
    TermFacet("figure", (("figurative", "types"),)),
)


def term_facets(document: Document) -> Iterator[str]:
    for name, sources in TERM_FACETS:
        for part, field in sources:
            if value := document[part] and document[part][field]:
                yield from (
                    facet(name, key) for key in (value if isinstance(value, list) else [value])
                )


def completeness_facets(document: Document) -> Iterator[str]:
    lacking = [facet("lacks", lack.name) for _, lack in lacks(document)]
    yield from lacking
    yield facet("completeness", "incomplete" if lacking else "complete")
    if any(is_lost(fragment) for layer in LAYERS for fragment in document[layer]):
        yield facet("completeness", "flagged")


def date_of(document: Document) -> CadmusDate | None:
    text = document["historical_date"] and document["historical_date"]["date"]
    return CadmusDate.parse(text) if text else None


def years_of(document: Document) -> list[Years]:
    return [date.years] if (date := date_of(document)) else []


def language_tags(document: Document) -> list[str]:
    """In BCP 47. A term that is no code stands as undetermined."""
    import langcodes  # Slow to import.

    keys = document["writing"]["languages"] if document["writing"] else []
    return [langcodes.standardize_tag(key) if is_language_tag(key) else "und" for key in keys]
