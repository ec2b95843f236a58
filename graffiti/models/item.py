from django.db import models

from curation.ground.fields import MembersField
from curation.records.documents.models import Record
from graffiti.models.fields import LongTextField
from works.fields import CitesField, cites_index


class Graffito(Record):
    """A VeLA item. Its id is the project's own, such as CASTELLO_01-0001."""

    description = LongTextField(
        max_length=1000, help_text="A sentence for lists and search results."
    )
    place = models.ForeignKey(
        "places.Place",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="graffiti",
        help_text="The building or site in the gazetteer, whose page then lists this graffito.",
    )
    group_id = models.CharField(
        "group", max_length=100, blank=True, help_text="Any key shared by related graffiti."
    )
    flags = models.PositiveIntegerField(default=0, blank=True)
    cites = CitesField()
    sheet_cells = MembersField("spreadsheet cells", editable=False)
    """Each cell as a sheet last gave it, for what the parts cannot tell: "no" from unknown."""

    class Meta(Record.Meta):
        verbose_name_plural = "graffiti"
        indexes = [*Record.Meta.indexes, cites_index()]

    def __str__(self) -> str:
        return self.pk


def part_of_graffito(name: str) -> models.OneToOneField:
    return models.OneToOneField(Graffito, models.CASCADE, primary_key=True, related_name=name)


def row_of_graffito(name: str) -> models.ForeignKey:
    return models.ForeignKey(Graffito, models.CASCADE, related_name=name)
