"""Recognising two spellings of one link."""

import re
from urllib.parse import unquote

PREFIXES = {
    "aat": "http://vocab.getty.edu/aat/",
    "bnf": "https://data.bnf.fr/",
    "cc": "http://creativecommons.org/licenses/",
    "cerl": "https://data.cerl.org/thesaurus/",
    "dbp": "http://dbpedia.org/resource/",
    "gn": "https://sws.geonames.org/",
    "gnd": "https://d-nb.info/gnd/",
    "gov": "http://gov.genealogy.net/",
    "loc": "http://id.loc.gov/authorities/subjects/",
    "pl": "https://pleiades.stoa.org/places/",
    "tgn": "http://vocab.getty.edu/tgn/",
    "viaf": "https://viaf.org/viaf/",
    "wd": "http://www.wikidata.org/entity/",
    "wp": "https://en.wikipedia.org/wiki/",
}
"""The short forms that Linked Places files use."""

_SCHEME = re.compile(r"^https?://(www\.)?", re.IGNORECASE)
# The page about a thing, and the thing's own URI.
_PAGES = {
    "wikidata.org/wiki/": "wikidata.org/entity/",
    "dbpedia.org/page/": "dbpedia.org/resource/",
    "geonames.org/": "sws.geonames.org/",
    "vocab.getty.edu/page/": "vocab.getty.edu/",
}
_PAGE = re.compile("|".join(map(re.escape, _PAGES)))
_WITH_TAIL = re.compile(r"(sws\.geonames\.org/\d+)/[^/]+|(pleiades\.stoa\.org/places/\d+)/?#this")


def expanded_link(link: str) -> str:
    """A short form such as wd:Q84 in full. Any other link is returned as it is."""
    prefix, _, rest = link.partition(":")
    return PREFIXES[prefix] + rest if prefix in PREFIXES else link


def canonical_link(link: str) -> str:
    """A form for comparing, not for showing: no scheme, no escapes, no closing slash."""
    bare = unquote(_SCHEME.sub("", expanded_link(link))).replace("\x00", "").rstrip("/")
    if page := _PAGE.match(bare):
        bare = _PAGES[page[0]] + bare[page.end() :]
    if bare.endswith((".html", "#this")) and (match := _WITH_TAIL.fullmatch(bare)):
        return match[1] or match[2]
    return bare
