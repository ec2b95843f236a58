"""Statements that repeat a field in a graph's own form, and so must go when its value does.

A description is kept with its language, and a term under the URI that the graph spelt it by.
"""

from curation.records.documents.shapes import Document
from curation.records.vocabularies.thesaurus import Thesaurus
from people.linked.nodes import listed, local_name, text_of
from people.models import CLERICAL_STATUSES, GENDERS, PERSON_TYPES

_FIELDS = {
    "dc:description": ("description", ""),
    "schema:description": ("description", ""),
    "foaf:gender": ("gender", GENDERS),
    "sctap:personType": ("person_types", PERSON_TYPES),
    "sctap:clericalStatus": ("clerical_statuses", CLERICAL_STATUSES),
    "sctap:hasAffiliation": ("clerical_statuses", CLERICAL_STATUSES),
}
"""By property: the field that it fills, and the vocabulary of that field."""


def standing_statements(person: Document, before: Document) -> Document:
    """The person's statements, less those that repeat a value which was removed since `before`."""
    statements, thesaurus = dict(person["statements"]), Thesaurus()
    for key in statements.keys() & _FIELDS.keys():
        field, vocabulary = _FIELDS[key]
        if removed := set(listed(before[field])).difference(listed(person[field]), [""]):
            given = listed(statements[key])
            rest = [v for v in given if _meaning(text_of(v), vocabulary, thesaurus) not in removed]
            if rest != given:
                statements[key] = rest
    return {key: value for key, value in statements.items() if value != []}


def _meaning(text: str, vocabulary: str, thesaurus: Thesaurus) -> str | None:
    return thesaurus.find(vocabulary, local_name(text)) if vocabulary else text
