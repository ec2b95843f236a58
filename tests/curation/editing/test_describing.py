from curation.editing.describing import Describer
from curation.history.record_types import record_type


def test_row_names_only_the_boxes_that_are_ticked():
    shape = record_type("person").shape
    row = shape.children["names"].blank | {"value": "Anna", "role": "alternate", "unreviewed": True}
    assert Describer().text(shape, ("names",), [row]) == "Anna · Alternate name · unreviewed: yes"
