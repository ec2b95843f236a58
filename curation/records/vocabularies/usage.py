"""Which rows use a term. Records hold keys, so this does the work of a foreign key's PROTECT."""

from collections.abc import Iterator

from django.apps import apps
from django.db.models import QuerySet

from curation.ground.wording import tally
from curation.records.vocabularies.fields import HoldsTerms
from curation.records.vocabularies.models import Term


def rows_using(term: Term) -> Iterator[QuerySet]:
    """One query set for each field that draws on the term's vocabulary."""
    for model in apps.get_models():
        for field in model._meta.concrete_fields:
            if isinstance(field, HoldsTerms) and term.vocabulary_id in field.vocabularies:
                yield model._default_manager.filter(field.holding(term.vocabulary_id, [term.key]))


def describe_uses(term: Term) -> list[str]:
    """Phrases such as "12 names". Empty when the term can be deleted."""
    narrower = Term.objects.filter(vocabulary=term.vocabulary_id, parent=term.key)
    inverses = Term.objects.filter(vocabulary=term.vocabulary_id, inverse=term.key)
    phrases = []
    for rows in (*rows_using(term), narrower, inverses.exclude(pk=term.pk)):
        if count := rows.count():
            meta = rows.model._meta
            phrases.append(
                tally({meta.verbose_name if count == 1 else meta.verbose_name_plural: count})
            )
    return phrases
