from django.core.exceptions import ValidationError
from django.db import models

from curation.ground.wording import say
from curation.records.documents.models import Part, Row
from curation.records.vocabularies.fields import TermField
from graffiti import nested
from graffiti.models.comment import NotePart
from graffiti.models.fields import LongTextField
from graffiti.models.item import part_of_graffito, row_of_graffito
from graffiti.nested import NestedListField

DIMENSIONS = ("width", "height", "depth")
MAX_DIMENSION = 1_000_000


def validate_dimension(value: float) -> None:
    if not 0 <= value <= MAX_DIMENSION:
        raise ValidationError(
            say("A measure is a number from 0 to {max_dimension:,}.", max_dimension=MAX_DIMENSION)
        )


class Localization(Part):
    starred = ("object_type", "function", "indoor")

    record = part_of_graffito("localization")
    area = models.CharField(
        max_length=500, blank=True, help_text='The survey area, such as "Castello_05".'
    )
    sestiere = TermField("grf-sestieri", blank=True, db_index=True)
    location = models.CharField(
        max_length=500, blank=True, help_text="The name of the building, bridge or street."
    )
    further_pieces = NestedListField(nested.PIECES, "further pieces of the name")
    place_language = TermField("grf-place-languages", "language of the name", blank=True)
    place_tag = models.CharField("tag of the name", max_length=100, blank=True)
    object_type = TermField("grf-support-object-types", "type of structure", blank=True)
    function = TermField("grf-support-functions", "present function", blank=True)
    indoor = models.BooleanField("indoors", null=True, blank=True)
    note = LongTextField("original function", max_length=5000)


class Support(Part):
    starred = ("type", "material")

    record = part_of_graffito("support")
    type = TermField("grf-support-types", blank=True)
    material = TermField("grf-support-materials", blank=True)
    note = LongTextField(max_length=5000)


class Frame(Part):
    record = part_of_graffito("frame")
    width = models.FloatField(null=True, blank=True, validators=[validate_dimension])
    width_unit = TermField("physical-size-units", blank=True)
    width_tag = models.CharField(max_length=100, blank=True)
    height = models.FloatField(null=True, blank=True, validators=[validate_dimension])
    height_unit = TermField("physical-size-units", blank=True)
    height_tag = models.CharField(max_length=100, blank=True)
    depth = models.FloatField(null=True, blank=True, validators=[validate_dimension])
    depth_unit = TermField("physical-size-units", blank=True)
    depth_tag = models.CharField(max_length=100, blank=True)
    size_tag = models.CharField(max_length=100, blank=True)
    size_note = LongTextField()
    figure = LongTextField(max_length=5000, help_text='What is drawn, such as "galea".')
    frame = LongTextField(max_length=5000, help_text='What surrounds it, such as "cartiglio".')


class State(Row):
    identity = ("date",)
    starred = ("type", "date", "reporter")

    record = row_of_graffito("states")
    type = TermField("grf-states", blank=True)
    date = models.DateField(null=True, blank=True, help_text="The day of the survey.")
    reporter = models.CharField(blank=True)
    note = LongTextField(max_length=5000)


class TextNote(NotePart):
    record = part_of_graffito("text_note")


class DateNote(NotePart):
    record = part_of_graffito("date_note")
