from functools import cached_property

from django.core.validators import RegexValidator
from django.db import models

from curation.ground.fields import KeyField, ListField
from curation.ground.validators import validate_language_tag, validate_uri
from curation.ground.wording import named, remembered, say

TERM_KEY_LENGTH = 200


class Vocabulary(models.Model):
    key = KeyField(primary_key=True, max_length=100)
    label = models.CharField(max_length=200)
    # The terms as they last came with the program, to tell an upgrade from an editor's work.
    shipped = models.JSONField(default=dict, editable=False)
    shipped_digest = models.CharField(max_length=64, blank=True, editable=False)

    class Meta:
        ordering = ("label",)
        verbose_name_plural = "vocabularies"

    def __str__(self) -> str:
        return named(self.label)


class Term(models.Model):
    vocabulary = models.ForeignKey(Vocabulary, models.PROTECT, related_name="terms", db_index=False)
    key = KeyField(
        max_length=TERM_KEY_LENGTH,
        validators=[
            RegexValidator(",", say("A comma separates keys in a list."), inverse_match=True)
        ],
        help_text="What spreadsheets and the API call this term. It cannot be changed later.",
    )
    label = models.CharField(max_length=300)
    local_label = models.CharField(
        max_length=300, blank=True, help_text="The label in the language of its source."
    )
    aliases = ListField(help_text="Other spellings that files may use, separated by commas.")
    parent = KeyField(
        max_length=TERM_KEY_LENGTH, blank=True, help_text="The key of the broader term."
    )
    inverse = KeyField(
        max_length=TERM_KEY_LENGTH,
        blank=True,
        help_text="For a relationship: its key as seen from the other side.",
    )
    uri = models.TextField(
        "URI",
        blank=True,
        validators=[validate_uri],
        help_text="The same concept elsewhere: aat:300008347, or a PeriodO address.",
    )
    start = models.IntegerField(
        "first year", null=True, blank=True, help_text="For a period. -330 is 330 BCE."
    )
    end = models.IntegerField("last year", null=True, blank=True)
    language_tag = models.CharField(
        max_length=50,
        blank=True,
        validators=[validate_language_tag],
        help_text="For a language whose key is not a BCP 47 tag: the tag to publish.",
    )
    deprecated = models.BooleanField(
        default=False, help_text="Records keep a deprecated term, but forms no longer offer it."
    )
    reviewed = models.BooleanField(
        default=True, help_text="Terms that an imported file brought with it start unreviewed."
    )

    class Meta:
        ordering = ("vocabulary_id", "key")
        constraints = (
            models.UniqueConstraint(fields=["vocabulary", "key"], name="term_key_unique"),
            models.CheckConstraint(
                condition=models.Q(start=None, end=None)
                | models.Q(start__isnull=False, end__isnull=False, start__lte=models.F("end")),
                name="term_years_in_order",
                violation_error_message="Give both years, the earlier one first, or neither.",
            ),
        )

    def __str__(self) -> str:
        if self.local_label and self.local_label != self.label:
            return remembered(f"{self.local_label} ({self.label})", {"it": self.local_label})
        return self.label

    @cached_property
    def shown_label(self) -> str:
        """The only local labels that we ship are VeLA's."""
        return remembered(self.label, {"it": self.local_label} if self.local_label else None)
