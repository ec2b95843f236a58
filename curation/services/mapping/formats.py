"""The formats `table` and `gis`, which take what no other format does."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from curation.ground.text import quoted
from curation.ground.wording import say
from curation.records.documents.changes import Change
from curation.services.exchange.detection import Recognised, Unrecognised
from curation.services.exchange.formats import Format, OpenFormat, Reading, ReadOptions
from curation.services.files import Layer, Table
from curation.services.mapping.fields import PRIVATE, PUBLIC, Target, targets
from curation.services.mapping.identities import Identities
from curation.services.mapping.memory import survey_of
from curation.services.mapping.models import RememberedMapping
from curation.services.mapping.reading import RowReader
from curation.services.mapping.surveying import Survey, source_of


class AnyTable(OpenFormat):
    name = "table"
    label = say("Your own table, with any headings")

    def takes(self, table: Table) -> bool:
        return not isinstance(table, Layer)

    def has_field(self, spelled: str) -> bool:
        name = spelled.partition(" ")[0]
        return name in (PRIVATE, PUBLIC) or any(own.field(name) for own in targets().values())

    def has_read(self, table: Table, options: ReadOptions) -> bool:
        return RememberedMapping.objects.filter(source=source_of(table, options)).exists()

    def recognise(self, table: Table, options: ReadOptions) -> Recognised:
        if not self.takes(table):
            raise Unrecognised(
                say(
                    "This is not {label}. Have the format detected (--format).",
                    label=quoted(self.label),
                )
            )
        survey = survey_of(table, options)
        if survey.questions or not survey.target:
            raise Unrecognised(" ".join(survey.questions), foreign=not survey.target, source=survey)
        return Recognised(_reader_of(survey.target), survey)


class AnyLayer(AnyTable):
    name = "gis"
    label = say("GIS layer (Shapefile, GeoPackage, KML, GPX)")

    def takes(self, table: Table) -> bool:
        return isinstance(table, Layer)


class _Surveyed(Format):
    """Tables that turned out to hold one kind of record."""

    is_archive = True

    def __init__(self, target: Target) -> None:
        self.target = target
        vars(self)["kind"] = target.kind

    def read(self, sources: Sequence[Any], reading: Reading) -> Iterator[Change]:
        by_source: dict[str, list[Survey]] = defaultdict(list)
        for survey in sources:
            by_source[survey.source].append(survey)
        for surveys in by_source.values():
            identities = Identities(surveys)
            for survey in surveys:
                (reader := RowReader(survey, reading)).announce()
                yield from self.target.changes(reader.rows(identities), reading, identities.find)


_reader_of = cache(_Surveyed)
