import codecs

import pytest

from .samples import read, refusal, warnings

WESTERN = ["Liège", "Köln", "Córdoba", "Besançon"]
GREEK = ["Αθήνα", "Πρέβεζα", "Ιωάννινα"]
CYRILLIC = ["Москва", "Великий Новгород", "Псков"]
HEBREW = ["ירושלים", "חברון", "טבריה"]
ARABIC = ["دمشق", "حلب", "الرملة", "بعلبك"]


def table(titles):
    return "id,title\n" + "".join(f"{n},{title}\n" for n, title in enumerate(titles))


def titles(content, **options):
    return [row[1] for row in read(content, **options)[1:]]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
def test_unicode_is_read_with_or_without_a_byte_order_mark(encoding, mark):
    content = (mark + table(HEBREW + WESTERN)).encode(encoding)
    assert read(content)[0] == ["id", "title"]
    assert titles(content) == HEBREW + WESTERN
    assert bool(warnings(content)) == (not mark and encoding != "utf-8")


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("windows-1252", WESTERN),
        ("windows-1252", ["Zürich"]),
        ("windows-1252", ["St John’s"]),
        ("windows-1252", ["Tromsø", "São João", "Forlì", "A Coruña", "Genève"]),
        ("mac-roman", WESTERN),
        ("cp850", WESTERN),
        ("windows-1250", ["Łódź", "Wrocław", "Częstochowa", "Poznań"]),
        ("windows-1254", ["Diyarbakır", "İzmir", "Muğla", "Eskişehir"]),
        ("windows-1253", GREEK),
        ("mac-greek", GREEK),
        ("windows-1251", CYRILLIC),
        ("koi8-r", CYRILLIC),
        ("cp866", CYRILLIC),
        ("windows-1255", HEBREW),
        ("windows-1256", ARABIC),
    ],
)
def test_a_legacy_code_page_is_recognised_and_named_in_a_warning(encoding, names):
    content = table(names).encode(encoding)
    assert titles(content) == names
    [warning] = warnings(content)
    assert f"read as {encoding}" in warning


def test_a_code_page_is_noticed_however_late_it_shows():
    content = table(["York" * 100] * 4000 + WESTERN).encode("cp1252")
    assert titles(content)[-4:] == WESTERN


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("windows-1250", ["Győr"]),
        ("gbk", ["北京", "西安"]),
        ("cp932", ["京都", "ならし"]),
        ("cp949", ["서울", "경주"]),
    ],
)
def test_an_unsure_guess_is_refused_and_the_option_settles_it(encoding, names):
    content = table(names).encode(encoding)
    assert "--encoding" in refusal(content).message
    assert encoding in refusal(content).message
    assert titles(content, encoding=encoding) == names
    assert warnings(content, encoding=encoding) == []


def test_utf8_with_a_line_in_another_encoding_is_refused_with_the_line():
    assert "line 5" in refusal(table(GREEK).encode() + "9,Köln\n".encode("cp1252")).message


def test_a_file_that_shows_its_encoding_is_not_garbled_by_the_option():
    assert titles(table(GREEK).encode("utf-16"), encoding="cp1252") == GREEK
    assert titles(table(GREEK), encoding="cp1252") == GREEK
    assert "Read as UTF-8" in warnings(table(GREEK), encoding="cp1252")[0]


def test_the_option_overrules_a_false_byte_order_mark():
    content = codecs.BOM_UTF8 + table(WESTERN).encode("cp1252")
    assert "Line 2 is not valid utf-8" in refusal(content).message
    assert read(content, encoding="cp1252")[:2] == [["id", "title"], ["0", "Liège"]]


@pytest.mark.parametrize("name", ["klingon", "base64", "rot13"])
def test_an_unknown_encoding_is_refused(name):
    assert "is not an encoding" in refusal("id\n1\n", encoding=name).message


def test_a_wrong_encoding_is_refused_with_the_line():
    assert "Line 2" in refusal(table(WESTERN).encode("cp1252"), encoding="utf-8").message


@pytest.mark.parametrize("start", ["", '{"title": "Noto"}\n'], ids=["JSON", "JSON Lines"])
def test_json_that_a_wrong_guess_breaks_asks_for_the_encoding(start):
    content = (start + '{"title": "能登"}').encode("cp932")  # 能 ends in a backslash.
    assert "--encoding" in refusal(content).message
    assert read(content, encoding="cp932")[-1] == {"title": "能登"}
