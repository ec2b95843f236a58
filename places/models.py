from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models

from curation.ground.fields import GeometryField, ItemsField, ListField, MembersField
from curation.ground.validators import (
    validate_country_code,
    validate_date_range,
    validate_language_tag,
    validate_uri,
)
from curation.ground.wording import say
from curation.records.documents.models import Record, Row
from curation.records.vocabularies.fields import TermField, TermListField
from curation.services.photographs.models import PHOTOGRAPHS, BasePhotograph
from places.when import CERTAINTIES, When, describe_when, validate_when
from works.fields import CitesField, cites_index

PERIODS, TYPES, LANGUAGES = "time-periods", "place-types", "name-languages"
KINDS = "connection-kinds"
CONFIDENCE = "periodConfidence"
"""In `extras`: by period, how sure a source is of it, where it is less than confident."""
REFERENCE_MEMBERS = ("link", "label", "type")
CITATION_MEMBERS = ("label", "link", "year")
FEATURE_CLASSES = {
    "A": "administrative",
    "H": "water",
    "L": "region",
    "P": "populated place",
    "R": "road",
    "S": "site",
    "T": "landform",
    "U": "undersea",
    "V": "vegetation",
    "X": "other",
}

no_comma = RegexValidator(",", say("A comma separates the items of this list."), inverse_match=True)


def validate_references(references: Any) -> None:
    for reference in references:
        is_text = isinstance(reference, dict) and all(
            isinstance(v, str) for v in reference.values()
        )
        if not is_text or reference.keys() != set(REFERENCE_MEMBERS):
            raise ValidationError(say("A reference has a link, a label and a type."))
        if not reference["link"] and not reference["label"]:
            raise ValidationError(say("A reference needs a link or a label."))
        if reference["link"]:
            validate_uri(reference["link"])


def validate_citations(citations: Any) -> None:
    for citation in citations:
        is_text = isinstance(citation, dict) and all(isinstance(v, str) for v in citation.values())
        if not is_text or citation.keys() != set(CITATION_MEMBERS):
            raise ValidationError(say("A citation has a label, a link and a year."))
        if not any(citation.values()):
            raise ValidationError(say("A citation needs a label, a link or a year."))
        if citation["link"]:
            validate_uri(citation["link"])
        if citation["year"]:
            validate_date_range(citation["year"])


class WhenField(models.JSONField):
    default_validators = [validate_when]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"null": True, "blank": True, **kwargs})

    def describe(self, when: When) -> str:
        return describe_when(when)


class ReferencesField(ItemsField):
    default_validators = [validate_references]


class CitationsField(ItemsField):
    default_validators = [validate_citations]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        kwargs.setdefault("verbose_name", "citations in free text")
        super().__init__(*args, **kwargs)

    def describe(self, citation: dict[str, str]) -> str:
        return ", ".join(citation[name] for name in CITATION_MEMBERS if citation[name])


class CertaintyField(models.CharField):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        choices = [(name, name) for name in CERTAINTIES]
        super().__init__(*args, **{"blank": True, "choices": choices, **kwargs})


class UriField(models.CharField):
    default_validators = [validate_uri]


class Resource(Record):
    """What a place, a name and a location all have."""

    title = models.CharField(
        max_length=1000, help_text="Short, and without punctuation where you can: Consabura."
    )
    description = models.TextField(blank=True, help_text="One paragraph, without formatting.")
    details = models.TextField(
        blank=True, help_text="At any length: its story, and how we came to know it."
    )
    provenance = models.CharField(
        "initial provenance",
        blank=True,
        help_text="Where the data first came from: BAtlas 27 B2 Consabura.",
    )
    creators = ListField(
        base_field=models.TextField(validators=[no_comma]),
        help_text="Separated by commas. Whoever changes the record is added.",
    )
    authors = models.CharField(blank=True, help_text="As a citation should give them.")
    tags = ListField(
        base_field=models.TextField(validators=[no_comma]), help_text="Separated by commas."
    )
    periods = TermListField(PERIODS, verbose_name="time periods")
    when = WhenField("dates")
    references = ReferencesField("references in free text")
    cites = CitesField()

    class Meta(Record.Meta):
        abstract = True
        indexes = [*Record.Meta.indexes, cites_index()]

    def __str__(self) -> str:
        return self.title


class Place(Resource):
    types = TermListField(TYPES, verbose_name="feature types")
    countries = ListField(
        base_field=models.CharField(validators=[validate_country_code]),
        help_text="The modern countries in which it lies, the principal one first.",
    )
    feature_classes = ListField(
        base_field=models.CharField(choices=FEATURE_CLASSES),
        help_text="GeoNames letters, such as P for a populated place. Left empty, they follow "
        "from the feature types.",
    )
    rough_longitude = models.FloatField(
        null=True,
        blank=True,
        validators=[MinValueValidator(-180), MaxValueValidator(180)],
        help_text="Shown on maps only until the place has a location.",
    )
    rough_latitude = models.FloatField(
        null=True, blank=True, validators=[MinValueValidator(-90), MaxValueValidator(90)]
    )

    class Meta(Resource.Meta):
        indexes = [*Resource.Meta.indexes, models.Index(fields=["title", "id"], name="place_title")]


class Name(Resource):
    place = models.ForeignKey(Place, models.PROTECT, related_name="names")
    position = models.PositiveIntegerField(default=0, blank=True, editable=False)
    attested = models.CharField(
        "attested form", blank=True, help_text="As the source spells it, in its script: Ἀθῆναι."
    )
    language = TermField(LANGUAGES, blank=True)
    romanized = models.CharField(
        "transliterations", blank=True, help_text="In Latin letters, separated by commas: Athenai."
    )
    publisher = models.CharField(blank=True, help_text="Who attests the name: a link or a name.")
    evidence = UriField(blank=True, help_text="A link to where it is attested.")
    citations = CitationsField()


class Location(Resource):
    place = models.ForeignKey(Place, models.PROTECT, related_name="locations")
    position = models.PositiveIntegerField(default=0, blank=True, editable=False)
    geometry = GeometryField(
        null=True,
        blank=True,
        help_text="Draw it, or paste a position such as 41.89 N, 12.49 E, a map's address, "
        "GeoJSON or WKT.",
    )
    types = TermListField(TYPES, verbose_name="feature types")
    precision = models.CharField(blank=True, help_text="precise, rough or unlocated.")
    location_types = ListField(help_text="What the geometry stands for: representative.")
    accuracy = models.CharField(
        "accuracy assessment", blank=True, help_text="The id of a positional accuracy assessment."
    )
    accuracy_radius = models.FloatField(
        null=True,
        blank=True,
        validators=[MinValueValidator(0)],
        help_text="How far off it may be, in metres.",
    )
    certainty = CertaintyField()
    citations = CitationsField()


class PlaceRow(Row):
    extras = MembersField("further data", editable=False)

    class Meta(Row.Meta):
        abstract = True


class TypeAttestation(PlaceRow):
    """What a source calls one of the place's types, and when the place was of that type."""

    record = models.ForeignKey(Place, models.CASCADE, related_name="type_attestations")
    type = TermField(
        TYPES, verbose_name="feature type", help_text="Published while the place has this type."
    )
    source_label = models.CharField("term in the source", blank=True, help_text="Pueblo.")
    language = models.CharField(
        blank=True, validators=[validate_language_tag], help_text="A BCP 47 tag: es."
    )
    when = WhenField("dates")

    class Meta(Row.Meta):
        verbose_name = "attested type"


class Connection(PlaceRow):
    """Stored once, and shown from the other end under the inverse of its kind."""

    record = models.ForeignKey(Place, models.CASCADE, related_name="connections")
    kind = TermField(KINDS, blank=True, help_text="What this place is to the other: its port.")
    place = models.ForeignKey(Place, models.PROTECT, null=True, blank=True, related_name="+")
    uri = UriField(
        "outside place", blank=True, help_text="A link, if the place is not one of ours."
    )
    label = models.CharField(blank=True, help_text="The name of an outside place, or a remark.")
    periods = TermListField(PERIODS, verbose_name="time periods")
    when = WhenField("dates")
    certainty = CertaintyField()
    citations = CitationsField()
    cites = CitesField()

    class Meta(Row.Meta):
        indexes = [cites_index()]
        constraints = (
            models.CheckConstraint(
                condition=models.Q(place=None) ^ models.Q(uri=""), name="connection_has_one_end"
            ),
        )


class Relation(PlaceRow):
    """A connection whose kind is a link that a file gave, and no term of ours."""

    record = models.ForeignKey(Place, models.CASCADE, related_name="relations")
    type = UriField("kind", help_text="A link or a term: gvp:tgn3101_near-adjacent_to.")
    place = models.ForeignKey(Place, models.PROTECT, null=True, blank=True, related_name="+")
    uri = UriField(
        "outside place", blank=True, help_text="A link, if the place is not one of ours."
    )
    label = models.CharField(blank=True, help_text="The name of an outside place, or a remark.")
    periods = TermListField(PERIODS, verbose_name="time periods")
    when = WhenField("dates")
    certainty = CertaintyField()
    citations = CitationsField()
    cites = CitesField()

    class Meta(Row.Meta):
        verbose_name = "connection"
        indexes = [cites_index()]


class Parthood(PlaceRow):
    record = models.ForeignKey(Place, models.CASCADE, related_name="parents")
    place = models.ForeignKey(
        Place, models.PROTECT, null=True, blank=True, related_name="+", verbose_name="part of"
    )
    uri = UriField(
        "outside place", blank=True, help_text="A link, if the parent is not one of ours."
    )
    label = models.CharField(blank=True, help_text="The name of an outside parent.")
    when = WhenField("dates")
    certainty = CertaintyField()
    citations = CitationsField()
    cites = CitesField()

    class Meta(Row.Meta):
        verbose_name = "parent"
        indexes = [cites_index()]


class Description(PlaceRow):
    record = models.ForeignKey(Place, models.CASCADE, related_name="descriptions")
    value = models.TextField("text")
    language = models.CharField(
        blank=True, validators=[validate_language_tag], help_text="A BCP 47 tag: en."
    )
    source = models.CharField(blank=True, help_text="A link, or a short citation.")

    class Meta(Row.Meta):
        verbose_name = "further description"


class Link(PlaceRow):
    class Type(models.TextChoices):
        EXACT_MATCH = "exact_match"
        CLOSE_MATCH = "close_match"
        PRIMARY_TOPIC_OF = "primary_topic_of"
        SUBJECT_OF = "subject_of"
        SEE_ALSO = "see_also"

    identity = ("type", "uri")

    record = models.ForeignKey(Place, models.CASCADE, related_name="links")
    type = models.CharField(choices=Type)
    uri = UriField("link")

    class Meta(Row.Meta):
        verbose_name = "related link"


class Depiction(PlaceRow):
    identity = ("uri",)

    record = models.ForeignKey(Place, models.CASCADE, related_name="depictions")
    uri = UriField("link to the image")
    title = models.CharField(blank=True)
    license = models.CharField("licence", blank=True, help_text="A link, or cc:by-sa/3.0/.")


class Photograph(BasePhotograph):
    record = models.ForeignKey(Place, models.CASCADE, related_name=PHOTOGRAPHS)
