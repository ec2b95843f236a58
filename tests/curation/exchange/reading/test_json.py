import json

import pytest

from curation.services.files import json_opening

from .samples import numbered, opened, read, refusal, warnings


@pytest.fixture(autouse=True, params=["whole", "streamed"])
def way_of_reading(request, monkeypatch):
    if request.param == "streamed":
        monkeypatch.setattr(json_opening, "LARGEST_WHOLE_BYTES", 0)


@pytest.mark.parametrize("key", ["features", "@graph", "results", "items"])
def test_the_items_are_the_known_list_and_the_head_is_the_rest(key):
    content = json.dumps({"@context": [{"a": "b"}], key: [{"n": 1.5}, {"n": [2]}], "type": " X "})
    with opened(content) as [file]:
        assert (file.list_key, file.estimated_rows) == (key, 2)
        assert file.head() == {"@context": [{"a": "b"}], "type": "X"}
        assert type(file.first()["n"]) is float
        assert list(file.items()) == [(1, {"n": 1.5}), (2, {"n": [2]})]


def test_a_top_level_list_has_no_head():
    with opened('[{"a": 1}, {"a": 2}]') as [file]:
        assert (file.head(), file.list_key, file.first()) == ({}, None, {"a": 1})


def test_a_single_object_is_the_only_item():
    assert numbered('{"type": "Feature", "items": 3}') == [(1, {"type": "Feature", "items": 3})]


def test_an_empty_collection_has_no_first_item():
    with opened('{"features": []}') as [file]:
        assert (file.first(), file.list_key, file.estimated_rows) == (None, "features", 0)


def test_a_second_list_of_items_is_not_dropped_in_silence():
    assert '"items" was not' in warnings('{"items": [1], "features": [2]}')[0]


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_json_lines_are_numbered_by_line(ending):
    content = ending.join(['{"a": 1}', "", '{"a": 2}', ""])
    assert numbered(content) == [(1, {"a": 1}), (3, {"a": 2})]


def test_indented_objects_one_after_another_are_items():
    assert read('{\n "a": 1\n}\n{\n "a": 2\n}') == [{"a": 1}, {"a": 2}]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_json_may_have_any_encoding(encoding):
    assert read('[{"title": "Köln"}]'.encode(encoding)) == [{"title": "Köln"}]


@pytest.mark.parametrize(
    ("written", "value"),
    [
        (" a", "a"),
        ("o\u0308", "ö"),
        (r"a\u0000b\r\nc", "ab\nc"),
        (r"a\ud800b", "ab"),
        ("'=a", "'=a"),
    ],
)
def test_strings_and_keys_are_cleaned(written, value):
    assert read(f'[{{"{written}": ["{written}"]}}]') == [{value: [value]}]


@pytest.mark.parametrize(
    ("content", "value", "slip"),
    [
        ('{"a": [1, 2,], "b": ",]",}', {"a": [1, 2], "b": ",]"}, "comma"),
        ('{"a": "x\ny"}', {"a": "x\ny"}, "line break"),
        ('// note\n{"a": "http://x" /* why */}', {"a": "http://x"}, "comment"),
        ('{"a": NaN, "b": "NaN"}', {"a": None, "b": "NaN"}, "NaN"),
    ],
)
def test_a_slip_with_one_reading_is_mended_with_a_warning(content, value, slip):
    assert read(content) == [value]
    [warning] = warnings(content)
    assert slip in warning


def test_a_slip_repeated_in_json_lines_is_warned_of_once():
    [warning] = warnings('{"a": 1}\n{"a": 2,}\n{"a": 3,}\n')
    assert "first on line 2" in warning


@pytest.mark.parametrize(
    ("content", "place"),
    [
        ('{"a": 1,\n "b": 2 "c": 3}', "line 2, column 9"),
        ('{"a": [1,],\n "b": Infinity}', "line 2, column 7"),
        ('{"features": [{"a": 1},\n{"a": ', "line 2, column 7"),
        ("{'a': 1}", "line 1, column 2"),
        ('{"a": 1}}', "line 1, column 9"),
        ('{"a": 1}\n{"a": 2}\n{"a" 3}\n', "line 3, column 6"),
    ],
)
def test_a_syntax_error_is_located(content, place):
    assert place in refusal(content).message


def test_a_syntax_error_is_located_in_a_file_too_large_to_mend(monkeypatch):
    monkeypatch.setattr(json_opening, "LARGEST_REPAIRED_BYTES", 0)
    content = "[\n" + '{"title": "Köln"},\n' * 12_000 + '{"ö": 1 ? 2}]'
    assert "line 12002, column 9" in refusal(content).message


@pytest.mark.parametrize("depth", [70, 300, 100_000])
@pytest.mark.parametrize("frame", ["%s", '{"a": %s}', '{"a": 1}\n%s', "[%s,]"])
def test_deep_nesting_is_refused(depth, frame):
    assert "CURATION_MAX_JSON_DEPTH" in refusal(frame % ("[" * depth + "]" * depth)).message
