"""The API routes of works."""

from curation.faces.api import filters as shared
from curation.faces.api.routes import TEXT, listing_routes
from curation.faces.api.views import ListingViewSet
from works.citing import FACET

ITEM = {
    "type": "object",
    "description": "An item of CSL-JSON. Its members are described in docs/works.md.",
    "required": ["id", "type", "title"],
    "properties": dict.fromkeys(("id", "type", "title"), TEXT),
}


def cites_filter() -> shared.FacetFilter:
    """For the filters of a type of record that cites works."""
    return shared.FacetFilter(field_name=FACET, help_text="The id of a work that it cites.")


class WorkFilters(shared.ListingFilterSet):
    type = shared.FacetFilter(help_text="Of this CSL type, such as book or article-journal.")
    year = shared.YearFilter(help_text="Published in this year.")


class WorkViewSet(ListingViewSet):
    kind = "work"
    filterset_class = WorkFilters


urlpatterns = listing_routes(WorkViewSet, ITEM)
