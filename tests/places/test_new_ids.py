import pytest

from curation.records.documents.record_types import record_type
from places.records import FIRST_OWN_ID


@pytest.mark.django_db
def test_new_ids_follow_a_long_run_of_taken_ones_without_trying_each():
    asked = []

    class Taken:
        def __contains__(self, key):
            asked.append(key)
            return int(key) < FIRST_OWN_ID + 654_321

    keys = record_type("place").new_keys([None, None], Taken())
    assert keys == [str(FIRST_OWN_ID + 654_321), str(FIRST_OWN_ID + 654_322)]
    assert len(asked) < 1000
