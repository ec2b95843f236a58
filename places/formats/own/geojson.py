"""Plain GeoJSON: read as Linked Places, and then given what its mapped properties add."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from curation.ground.dates.figures import in_order, needs_order, order_shown_by
from curation.records.documents.changes import Where
from curation.services.exchange.formats import Reading, ReadOptions
from curation.services.files import JsonFile
from curation.services.mapping.feature_tables import FeatureTable
from curation.services.mapping.fields import OwnRow
from curation.services.mapping.identities import Identities
from curation.services.mapping.memory import survey_of
from curation.services.mapping.reading import RowReader
from places.formats.own.target import entry_of
from places.linked.members import PRIVATE, Json, filled
from places.linked.parsing.features import TITLE_KEYS
from places.linked.reading.entries import Entry, Remarks
from places.linked.reading.feature_files import LPF_KEYS, LPIF_KEYS, IncomingFeature
from places.linked.reading.identity import Identity
from places.linked.visible import VisiblePlace

_LINKED_KEYS = (
    LPF_KEYS | LPIF_KEYS | {"@id", "record", "when", "whens", "relations", "descriptions"}
)


def is_plain(first: Json) -> bool:
    return "geometry" in first and not first.keys() & _LINKED_KEYS


class PlainFile:
    def __init__(self, features: JsonFile, options: ReadOptions) -> None:
        self.features, self.table = features, FeatureTable(features)
        self.estimated_rows = features.estimated_rows
        self.survey = survey_of(self.table, replace(options, kind="place"), is_feature_file=True)

    def mapped(
        self, found: Iterator[IncomingFeature], reading: Reading
    ) -> Iterator[IncomingFeature]:
        (reader := RowReader(self.survey, reading)).announce()
        identities = Identities([self.survey])
        is_title_chosen = any(c.choice == "title" and c.is_confirmed for c in self.survey.columns)
        for feature in found:
            if not is_plain(feature.feature):
                yield feature
                continue
            where = Where(feature.where.file, feature.where.row, reader.attributes)
            cells = self._cells(feature.feature)
            row = reader.identified(where, cells, identities, has_id=bool(feature.identity.given))
            if row:
                yield _MappedFeature(feature, row, identities, is_title_chosen)
            else:
                reading.skip()
        reader.conclude()

    def _cells(self, feature: Json) -> dict[str, str]:
        texts = zip(self.survey.columns, self.table.cells(feature), strict=False)
        return {
            column.header: in_order(text, order)
            if (order := self._orders.get(column.header))
            else text
            for column, text in texts
            if text
        }

    @cached_property
    def _orders(self) -> dict[str, str | None]:
        survey = self.survey
        return {
            c.header: survey.date_order or order_shown_by(survey.sheet.column(c.header))
            for c in survey.columns
            if c.field and c.field.is_date and any(map(needs_order, c.samples))
        }


class _MappedFeature(IncomingFeature):
    def __init__(
        self, found: IncomingFeature, row: OwnRow, identities: Identities, is_title_chosen: bool
    ) -> None:
        vars(self).update(vars(found))
        self.is_title_chosen = is_title_chosen
        self.row, self.find = row, identities.find
        if not found.identity.given:
            self.identity = Identity(origin=row.origin)

    def entry(self, base: VisiblePlace | None, remarks: Remarks) -> Entry:
        row, given = self.row, self.feature.get("properties") or {}
        if not isinstance(given, dict):
            return super().entry(base, remarks)
        shown = {key: value for key, value in given.items() if key not in row.private}
        if self.is_title_chosen or not any(k.lower() in TITLE_KEYS and v for k, v in shown.items()):
            shown |= {"title": row.first("title").text}
        entry = self._read(self.feature | {"properties": shown}, remarks)
        added = entry_of(row, self.terms, self.find, remarks)
        entry.values = added.values | entry.values
        entry.owned = added.owned | (filled(entry.owned) if added.owned else entry.owned)
        entry.values["extras"] = entry.values["extras"] | {PRIVATE: filled(row.private) or None}
        return entry
