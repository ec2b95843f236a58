"""Remembering a source's mapping, and knowing its next file, even under another name."""

from curation.ground.text import fold
from curation.records.documents.changes import Origin
from curation.records.documents.record_types import record_type
from curation.records.writing import source_snapshots
from curation.records.writing.report import Outcome, Report
from curation.services.exchange.formats import ReadOptions
from curation.services.files import Table
from curation.services.mapping.identities import seen_in, title_and_mark
from curation.services.mapping.models import RememberedMapping
from curation.services.mapping.surveying import Survey, source_of

_SOURCES_TRIED = 200


def survey_of(table: Table, options: ReadOptions, *, is_feature_file: bool = False) -> Survey:
    fresh = Survey(table, options, source_of(table, options), is_feature_file=is_feature_file)
    stored = RememberedMapping.objects.order_by("-modified")
    stored = stored.filter(kind=options.kind) if options.kind else stored
    for remembered in stored.filter(source=fresh.source):
        if _has_its_columns(survey := fresh.with_memory(remembered)):
            return survey.settle()
    for remembered in () if options.source else stored[:_SOURCES_TRIED]:
        survey = fresh.with_memory(remembered)
        if _has_its_columns(survey) and _has_its_records(survey.settle()):
            return survey
    return fresh.settle()


def remember(survey: Survey, report: Report) -> None:
    assert survey.target
    earlier = survey.remembered.columns if survey.remembered else {}
    values = {
        "columns": earlier | {c.header: [c.spelled, c.is_confirmed] for c in survey.own_columns},
        "options": {
            "crs": "" if survey.crs == survey.table.crs else survey.crs,
            "date_order": survey.date_order,
            "keep_misfits": survey.keeps_misfits,
            "terms": survey.terms,
            "has_header": bool(survey.header_row) or survey.is_layer,
        },
    }
    stored = RememberedMapping.objects
    # A proposal may yet be declined, so it replaces nothing.
    save = stored.get_or_create if report.status == Outcome.PROPOSED else stored.update_or_create
    save(source=survey.source, kind=survey.target.kind, defaults=values)


def _has_its_columns(survey: Survey) -> bool:
    assert survey.remembered
    shared = [column for column in survey.own_columns if column.header in survey.remembered.columns]
    return len(shared) > len(survey.own_columns) / 2


def _has_its_records(survey: Survey) -> bool:
    """Whether most of the first rows, or of all that the source gave, are in both."""
    if not survey.target:
        return False
    rows = list(seen_in(survey, survey.samples))
    known = source_snapshots.ids_from(survey.target.kind, survey.source)
    origins = [Origin(survey.source, row.given) for row in rows if row.given]
    last = source_snapshots.latest(record_type(survey.target.kind), origins)
    both = {(key, fold(found.document["title"])[:200]) for (_, key), found in last.items()}
    marked = set(filter(None, map(title_and_mark, known)))
    titles = {title for title, _ in marked}
    same = [
        row for row in rows if (row.given, row.title) in both or (row.title, row.mark) in marked
    ]
    alike = set(same) | {row for row in rows if not row.given and row.title and row.title in titles}
    return bool(same) and len(alike) >= min(len(rows), len(known)) / 2
