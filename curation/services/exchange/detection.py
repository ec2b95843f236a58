"""Telling a file's format from its headers or keys."""

from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

from curation.ground.text import quoted, suggestion
from curation.ground.wording import all_of, any_of, say, series
from curation.services.exchange.formats import (
    SURE,
    Format,
    JsonFormat,
    LayerFormat,
    OpenFormat,
    PictureFormat,
    ReadOptions,
    readable_formats,
)
from curation.services.exchange.sheets import Sheet, header_key
from curation.services.exchange.tables import TableFormat
from curation.services.files import JsonFile, Layer, Picture, ReadError, Table

# How far down a header may lie, under titles and notes.
HEADER_DEPTH = 20
_ROWS_TO_TELL_APART = 500
_MARKS_OF_A_SUBJECT = (
    {"title", "name", "label"},
    {"id", "@id", "uri"},
    {"names", "namings", "toponyms"},
)
_DETECT = say("Have the format detected (leave --format out).")


class Recognised(NamedTuple):
    format: Format
    source: Any
    """What the format's `read` takes: a Sheet, a JsonFile, or a survey of one's own table."""


class Unrecognised(Exception):
    """`foreign` when nothing in the input suggests that it was meant for us."""

    def __init__(self, message: str, *, foreign: bool = False, source: Any = None) -> None:
        super().__init__(message)
        self.foreign, self.source = foreign, source


class FitsNoFormat(Unrecognised):
    """A table that is in none of the specifications, and so may be one's own."""


def recognise(source: Table | JsonFile | Picture, options: ReadOptions) -> Recognised:
    """Raises Unrecognised, or ReadError."""
    formats = readable_formats()
    candidates = [formats[options.format]] if options.format else list(formats.values())
    if isinstance(source, Picture):
        for found in candidates:
            if isinstance(found, PictureFormat):
                return Recognised(found, source)
        raise Unrecognised(
            say(
                "This is an image, but {format} is not. {detect}",
                format=options.format,
                detect=_DETECT,
            ),
            foreign=True,
        )
    if isinstance(candidates[0], PictureFormat) and options.format:
        raise Unrecognised(say("This is not an image. {detect}", detect=_DETECT), foreign=True)
    for found in (found for found in candidates if isinstance(found, LayerFormat)):
        if table := found.own_table(source):
            return Recognised(found, table)
        if options.format:
            return recognise(source, replace(options, format=found.otherwise))
    if isinstance(source, JsonFile):
        json_formats = [found for found in candidates if isinstance(found, JsonFormat)]
        return _recognise_json(source, json_formats, options)
    if isinstance(candidates[0], OpenFormat) and options.format:
        return Recognised(*candidates[0].recognise(source, options))
    if isinstance(source, Layer) or options.header_row is not None:
        if options.format:
            raise Unrecognised(
                say(
                    "This is not a sheet of {format}. {detect}",
                    format=options.format,
                    detect=_DETECT,
                )
            )
        raise FitsNoFormat(say("It is in none of the formats of the other files."), foreign=True)
    table_formats = [found for found in candidates if isinstance(found, TableFormat)]
    if options.kind and not options.format:
        table_formats = [found for found in table_formats if found.kind == options.kind]
        if not table_formats:
            raise FitsNoFormat(
                say("No table of {kind}s has fixed headings.", kind=options.kind), foreign=True
            )
    return _recognise_table(source, table_formats, options)


def recognise_own(table: Table, options: ReadOptions) -> Recognised:
    """For a table that fits no format. Raises Unrecognised."""
    return Recognised(*_open_format(table).recognise(table, options))


def _open_format(table: Table) -> OpenFormat:
    formats = readable_formats().values()
    return next(found for found in formats if isinstance(found, OpenFormat) and found.takes(table))


def _recognise_json(
    source: JsonFile, formats: list[JsonFormat], options: ReadOptions
) -> Recognised:
    if not formats and options.format:
        raise Unrecognised(
            say(
                "This is JSON, but {format} is not. {detect}", format=options.format, detect=_DETECT
            )
        )
    likeness = {}
    for found in formats:  # Each may read the file, and a folder may hold thousands.
        likeness[found] = found.likeness(source)
        if likeness[found] == SURE:
            break
    if options.format or any(likeness.values()):
        chosen = max(likeness, key=likeness.__getitem__)
        if not chosen.reads_head and _has_a_subject(source):
            raise Unrecognised(
                say(
                    "This file has a title, an id and names of its own, so it describes one thing, "
                    "in a format that we do not read. Its {list_key} are only parts of that. To "
                    "load those as records of their own, remove its names.",
                    list_key=quoted(source.list_key),
                )
            )
        return Recognised(chosen, chosen.prepared(source, options))
    first = source.first()
    keys = ", ".join(islice(first, 8)) if isinstance(first, dict) else ""
    expected = series(
        "", (say(" {name} has {keys}.", name=f.name, keys=f.expected_keys) for f in formats)
    )
    raise Unrecognised(
        say(
            "This JSON is in no format that we read. Found: {keys}.{expected}",
            keys=quoted(keys or first, 120),
            expected=expected,
        ),
        foreign=True,
    )


def _has_a_subject(source: JsonFile) -> bool:
    head = source.head() if source.list_key else {}
    members = head | (inner if isinstance(inner := head.get("properties"), dict) else {})
    filled = {key.lower() for key, value in members.items() if value}
    return all(filled & marks for marks in _MARKS_OF_A_SUBJECT)


def _recognise_table(table: Table, formats: list[TableFormat], options: ReadOptions) -> Recognised:
    if not formats:
        raise Unrecognised(
            say(
                "This is a table, but {format} is JSON. {detect}",
                format=options.format,
                detect=_DETECT,
            )
        )
    top = _top_rows(table)
    sheets = {found: _best_sheet(found, table, top, options) for found in formats}
    fitting = [found for found in formats if found.identifies(sheets[found].present)]
    # The options that were printed for one's own table may happen to fit a format too.
    if options.mapping and not options.format and _open_format(table).has_read(table, options):
        fitting = []
    if not fitting:
        nearest = max(formats, key=lambda found: len(sheets[found].present))
        sheet = sheets[nearest]
        unknown = [h for h, name in zip(sheet.headers, sheet.names, strict=True) if h and not name]
        absent = [h for name, h in sheet.spellings.items() if name not in sheet.present]
        hints = [f" {quoted(h)}:" + hint for h in unknown[:50] if (hint := suggestion(h, absent))]
        raise (Unrecognised if options.format else FitsNoFormat)(
            say(
                "The headers {headers} fit no format. The nearest is {name}, which needs "
                "{identifying}. Rename the headers, or say what each column is (--map "
                "'THEIRS=column').{hints}",
                headers=quoted(", ".join(sheet.headers), 150),
                name=nearest.name,
                identifying=nearest.identifying,
                hints=series("", hints[:3]),
            ),
            foreign=len(set(filter(None, sheet.names))) < 2,
        )
    leaders = fitting if len(fitting) == 1 else _tell_apart({f: sheets[f] for f in fitting})
    if not options.format and not all(found.suffices(sheets[found], options) for found in leaders):
        raise FitsNoFormat(say("It lacks a column that {name} requires.", name=leaders[-1].name))
    if len(leaders) > 1:
        labels = all_of(found.label for found in leaders)
        flags = any_of(f"--format {found.name}" for found in leaders)
        raise Unrecognised(
            say(
                "The filled columns fit both {labels}. Say which it is ({flags}).",
                labels=labels,
                flags=flags,
            )
        )
    [chosen] = leaders
    if (
        options.crs
        and chosen.kind == "place"
        and not options.format
        and "version" not in sheets[chosen].present
    ):
        raise FitsNoFormat(say("{name} is always in WGS 84.", name=chosen.name))
    _check_option_columns(chosen, options)
    return Recognised(chosen, sheets[chosen])


def _top_rows(table: Table) -> list[tuple[int, list[str]]]:
    top: list[tuple[int, list[str]]] = []
    try:
        top.extend(islice(table.rows(), HEADER_DEPTH))
    except ReadError:
        if not top:
            raise
    return top or [(1, [])]


def _best_sheet(
    table_format: TableFormat, table: Table, top: list[tuple[int, list[str]]], options: ReadOptions
) -> Sheet:
    """The table read from whichever of its top rows has most of the format's headers."""
    matches = [(_names(table_format, cells, options), number, cells) for number, cells in top]
    names, number, headers = max(matches, key=lambda match: len(set(filter(None, match[0]))))
    defaulted = table_format.match_headers(list(options.defaults))
    defaults = zip(defaulted, options.defaults.values(), strict=True)
    fields = table_format.fields.items()
    return Sheet(
        table,
        number,
        headers,
        names,
        {name: cell for name, cell in defaults if name and cell},
        {name: field.column_name for name, field in fields},
        {name: field.attribute or name for name, field in fields},
    )


def _names(table_format: TableFormat, cells: list[str], options: ReadOptions) -> list[str | None]:
    headers = [cell[:200] for cell in cells]
    if not options.mapping:
        return table_format.match_headers(headers)
    mapping = {header_key(theirs): ours for theirs, ours in options.mapping.items()}
    mapped = [header_key(header) in mapping for header in headers]
    names = table_format.match_headers([mapping.get(header_key(h), h) for h in headers])
    # A mapped column takes the place of one that has our name already.
    claimed = {name for name, is_mapped in zip(names, mapped, strict=True) if is_mapped}
    return [
        None if name in claimed and not is_mapped else name
        for name, is_mapped in zip(names, mapped, strict=True)
    ]


def _tell_apart(sheets: dict[TableFormat, Sheet]) -> list[TableFormat]:
    """The formats that can read the most filled columns, unless one of them wrote this table."""
    if len(writers := [found for found, sheet in sheets.items() if _is_export(found, sheet)]) == 1:
        return writers
    first = next(iter(sheets.values()))
    filled: set[int] = set()
    leaders = list(sheets)
    for number, (_, cells) in enumerate(first.body(), 1):
        filled.update(index for index, cell in enumerate(cells) if cell)
        if number % _ROWS_TO_TELL_APART == 0 and len(leaders := _leaders(sheets, filled)) == 1:
            return leaders
    # A sheet with no rows, such as a blank template, has only its headers to go by.
    return _leaders(sheets, filled or set(range(len(first.headers))))


def _is_export(table_format: TableFormat, sheet: Sheet) -> bool:
    """An export has a version and all of its format's columns, however few of them are filled."""
    written = table_format.match_headers(table_format.get_export_headers())
    return "version" in sheet.present and sheet.present.issuperset(written)


def _leaders(sheets: dict[TableFormat, Sheet], filled: set[int]) -> list[TableFormat]:
    scores = {
        found: sum(1 for index, name in enumerate(sheet.names) if name and index in filled)
        for found, sheet in sheets.items()
    }
    return [found for found, score in scores.items() if score == max(scores.values())]


def _check_option_columns(table_format: TableFormat, options: ReadOptions) -> None:
    columns = [field.column_name for field in table_format.fields.values()]
    for flag, given in (("--default", options.defaults), ("--map", options.mapping.values())):
        for column in given:
            if table_format.match_headers([column]) == [None]:
                is_own = flag == "--map" and _is_own_field(column) and not options.format
                raise (FitsNoFormat if is_own else Unrecognised)(
                    say(
                        "{column} is not a column of {name} ({flag}).",
                        column=quoted(column),
                        name=table_format.name,
                        flag=flag,
                    )
                    + suggestion(column, columns)
                )


def _is_own_field(spelled: str) -> bool:
    formats = readable_formats().values()
    return any(isinstance(found, OpenFormat) and found.has_field(spelled) for found in formats)
