"""Which outside feeds the aggregator reads, and what it takes from them."""

import os

from .limits import _MIB, _limit


def _words(name: str, default: str) -> list[str]:
    return os.environ.get(name, default).replace(",", " ").lower().split()


CURATION_AGGREGATION_HOSTS = _words(
    "CURATION_AGGREGATION_HOSTS", "www.wikidata.org, wikidata.org, dbpedia.org, scta.info"
)
CURATION_AGGREGATION_LANGUAGES = _words(
    "CURATION_AGGREGATION_LANGUAGES", "en, la, de, fr, it, es, el, grc, he, yi, ar"
)
CURATION_AGGREGATION_CONTACT = os.environ.get("CURATION_AGGREGATION_CONTACT", "")
CURATION_AGGREGATION_TIMEOUT = _limit("CURATION_AGGREGATION_TIMEOUT", 30)
CURATION_AGGREGATION_ATTEMPTS = _limit("CURATION_AGGREGATION_ATTEMPTS", 3)
CURATION_AGGREGATION_MAX_WAIT = _limit("CURATION_AGGREGATION_MAX_WAIT", 60)
CURATION_AGGREGATION_MAX_BYTES = _limit("CURATION_AGGREGATION_MAX_BYTES", 20 * _MIB)
