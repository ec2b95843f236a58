from curation.records.models import Channel
from curation.records.writing.apply import apply
from curation.records.writing.submission import Intent
from people.aggregation.aggregator import aggregate
from people.linked.context import SCTA_CONTEXT

WIKIDATA = "http://www.wikidata.org/entity/"
THEIRS = "http://example.org/thomas"


def run(*feeds, **options):
    return apply(aggregate(feeds, **options), Intent(channel=Channel.AGGREGATION))


def scta_feed(*names, uri=THEIRS, **members):
    return {"@context": SCTA_CONTEXT, "@id": uri, "schema:name": list(names), **members}


def wikidata_feed(key="Q1", labels=None, **claims):
    texts = {tag: {"language": tag, "value": value} for tag, value in (labels or {}).items()}
    return {"entities": {key: {"id": key, "labels": texts, "aliases": [], "claims": claims}}}


def claim(value, rank="normal", **qualifiers):
    def snak(given):
        return {"snaktype": "value", "datavalue": {"value": given}}

    given = {key: [snak(found)] for key, found in qualifiers.items()}
    return {"rank": rank, "mainsnak": snak(value), "qualifiers": given}


def moment(date, precision):
    return {"time": f"{date}T00:00:00Z", "precision": precision}


def said(report):
    return "\n".join(note.message for note in report.warnings)
