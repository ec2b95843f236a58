"""Which outside record a link stands for."""

import re

from curation.links import canonical_link

# The authorities that keep one record for each thing, so that two ids mean two things.
_AUTHORITIES = {
    "Wikidata": r"(?:m\.)?wikidata\.org/(?:entity|wiki)/(?:Special:EntityData/)?(Q\d+)",
    "Pleiades": r"pleiades\.stoa\.org/places/(\d+)",
    "GeoNames": r"sws\.geonames\.org/(\d+)",
    "TGN": r"vocab\.getty\.edu/tgn/(\d+)",
    "VIAF": r"viaf\.org/(?:\w\w/)?viaf/(\d+)",
    "GND": r"d-nb\.info/gnd/([\dX-]+)",
    "DBpedia": r"dbpedia\.org/(?:resource|data)/(.+?)(?:\.json)?$",
}
_PATTERNS = {name: re.compile(pattern) for name, pattern in _AUTHORITIES.items()}


def identity(link: str) -> str:
    """`Wikidata Q42` for any of its pages and data files; for other sites, the canonical link."""
    canonical = canonical_link(link.strip())
    for name, pattern in _PATTERNS.items():
        if found := pattern.match(canonical):
            return f"{name} {found[1]}"
    return canonical


def authority(link: str) -> str:
    """The authority that an identity belongs to, or "" for any other site."""
    name = link.partition(" ")[0]
    return name if name in _AUTHORITIES else ""
