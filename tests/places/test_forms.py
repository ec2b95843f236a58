import pytest

from places.forms import TimespansField


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("-0660/-0650 to 0330", "660 BCE/650 BCE to 330"),
        ("from -2600000; until 0000", "from 2600000 BCE; until 0"),
        ("-0044-03-15 to 0014-08", "-0044-03-15 to 0014-08"),
        ("/-0001 to 0001/", "/1 BCE to 1/"),
    ],
)
def test_years_are_shown_as_one_writes_them_and_read_back_alike(typed, shown):
    field = TimespansField()
    assert field.prepare_value(field.clean(typed)) == shown
    assert field.clean(shown) == field.clean(typed)
