"""Works as the queue of duplicates sees them."""

from collections.abc import Iterator, Sequence

from curation.ground.wording import say
from curation.records.documents.shapes import Document
from curation.services.matching.matchables import Facts, Matchable, Property
from curation.services.matching.profiles import Profile
from curation.services.publishing.publishers import Bundle, Viewpoint
from works.identifiers import identifiers
from works.models import TYPES
from works.wording import in_brief, surnames, year_of

_SHOWN = {
    "title": say("Title"),
    "title_short": say("Short title"),
    "author": say("Authors"),
    "editor": say("Editors"),
    "issued": "Date",
    "container_title": say("In"),
    "volume": say("Volume"),
    "page": say("Pages"),
    "publisher": say("Publisher"),
    "doi": "DOI",
    "isbn": "ISBN",
}


class MatchableWorks(Matchable):
    kind = "work"
    is_reconciled = False
    properties = (
        *(Property(*pair) for pair in _SHOWN.items()),
        Property("link", say("Outside links")),
    )

    def describe(self, bundles: Sequence[Bundle], viewpoint: Viewpoint) -> Iterator[Profile]:
        for work in (bundle.root.document for bundle in bundles):
            year = year_of(work)
            yield Profile(
                names=tuple(dict.fromkeys(filter(None, [in_brief(work), *_spellings(work)]))),
                links=tuple(i for i in identifiers(work) if not i.startswith("description")),
                types=(TYPES[work["type"]],),
                years=(int(year), int(year)) if year else None,
            )

    def facts(self, bundles: Sequence[Bundle], viewpoint: Viewpoint) -> Iterator[Facts]:
        for work in (bundle.root.document for bundle in bundles):
            yield {name: work[name].splitlines() for name in _SHOWN} | {"link": work["same_as"]}

    def match_link(self, uri: str) -> Document:
        return {"same_as": [uri]}


def _spellings(work: Document) -> list[str]:
    """With its author, since many works are called Introduction. One library drops a subtitle."""
    main = work["title"].partition(":")[0][:100]
    return [
        " ".join([*surnames(work)[:1], main]),
        work["title_short"] * (work["type"] != "chapter"),
    ]
