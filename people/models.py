from typing import Any

from django.core.validators import MinValueValidator
from django.db import models

from curation.ground.fields import ListField, MembersField
from curation.ground.validators import validate_date_range, validate_language_tag, validate_uri
from curation.records.documents.models import Record, Row
from curation.records.vocabularies.fields import TermField, TermListField
from curation.services.photographs.models import PHOTOGRAPHS, BasePhotograph
from places.models import Place, UriField
from places.when import CERTAINTIES
from works.fields import CitesField, cites_index

GENDERS, PERSON_TYPES, CLERICAL_STATUSES = "genders", "person-types", "clerical-statuses"
RELATIONSHIPS, EVENT_ROLES = "relationships", "event-roles"

LONGEST_NAME = 1000

_DATE_HELP = "As you would write it: 30 March 1135, c. 1215, before 1685, 13th century, 320 BCE."


def validate_activity(value: str) -> None:
    if not any(map(str.isalpha, value)):
        validate_date_range(value)


class DateRangeField(models.CharField):
    default_validators = [validate_date_range]


class LanguageField(models.CharField):
    default_validators = [validate_language_tag]


class LinksField(ListField):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        kwargs.setdefault("base_field", models.TextField(validators=[validate_uri]))
        super().__init__(*args, **kwargs)


class Person(Record):
    """Its key is its short id."""

    class Type(models.TextChoices):
        INDIVIDUAL = "individual"
        COLLECTIVE = "collective"
        FAMILY = "family"

    title = models.CharField(
        max_length=LONGEST_NAME,
        help_text="The one preferred name, which heads the record: Maimonides.",
    )
    title_language = LanguageField(blank=True, help_text="A language code: en, he, ar-Latn.")
    title_source = models.CharField(blank=True, help_text="A short citation for the title.")
    title_uri = UriField("link to the title's source", blank=True)
    type = models.CharField(blank=True, choices=Type)
    gender = TermField(GENDERS, blank=True)
    person_types = TermListField(PERSON_TYPES, verbose_name="person type")
    clerical_statuses = TermListField(CLERICAL_STATUSES, verbose_name="clerical status")
    description = models.TextField(
        blank=True, help_text="A line or two that tell this person from others of the name."
    )

    birth = DateRangeField("born", blank=True, help_text=_DATE_HELP)
    birth_place = models.ForeignKey(Place, models.PROTECT, null=True, blank=True, related_name="+")
    birth_place_name = models.CharField(blank=True, help_text="As the source gives it.")
    birth_place_matches = LinksField(help_text="The place in other gazetteers, one link a line.")
    death = DateRangeField("died", blank=True, help_text=_DATE_HELP)
    death_place = models.ForeignKey(Place, models.PROTECT, null=True, blank=True, related_name="+")
    death_place_name = models.CharField(blank=True, help_text="As the source gives it.")
    death_place_matches = LinksField(help_text="The place in other gazetteers, one link a line.")
    active = models.CharField(
        blank=True,
        validators=[validate_activity],
        help_text="Such as 1160-1204 or 12th century. Other words are kept, but find no year.",
    )

    uri = UriField(
        "outside id", blank=True, help_text="The @id that SCTA gave. Left empty, ours is used."
    )
    number_id = models.BigIntegerField(
        null=True,
        blank=True,
        validators=[MinValueValidator(0)],
        help_text="The number that SCTA gave.",
    )
    same_as = LinksField(help_text="This very person elsewhere, one link a line.")
    matches = LinksField(
        verbose_name="close matches", help_text="Close enough to search by, one link a line."
    )
    sources = ListField(help_text="The feeds that give one of our names, one a line.")
    cites = CitesField(help_text="For their dates, and for the record as a whole.")
    statements = MembersField("further statements", editable=False)

    class Meta(Record.Meta):
        verbose_name_plural = "people"
        indexes = [
            *Record.Meta.indexes,
            models.Index(fields=["title", "id"], name="person_title"),
            models.Index(fields=["uri"], condition=~models.Q(uri=""), name="person_uri"),
            cites_index(),
        ]

    def __str__(self) -> str:
        return self.title


class Name(Row):
    class Role(models.TextChoices):
        NAME = "name"
        ALTERNATE = "alternate", "Alternate name"
        VARIATION = "variation"

    identity = ("value", "language")

    record = models.ForeignKey(Person, models.CASCADE, related_name="names")
    value = models.CharField("name", max_length=LONGEST_NAME)
    language = LanguageField(blank=True, help_text="A language code: en, he, ar-Latn.")
    role = models.CharField(
        choices=Role,
        default=Role.ALTERNATE,
        help_text="One name a language. A variation is the same name put otherwise, as "
        "St. Thomas Aquinas is; feeds never add it again.",
    )
    source = models.CharField(blank=True, help_text="A link, or a short citation.")
    is_title = models.BooleanField(
        "title in its language", default=False, blank=True, help_text="Published as a dc:title."
    )
    unreviewed = models.BooleanField(
        default=False, blank=True, help_text="A feed added it, and it waits among the new names."
    )
    cites = CitesField()

    class Meta(Row.Meta):
        indexes = (
            models.Index(
                fields=["record"], condition=models.Q(unreviewed=True), name="name_unreviewed"
            ),
            cites_index(),
        )
        constraints = (
            models.UniqueConstraint(
                fields=["record", "language"],
                condition=models.Q(role="name"),
                name="one_name_a_language",
            ),
        )


class Assertion(Row):
    """What somebody says of a person, more or less surely."""

    source = models.CharField(blank=True, help_text="Who says so: a link, or a short citation.")
    certainty = models.CharField(blank=True, choices=[(name, name) for name in CERTAINTIES])
    cites = CitesField()

    class Meta(Row.Meta):
        abstract = True
        indexes = [cites_index()]


class Relationship(Assertion):
    """Stored once, and shown from the other side under the inverse of its role."""

    identity = ("role", "person", "uri", "label")

    record = models.ForeignKey(Person, models.CASCADE, related_name="relationships")
    role = TermField(RELATIONSHIPS, help_text="What the other is to this person: their teacher.")
    person = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")
    uri = UriField("outside person", blank=True, help_text="A link, if they are not one of ours.")
    label = models.CharField("name", blank=True, help_text="The name of an outside person.")

    class Meta(Assertion.Meta):
        constraints = (
            models.CheckConstraint(
                condition=~models.Q(person=None, uri="", label=""), name="relationship_has_an_end"
            ),
        )


class Event(Assertion):
    """Something in a life, or a place that is tied to it. Birth and death are the person's own."""

    record = models.ForeignKey(Person, models.CASCADE, related_name="events")
    role = TermField(EVENT_ROLES, help_text="What the person did there.")
    label = models.CharField("what happened", blank=True, help_text='Such as "Regent master".')
    date = DateRangeField(blank=True, help_text=_DATE_HELP)
    place = models.ForeignKey(Place, models.PROTECT, null=True, blank=True, related_name="+")
    place_name = models.CharField(blank=True, help_text="As the source gives it.")
    place_uri = UriField("outside place", blank=True, help_text="A link, if it is not one of ours.")


class Photograph(BasePhotograph):
    record = models.ForeignKey(Person, models.CASCADE, related_name=PHOTOGRAPHS)
