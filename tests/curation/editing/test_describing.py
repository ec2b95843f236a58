from curation.records.documents.record_types import record_type
from curation.services.describing import Describer


def test_row_names_only_the_boxes_that_are_ticked():
    shape = record_type("person").shape
    row = shape.children["names"].blank | {"value": "Anna", "role": "alternate", "unreviewed": True}
    assert Describer().text(shape, ("names",), [row]) == "Anna · Alternate name · unreviewed: yes"
