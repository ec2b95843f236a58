"""Reduces the many spellings of an outside record's URI to one."""

import re
from urllib.parse import unquote

# The authorities that keep one record for each thing, with the prefixes that Linked Places uses.
_AUTHORITIES = {
    "Wikidata": r"(?:wd:|wikidata:|(?:m\.)?wikidata\.org/(?:entity|wiki)/"
    r"(?:Special:EntityData/)?)(Q\d+)",
    "Pleiades": r"(?:pl:|pleiades:|pleiades\.stoa\.org/places/)(\d+)",
    "GeoNames": r"(?:gn:|geonames:|(?:sws\.)?geonames\.org/)(\d+)",
    "TGN": r"(?:tgn:|vocab\.getty\.edu/(?:page/)?tgn/)(\d+)",
    "VIAF": r"(?:viaf:|viaf\.org/(?:\w\w/)?viaf/)(\d+)",
    "GND": r"(?:gnd:|d-nb\.info/gnd/)([\dX-]+)",
    "DBpedia": r"(?:dbp:|dbpedia:|dbpedia\.org/(?:resource|page|data)/)(.+?)(?:\.json)?$",
}
_PATTERNS = {name: re.compile(pattern, re.IGNORECASE) for name, pattern in _AUTHORITIES.items()}
_SCHEME = re.compile(r"^https?://(?:www\.)?", re.IGNORECASE)


def identity(uri: str) -> str:
    """ "Wikidata Q42" for any of its URIs; for an unknown site, the URI without its scheme."""
    bare = _SCHEME.sub("", unquote(uri.strip())).replace("\0", "").removesuffix("#this").rstrip("/")
    for name, pattern in _PATTERNS.items():
        if found := pattern.match(bare):
            return f"{name} {found[1] if name == 'DBpedia' else found[1].upper()}"
    return bare


def authority(link: str) -> str:
    """The authority that an identity belongs to, or "" for any other site."""
    name = link.partition(" ")[0]
    return name if name in _AUTHORITIES else ""
