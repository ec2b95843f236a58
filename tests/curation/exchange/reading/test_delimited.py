import pytest

from .samples import numbered, opened, read, refusal


@pytest.mark.parametrize("delimiter", ",;\t|")
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_any_delimiter_and_line_ending_is_read(delimiter, ending):
    content = f'id,title{ending}1,"Old{ending}York"{ending}2,Bath'.replace(",", delimiter)
    with opened(content, name="a.txt") as [table]:
        assert table.delimiter == delimiter
        assert list(table.rows()) == [
            (1, ["id", "title"]),
            (2, ["1", "Old\nYork"]),
            (3, ["2", "Bath"]),
        ]
        assert list(table.rows()) == list(table.rows())


def test_a_sep_line_decides_and_has_no_row_number():
    assert numbered("\ufeffsep=;\r\na,b,c;d\r\n") == [(1, ["a,b,c", "d"])]


def test_empty_rows_are_passed_over_but_counted():
    assert numbered("Places\n\nid,title,note\n, ,\n1,York,\n2\n" + ",,\n" * 1000) == [
        (1, ["Places"]),
        (3, ["id", "title", "note"]),
        (5, ["1", "York"]),
        (6, ["2"]),
    ]


@pytest.mark.parametrize(
    ("content", "delimiter"),
    [
        ("Places, towns, and forts\nid;title\n1;York\n2;Bath\n", ";"),
        ("Places, 2024\nid;title;lat\n", ";"),
        ("Places; draft\nBy the survey\n\nid,title\n1,York\n", ","),
        ("[Draft] places\nid,title\n1,York\n", ","),
        ("id;lat;lon\n1;53,9;-1,1\n2;51,4;-2,4\n", ";"),
        ("id\tccodes\tnote\n" + "1\tGR;AL;TR;MK\n" * 30, "\t"),
        ("id\ttitle\tnote\n" + "1\tYork, England\n" * 30, "\t"),
        ("id,tags\n" + "1,a;b;c;d\n" * 30, ","),
        ("id;title (name, if any)\n1;York, England\n2;Bath, England\n", ";"),
        ("id,title\n1,York,too,many\n2,Bath,too,many\n", ","),
        ("title\nYork\nBath\n", None),
        ("title\nYork, England\nBath, England\n", None),
        ("place names\nYork\nBath;Aquae Sulis\nRome\nOstia\n", None),
    ],
)
def test_the_delimiter_is_the_one_that_divides_the_header(content, delimiter):
    with opened(content) as [table]:
        assert table.delimiter == delimiter


def test_a_one_column_file_keeps_its_commas():
    assert read('title\nYork, England\n"Bath, England"\nRome\n')[1:] == [
        ["York, England"],
        ["Bath, England"],
        ["Rome"],
    ]


def test_cells_are_cleaned_and_words_for_nothing_stay_text():
    assert read("a,b,c,d\n Ko\u0308ln\0 ,None,NA,null\n")[1] == ["Köln", "None", "NA", "null"]


def test_spaces_around_a_quoted_cell_are_ignored():
    assert read('a,b,c\n1, "York, ""old""" , x\n')[1] == ["1", 'York, "old"', "x"]


def test_extra_cells_are_kept_for_the_caller_to_refuse():
    assert read("id,title\n1,York,England\n")[1] == ["1", "York", "England"]


@pytest.mark.parametrize(
    "rows",
    [
        [["1", '"York', "a"], ["2", "Bath", "b"], ["3", "Rome", "c"]],
        [["1", '"York', "a"], ["2", '"Bath', "b"]],
        [["1", '"York', "a"], ["2", "Bath"], ["3", 'Rome"', "c"]],
        [["1", '"York', "a"], ["2", "Bath", '12"']],
        [["1", "York", '"a'], ["2", "Bath", 'b"']],
        [["1", '"Old" York', "a"], ["2", 'Bath "Spa"', "b"]],
        [["1", '"', '"'], ["2", "Bath", "b"]],
    ],
)
def test_a_stray_quote_in_a_tsv_is_text_and_swallows_nothing(rows):
    assert read("id\ttitle\tnote\n" + "".join("\t".join(row) + "\n" for row in rows))[1:] == rows


def test_a_tsv_cell_that_a_spreadsheet_quoted_is_unquoted():
    content = 'id\ttitle\tnote\n1\t"Old\nYork"\t"a\tb ""c"""\n2\tBath\t"x"\n'
    assert numbered(content)[1:] == [(2, ["1", "Old\nYork", 'a\tb "c"']), (3, ["2", "Bath", "x"])]


@pytest.mark.parametrize("rest", ["3,Rome\n", '3,"Rome"\n', ""])
def test_an_unclosed_quote_in_a_csv_is_refused_where_it_opens(rest):
    error = refusal('id,title\n1,York\n2,"Bath\n' + rest)
    assert (error.file, error.row, error.column) == ("a.csv", 3, "B")
    assert "quotation mark" in error.message


def test_a_cell_of_many_megabytes_is_read():
    geometry = "[1.5, 2.5], " * 500_000 + "[0, 0]"
    assert read(f'id;geometry\n1;{geometry}\n2;"{geometry}"\n')[1:] == [
        ["1", geometry],
        ["2", geometry],
    ]


def test_rows_are_estimated_without_reading_them():
    with opened("id\n" + "1\n" * 99) as [table]:
        assert table.estimated_rows == 100
