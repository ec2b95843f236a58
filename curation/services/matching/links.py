"""Which outside record a link stands for."""

import re

from curation.ground.links import canonical_link

# The authorities that keep one record for each thing, so that two ids mean two things.
_AUTHORITIES = {
    "Wikidata": r"(?:m\.)?wikidata\.org/(?:entity|wiki)/(?:Special:EntityData/)?(Q\d+)",
    "Pleiades": r"pleiades\.stoa\.org/places/(\d+)",
    "GeoNames": r"sws\.geonames\.org/(\d+)",
    "TGN": r"vocab\.getty\.edu/tgn/(\d+)",
    "VIAF": r"viaf\.org/(?:\w\w/)?viaf/(\d+)",
    "GND": r"d-nb\.info/gnd/([\dX-]+)",
    "DOI": r"(?:dx\.)?doi\.org/(10\..+)",
    "DBpedia": r"dbpedia\.org/(?:resource|data)/(.+?)(?:\.json)?$",
}
_NAMES = list(_AUTHORITIES)
_ANY = re.compile("|".join(_AUTHORITIES.values()))  # Each has one group: its id.


def identity(link: str) -> str:
    """`Wikidata Q42` for any of its pages and data files; for other sites, the canonical link."""
    canonical = canonical_link(link.strip())
    if (found := _ANY.match(canonical)) and found.lastindex:
        return f"{_NAMES[found.lastindex - 1]} {found[found.lastindex]}"
    return canonical


def authority(link: str) -> str:
    """The authority that an identity belongs to, or "" for any other site."""
    name = link.partition(" ")[0]
    return name if name in _AUTHORITIES else ""
