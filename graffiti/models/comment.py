from django.db import models

from curation.records.documents.models import Part
from curation.records.vocabularies.fields import TermListField
from graffiti import nested
from graffiti.models.fields import LongTextField
from graffiti.models.item import part_of_graffito
from graffiti.nested import NestedListField


class NotePart(Part):
    starred = ("text",)

    text = LongTextField()
    tag = models.CharField(max_length=100, blank=True)

    class Meta(Part.Meta):
        abstract = True


class CommentFields(models.Model):
    """What a comment on the whole graffito shares with one on some of its words."""

    starred = ("text",)

    text = LongTextField(max_length=50_000)
    tag = models.CharField(max_length=50, blank=True)
    categories = TermListField("comment-categories")
    references = NestedListField(nested.REFERENCES)
    external_ids = NestedListField(nested.ASSERTED_IDS)
    links = NestedListField(nested.LINKS)
    keywords = NestedListField(nested.COMMENT_KEYWORDS)

    class Meta:
        abstract = True


class Comment(Part, CommentFields):
    record = part_of_graffito("comment")

    def __str__(self) -> str:
        return self.text


class Note(NotePart):
    record = part_of_graffito("note")
