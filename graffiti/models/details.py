from django.db import models

from curation.records.documents.models import Part
from curation.records.vocabularies.fields import TermField, TermListField
from graffiti import nested
from graffiti.models.fields import HistoricalDateField, LongTextField
from graffiti.models.item import part_of_graffito
from graffiti.nested import NestedListField


class Writing(Part):
    starred = ("system", "languages", "script", "casing")

    record = part_of_graffito("writing")
    system = TermField(
        "grf-writing-systems",
        "writing system",
        blank=True,
        help_text="The alphabet, whatever the language: Greek may be written in Latin letters.",
    )
    languages = TermListField("grf-writing-languages")
    script = TermField("grf-writing-scripts", blank=True)
    further_scripts = TermListField("grf-writing-scripts")
    casing = TermField("grf-writing-casing", blank=True)
    script_features = TermListField("grf-writing-script-features")
    letter_features = TermListField("grf-writing-letter-features")
    counts = NestedListField(nested.COUNTS)
    has_ruling = models.BooleanField(default=False, blank=True)
    ruling = LongTextField(max_length=5000)
    has_rubrics = models.BooleanField(default=False, blank=True)
    rubrics = LongTextField(max_length=5000)
    has_prose = models.BooleanField(default=False, blank=True)
    has_poetry = models.BooleanField(default=False, blank=True)
    metres = TermListField("grf-writing-metres")


class Technique(Part):
    starred = ("techniques", "tools")

    record = part_of_graffito("technique")
    techniques = TermListField("grf-techniques")
    tools = TermListField("grf-tools")
    note = LongTextField(max_length=5000)


class Figurative(Part):
    record = part_of_graffito("figurative")
    types = TermListField("grf-figurative-types")
    description = LongTextField(max_length=5000)

    class Meta(Part.Meta):
        verbose_name = "figurative part"


class Dating(Part):
    record = part_of_graffito("historical_date")
    date = HistoricalDateField(blank=True)
    references = NestedListField(nested.REFERENCES)

    class Meta(Part.Meta):
        verbose_name = "historical date"


class Functions(Part):
    record = part_of_graffito("functions")
    categories = TermListField("categories_functions")

    class Meta(Part.Meta):
        verbose_name = "list of functions"


class Themes(Part):
    record = part_of_graffito("themes")
    categories = TermListField("categories_themes")

    class Meta(Part.Meta):
        verbose_name = "list of themes"


class Topics(Part):
    """Cadmus has had this one list in place of functions and themes since January 2024."""

    record = part_of_graffito("topics")
    categories = TermListField("categories_topic")

    class Meta(Part.Meta):
        verbose_name = "list of topics"


class Features(Part):
    record = part_of_graffito("features")
    categories = TermListField("categories_feature")

    class Meta(Part.Meta):
        verbose_name = "list of features"
