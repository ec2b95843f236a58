"""An entity's id is its URI without the site's address: places/79288."""

from collections.abc import Collection
from urllib.parse import unquote

from django.conf import settings

from curation.records.writing.identities import survivors
from curation.services.matching.matchables import Facts, Matchable, reconciled
from curation.services.publishing.publishers import Viewpoint


def entity_id(matchable: Matchable, key: str) -> str:
    """Not percent-encoded, since clients do that as they put it into an address."""
    return f"{matchable.publisher.route}/{key}"


def entity_type(matchable: Matchable) -> dict[str, str]:
    return {"id": matchable.kind, "name": matchable.name.capitalize()}


def published_facts(ids: Collection[str]) -> dict[str, tuple[Matchable, Facts]]:
    """The published records that these ids, URIs or bare keys lead to, by the id as given."""
    found: dict[str, tuple[Matchable, Facts]] = {}
    public = Viewpoint()
    for matchable in reconciled().values():
        merged = survivors(matchable.record_type)
        keys = {
            given: merged.get(key, key)
            for given in ids
            if given not in found and "\0" not in (key := _key(matchable, given))
        }
        bundles = matchable.visible(set(keys.values()), public)
        each = zip(bundles, matchable.facts(bundles, public), strict=True)
        facts = {bundle.root.key: values for bundle, values in each}
        found |= {given: (matchable, facts[key]) for given, key in keys.items() if key in facts}
    return found


def _key(matchable: Matchable, given: str) -> str:
    path = given.removeprefix(f"{settings.CURATION_BASE_URL}/")
    return unquote(path.removeprefix(f"{matchable.publisher.route}/"))
