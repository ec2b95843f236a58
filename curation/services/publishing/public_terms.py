"""Which terms the public may see: an unreviewed one may have come in with a draft."""

from curation.records.documents.models import Record, Status
from curation.records.documents.record_types import type_of
from curation.records.vocabularies.models import Term
from curation.records.vocabularies.usage import rows_using


def public_terms(vocabulary: str) -> list[Term]:
    return [term for term in Term.objects.filter(vocabulary=vocabulary) if is_public(term)]


def is_public(term: Term) -> bool:
    if term.reviewed:
        return True
    for rows in rows_using(term):
        statuses = ["status"] if issubclass(rows.model, Record) else ["record__status"]
        if issubclass(rows.model, Record) and (owner := type_of(rows.model).owner_field):
            statuses.append(f"{owner}__status")
        if rows.filter(**dict.fromkeys(statuses, Status.PUBLISHED)).exists():
            return True
    return False
