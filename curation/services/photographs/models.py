from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models

from curation.ground.dates import DateError, parse_date
from curation.ground.fields import KeyField
from curation.ground.wording import say
from curation.records.documents.models import Row
from curation.records.documents.record_types import RecordType, record_types
from curation.services.images.requests import region_in_pixels

PHOTOGRAPHS = "photographs"
DIGEST = "[0-9a-f]{64}"


class ImageKeyField(KeyField):
    """The digest of a stored image. The plan checks that it is there."""

    default_validators = [
        RegexValidator(rf"\A{DIGEST}\Z", say("This names no image. Add it again."))
    ]

    def describe(self, digest: str) -> str:
        return ""  # A page shows the image itself.


def validate_region(text: str) -> None:
    region = region_in_pixels(text)
    if region is None or 0 in region[2:]:
        raise ValidationError(
            say('Draw the region, or give left, top, width and height: "10,20,300,80".')
        )


def validate_date(text: str) -> None:
    try:
        parse_date(text)
    except DateError as error:
        raise ValidationError(str(error)) from None


class BasePhotograph(Row):
    """A subclass declares `record`, with the related_name `photographs`."""

    identity = ("image",)

    image = ImageKeyField("photograph", db_index=True)
    file_name = models.CharField(max_length=255, blank=True, help_text="Only editors see it.")
    caption = models.CharField(max_length=1000, blank=True)
    photographer = models.CharField(max_length=300, blank=True)
    date = models.CharField(max_length=100, blank=True, validators=[validate_date])
    licence = models.CharField(max_length=500, blank=True, help_text="A name or a link: CC BY 4.0.")
    region = models.CharField(
        max_length=40,
        blank=True,
        validators=[validate_region],
        help_text="Left, top, width and height in pixels. Empty for the whole photograph.",
    )

    class Meta(Row.Meta):
        abstract = True
        verbose_name = "photograph"


def photographed_types() -> list[RecordType]:
    return [found for found in record_types() if PHOTOGRAPHS in found.shape.rows]
