from typing import Any

from django.contrib.postgres.indexes import GinIndex, GistIndex
from django.db import models
from django.db.models.expressions import RawSQL

from curation.ground.fields import KeyField, ListField
from curation.records.documents.models import Status
from curation.records.models import Changeset

# The first of the folded names is the title. An index entry has a size limit.
_FOLDED_TITLE = "left(replace(split_part(search, '|', 2), ' ', ''), 100) COLLATE \"C\""
ALPHABETICAL = (
    RawSQL(f"{_FOLDED_TITLE} < 'a'", [], output_field=models.BooleanField()),
    RawSQL(_FOLDED_TITLE, [], output_field=models.TextField()),
)
"""To order listings by: letter by letter, with figures last."""


class PostgresField(models.Field):
    """A column of a PostgreSQL type that only SQL looks into."""

    def __init__(self, type_name: str, *args: Any, **kwargs: Any) -> None:
        self.type_name = type_name
        super().__init__(*args, **kwargs)

    def deconstruct(self) -> Any:
        name, path, args, kwargs = super().deconstruct()
        return name, path, [self.type_name, *args], kwargs

    def db_type(self, connection: Any) -> str:
        return self.type_name


class Listing(models.Model):
    """One place, person or graffito with all that it owns, ready to be found and sent.

    Wholly derived from the records. Only `draft_search` and `draft_names` draw on the drafts of a
    published one.
    """

    pk = models.CompositePrimaryKey("kind", "key")
    kind = KeyField()
    key = KeyField()
    status = models.CharField(choices=Status)
    was_public = models.BooleanField()
    merged_into = KeyField(blank=True)
    title = models.TextField()
    summary = models.TextField(blank=True)
    modified = models.DateTimeField(help_text="When what the public sees last changed.")
    search = models.TextField(help_text="Folded names, each between two bars.")
    draft_search = models.TextField(blank=True)
    names = ListField(help_text="Those of `search`, as they are written.")
    draft_names = ListField()
    texts = models.TextField(blank=True, help_text="Its descriptions.")
    words = PostgresField("tsvector", default="")
    """Those of `texts`, folded."""
    facets = ListField(help_text='Values to filter by, such as "type:settlement".')
    years = PostgresField("int4multirange", null=True)
    extent = PostgresField("box", null=True)
    boxes = PostgresField("box[]", null=True)
    longitude = models.FloatField(null=True)
    latitude = models.FloatField(null=True)
    digest = models.CharField(blank=True)
    json = models.TextField(blank=True)

    class Meta:
        default_permissions = ()
        indexes = (
            GinIndex(fields=["search"], opclasses=["gin_trgm_ops"], name="listing_search"),
            GinIndex(
                fields=["draft_search"],
                opclasses=["gin_trgm_ops"],
                condition=~models.Q(draft_search=""),
                name="listing_draft_search",
            ),
            GinIndex(fields=["words"], name="listing_words"),
            GinIndex(fields=["facets"], name="listing_facets"),
            GistIndex(
                fields=["extent"],
                include=["key"],
                condition=models.Q(extent__isnull=False),
                name="listing_extent",
            ),
            models.Index(fields=["modified"], name="listing_modified"),
            models.Index(
                *ALPHABETICAL,
                "kind",
                "key",
                condition=models.Q(status=Status.PUBLISHED.value),
                name="listing_alphabetical",
            ),
        )

    def __str__(self) -> str:
        return self.title


class FacetCount(models.Model):
    """How many published listings have one value of a facet."""

    pk = models.CompositePrimaryKey("name", "kind", "value")
    name = KeyField()
    kind = KeyField()
    value = KeyField(blank=True)
    number = models.BigIntegerField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.kind} {self.name}:{self.value}: {self.number}"


class KindTotals(models.Model):
    """How many listings of a kind are published, and how their points lie."""

    kind = KeyField(primary_key=True)
    total = models.BigIntegerField(default=0)
    located = models.BigIntegerField(default=0)
    longitudes = models.FloatField(default=0)
    latitudes = models.FloatField(default=0)
    squared_longitudes = models.FloatField(default=0)
    squared_latitudes = models.FloatField(default=0)
    # These four only widen, until the whole kind is rendered again.
    west = models.FloatField(default=180)
    south = models.FloatField(default=90)
    east = models.FloatField(default=-180)
    north = models.FloatField(default=-90)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.kind}: {self.total}"


class PublishedChange(models.Model):
    """The feed for harvesters. Rows are added under a lock, so ids follow the order of commits."""

    class Action(models.TextChoices):
        CREATED = "created"
        UPDATED = "updated"
        WITHDRAWN = "withdrawn"
        MERGED = "merged"

    time = models.DateTimeField()
    changeset = models.ForeignKey(
        Changeset, models.PROTECT, null=True, related_name="+", db_index=False, db_constraint=False
    )
    kind = KeyField()
    key = KeyField()
    action = models.CharField(choices=Action)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.kind} {self.key} {self.action}"


class OutdatedKind(models.Model):
    """A migration adds one when a release renders a type differently. See `republish_outdated`."""

    kind = KeyField(primary_key=True)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.kind
