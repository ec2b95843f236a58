"""Records with a chosen text in every field that will take it."""

import json
from copy import deepcopy

from curation.records.documents.changes import Change
from curation.records.documents.record_types import record_type
from curation.records.documents.validation import Validator
from tests.graffiti.samples import EVERY_FIELD
from tests.guarantees.test_fuzzing import slots
from tests.urls.expected import PUBLIC_IMAGE

LINK = "https://example.org/a"
WHEN = {"label": "a", "periods": [{"name": "a", "uri": LINK}], "follows": LINK}
CITATIONS = [{"label": "a", "link": LINK, "year": ""}]
CITES = {"cites": [{"work": "atlas", "locator": "a", "purpose": "", "link": LINK}]}
PHOTOGRAPHS = {"photographs": [{"image": PUBLIC_IMAGE}]}
EXTRAS = {"extras": {"a": "a"}}
RESOURCE = {
    **{"title": "a", "creators": ["a"], "tags": ["a"], "periods": ["roman"], "when": WHEN},
    **{"references": [{"link": LINK, "label": "a", "type": "a"}], **EXTRAS, **CITES},
}
OUTSIDE = {"uri": LINK, "when": WHEN, "citations": CITATIONS, **CITES}

# One item in every list, so that there is somewhere to plant.
FILLED = {
    "place": {
        **RESOURCE,
        "types": ["fort"],
        "type_attestations": [{"type": "fort", "when": WHEN}],
        "connections": [{"kind": "near", **OUTSIDE}],
        "relations": [{"type": LINK, **OUTSIDE}],
        "parents": [OUTSIDE],
        "descriptions": [{"value": "a"}],
        "links": [{"type": "see_also", "uri": LINK}],
        "depictions": [{"uri": "urn:a"}],
        **PHOTOGRAPHS,
    },
    "name": {**RESOURCE, "romanized": "a", "language": "la", "citations": CITATIONS},
    "location": {
        **RESOURCE,
        "geometry": {"type": "Point", "coordinates": [12.5, 41.9]},
        **{"types": ["fort"], "location_types": ["a"], "citations": CITATIONS},
    },
    "person": {
        **{"title": "a", "gender": "female", "sources": ["a"], "statements": {"a": "a"}},
        **{name: [LINK] for name in ("same_as", "matches", "birth_place_matches")},
        **{"death_place_matches": [LINK], "birth_place": "1"},
        "names": [{"value": "a", "unreviewed": True, **CITES}],
        "relationships": [{"role": "teacher", "uri": LINK}],
        "events": [{"role": "teaching", **CITES}],
        **PHOTOGRAPHS,
    },
    "graffito": EVERY_FIELD | {"place": "1", "people": [{"person": "ann"}], **CITES, **PHOTOGRAPHS},
    "work": {"title": "a", "same_as": [LINK]},
}
_NOT_TEXT = {
    "status",
    "merged_into",
    "words",
    "place",
    "birth_place",
    "death_place",
    "person",
    "work",
}


def planted(kind, key, *texts):
    """A change that gives each text field the first of these texts that passes validation."""
    own, validator = record_type(kind), Validator()
    change = Change(kind, key, {})
    given = FILLED[kind] | {"status": "published"}
    if own.owner_field:
        given[own.owner_field] = own.root_key(key)
    # Through JSON, so that no two fields share one list.
    document = json.loads(json.dumps(own.shape.updated(own.shape.blank, given)))
    assert all(document[name] for name in own.shape.children), "Give FILLED an item of each list."

    def is_valid():
        faults = validator.faults(own.shape, document, before, change)
        return not faults and not any(own.faults(key, own.settled(document, None, change)))

    before = deepcopy(document)
    for holder, name in list(slots(document)):
        if isinstance(old := holder[name], str) and name not in _NOT_TEXT:
            for holder[name] in (*texts, old):
                if is_valid():
                    break
    for holder, name in list(slots(document)):
        if name in ("extras", "statements", "sheet_cells"):
            holder[name] = {texts[0]: texts[0]}
    change.values = document
    return change
