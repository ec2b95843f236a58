"""Flat formats. Each is a django-import-export Resource whose fields declare its columns."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, ClassVar, NoReturn, cast

from import_export.fields import Field
from import_export.resources import Resource

from curation.ground.text import quoted, suggestion
from curation.ground.wording import say
from curation.records.documents.changes import Change
from curation.services.exchange.formats import Export, Format, Reading, ReadOptions
from curation.services.exchange.sheets import Sheet, SheetRow, header_key
from curation.services.exchange.widgets import CLEAR, CellWidget
from curation.services.files.writing import table_chunks

_MOST_REMEMBERED = 10_000


class Column(Field):
    """`attribute` is the document's field or dotted path, if that is not the field's name."""

    def __init__(
        self,
        column_name: str | None = None,
        widget: CellWidget | None = None,
        *,
        attribute: str | None = None,
        aliases: Sequence[str] = (),
        ignored: bool = False,
    ) -> None:
        super().__init__(attribute, column_name, widget or CellWidget(), readonly=ignored)
        self.aliases = aliases


class TableFormat(Format, Resource):
    """A subclass declares Columns, and supplies `identifies`, `changes` and `rows`."""

    file_types = ("csv", "tsv", "xlsx")
    identifying: ClassVar[str]
    """For a table that no format recognises: the columns by which this one would be known."""
    keeps_unknown_columns: ClassVar[bool] = False

    def identifies(self, names: Collection[str]) -> bool:
        """Whether a table with the columns of these fields could be of this format."""
        raise NotImplementedError

    def suffices(self, sheet: Sheet, options: ReadOptions) -> bool:
        """Whether a sheet that it identifies is more than a likeness. If not, it is one's own."""
        return True

    def changes(self, rows: Iterable[SheetRow], reading: Reading) -> Iterable[Change]:
        """The changes in one sheet."""
        raise NotImplementedError

    def rows(self, export: Export) -> Iterable[Sequence[str]]:
        """The header, then a row for each record."""
        raise NotImplementedError

    def match_headers(self, headers: Sequence[str]) -> list[str | None]:
        """For each header, the name of the field that it stands for."""
        return [self._names_by_key.get(header_key(header)) for header in headers]

    def read(self, sources: Sequence[Sheet], reading: Reading) -> Iterator[Change]:
        for sheet in sources:
            if self.check_header(sheet, reading):
                yield from self.changes(sheet.rows(reading), reading)

    def check_header(self, sheet: Sheet, reading: Reading) -> bool:
        """Reports unknown and repeated columns. False if the sheet cannot be read."""
        fate = say("kept as it is") if self.keeps_unknown_columns else say("not read")
        absent = [f.column_name for name, f in self.fields.items() if name not in sheet.present]
        sound = True
        for index, (header, name) in enumerate(zip(sheet.headers, sheet.names, strict=True)):
            if index in sheet.unknown and (header or not self.keeps_unknown_columns):
                message = say(
                    "This is not a column of {name}, so it is {fate}.", name=self.name, fate=fate
                )
                reading.warn(sheet.where, header or None, message + suggestion(header, absent))
            elif name and name in sheet.names[:index] and not self.fields[name].readonly:
                message = say(
                    "This column repeats {header}. Remove one of them.",
                    header=quoted(sheet.header(name)),
                )
                reading.error(sheet.where, header, message)
                sound = False
        return sound

    def clean_row(self, row: SheetRow, reading: Reading) -> tuple[dict[str, Any], bool]:
        """The values of the filled cells that can be read, by field, and whether all could be."""
        values, sound, widgets, known = {}, True, self._widgets, row.sheet.cleaned
        for name, text in row.cells.items():
            if (widget := widgets.get(name)) is None:
                continue
            if type(widget) is CellWidget and type(text) is str and text[-1] != "]":
                values[name] = text  # Plain text that cannot be [clear], which most cells are.
                continue
            # A number or a date in a workbook equals its text, yet may read differently.
            repeats = widget.repeats and type(text) is str
            if repeats and (name, text) in known:
                values[name] = known[name, text]
                continue
            try:
                is_clear = text[0] == "[" and text.lower() == CLEAR
                values[name] = widget.cleared if is_clear else widget.clean(text, reading=reading)
            except ValueError as error:
                reading.error(row.where, row.header(name), str(error))
                sound = False
                continue
            if repeats and len(known) < _MOST_REMEMBERED:
                known[name, text] = values[name]
        return values, sound

    def render_row(self, values: dict[str, Any], names: Sequence[str]) -> list[str]:
        return [self.fields[name].widget.render(values.get(name)) for name in names]

    def write(self, export: Export) -> Iterable[bytes]:
        return table_chunks(self.rows(export), cast(Any, export.file_type))

    def template(self, file_type: str) -> Iterable[bytes]:
        """A blank sheet to fill in."""
        return table_chunks([self.get_export_headers()], cast(Any, file_type))

    def import_data(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError(
            "This would save row by row. Use curation.services.exchange.importing.import_files()."
        )

    @cached_property
    def _widgets(self) -> dict[str, CellWidget]:
        return {name: field.widget for name, field in self.fields.items() if not field.readonly}

    @cached_property
    def _names_by_key(self) -> dict[str, str]:
        fields = self.fields.items()
        aliases = {header_key(alias): name for name, field in fields for alias in field.aliases}
        return aliases | {header_key(field.column_name): name for name, field in fields}
