"""What is stored for each work: its CSL-JSON, and what it can be found by."""

from collections.abc import Iterator, Sequence

from curation.services.publishing.listing import facet
from curation.services.publishing.publishers import Bundle, Publisher, Rendering, Viewpoint
from works.identifiers import FACET, identifiers
from works.linked.csl import csl_item
from works.wording import in_brief, year_of

_SEARCHED = ("title", "title_short", "author", "editor", "container_title", "doi", "isbn")


class WorkPublisher(Publisher):
    kind = "work"
    route = "works"
    list_key = "results"

    def render(self, bundles: Sequence[Bundle], viewpoint: Viewpoint) -> Iterator[Rendering]:
        for bundle in bundles:
            work = bundle.root.document
            short = work["title_short"] * (work["title_short"] not in in_brief(work))
            about = (short, work["container_title"], work["publisher_place"], work["publisher"])
            yield Rendering(
                json=csl_item(bundle.root),
                names=[in_brief(work), *(work[name] for name in _SEARCHED)],
                texts=[work["abstract"], work["note"]],
                summary=" · ".join(filter(None, about)),
                facets=[facet("type", work["type"]), *(facet(FACET, i) for i in identifiers(work))],
                years=[(int(year), int(year))] if (year := year_of(work)) else [],
            )
