from django.db import models

from curation.records.documents.models import Part, Row
from curation.records.vocabularies.fields import TermListField
from graffiti.models.comment import CommentFields
from graffiti.models.fields import HistoricalDateField, LongTextField
from graffiti.models.item import part_of_graffito, row_of_graffito

# Following fragments compares every word with every other, so a text has to have an end.
MAX_TEXT_LENGTH = 20_000


class Text(Part):
    starred = ("lines",)

    record = part_of_graffito("text")
    lines = LongTextField(
        max_length=MAX_TEXT_LENGTH, help_text="The edited text, line for line as on the wall."
    )
    citation = models.CharField(blank=True)


class Fragment(Row):
    identity = ("location",)

    location = models.CharField(
        max_length=50, blank=True, help_text='Line and word: "1.2", "1.2-1.4", "1.2@3x2".'
    )
    words = models.TextField(blank=True)
    """What the location covers. Words without a location have gone from the text."""

    class Meta(Row.Meta):
        abstract = True


class CommentFragment(Fragment, CommentFields):
    record = row_of_graffito("comment_fragments")


class ChronologyFragment(Fragment):
    starred = ("date",)

    record = row_of_graffito("chronology_fragments")
    date = HistoricalDateField(blank=True)
    label = models.CharField(max_length=150, blank=True)
    tag = models.CharField(max_length=100, blank=True)
    event_id = models.CharField(max_length=300, blank=True)


class LigatureFragment(Fragment):
    record = row_of_graffito("ligature_fragments")
    types = TermListField("epi-ligature-types")
    eid = models.CharField("entity id", blank=True)
    group_id = models.CharField("group", blank=True)
    note = LongTextField()
