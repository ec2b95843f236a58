"""The rules of people."""

from collections.abc import Iterator, Sequence

from curation.ground.dates import stored_date
from curation.ground.text import quoted, short_name
from curation.ground.wording import say
from curation.records.documents.changes import Change, Fault, Step
from curation.records.documents.record_types import RecordType
from curation.records.documents.shapes import Document
from curation.records.vocabularies.thesaurus import Thesaurus
from people.linked.restatements import standing_statements
from people.models import EVENT_ROLES, RELATIONSHIPS, Person
from people.names import ALTERNATE, NAME, name_key

SHORT_ID = "sctap:shortId"
SHORT_ID_RULE = say(
    "A short id has up to 100 letters, digits, hyphens and underscores, like Aquinas. It cannot be "
    "the name of a page, such as dump or add."
)
# These stand where a person's short id would, in the API and the admin.
_PAGES = ("dump", "add", "import", "export", "aggregate", "new-names")


def is_short_id(text: str) -> bool:
    is_word = text.replace("-", "").replace("_", "").isalnum()
    return is_word and len(text) <= 100 and text not in _PAGES


def inverse_role(role: str, thesaurus: Thesaurus) -> str:
    """From the other side, a role without an inverse says only that they are acquainted."""
    term = thesaurus.terms(RELATIONSHIPS).get(role)
    return term.inverse if term and term.inverse else "knows"


class PersonType(RecordType):
    kind = "person"
    model = Person
    jointly_checked = ("uri", "merged_into")
    shown_elsewhere = ("status", "uri")

    def roles(self, document: Document, through: str, key: str, thesaurus: Thesaurus) -> list[str]:
        if through in ("birth_place", "death_place"):
            return [say("Born here") if through == "birth_place" else say("Died here")]
        if through == "relationships":
            roles = [row["role"] for row in document[through] if row["person"] == key]
            return [thesaurus.label(RELATIONSHIPS, inverse_role(r, thesaurus)) for r in roles]
        active = thesaurus.with_narrower(EVENT_ROLES, "active")
        roles = [row["role"] for row in document[through] if row["place"] == key]
        return [
            say("Active here")
            if role in active
            else say("{label} here", label=thesaurus.label(EVENT_ROLES, role))
            for role in roles
        ]

    def settled(self, document: Document, before: Document | None, change: Change) -> Document:
        if before is None and change.wanted_id and change.key != change.wanted_id:
            # The short id that its source gave is taken, or will not do in a URL. It is kept.
            kept = {**document["statements"], SHORT_ID: change.wanted_id}
            document = {**document, "statements": kept}
        if before and document["statements"] and not change.literal:
            document = {**document, "statements": standing_statements(document, before)}
        names = [
            {**row, "unreviewed": False} if row["unreviewed"] and row["role"] != ALTERNATE else row
            for row in document["names"]
        ]
        return {**document, "names": list(_one_a_language(names)) if change.literal else names}

    def faults(self, key: str, document: Document) -> Iterator[Fault]:
        if not is_short_id(key):
            yield Fault(("id",), SHORT_ID_RULE)
        birth, death = document["birth"], document["death"]
        if stored_date(birth).is_after(stored_date(death)):
            message = say(
                "The death, {death}, comes before the birth, {birth}. Mend one of them.",
                death=death,
                birth=birth,
            )
            yield Fault(("death",), message)
        yield from _name_faults(document["names"])
        for index, row in enumerate(document["relationships"]):
            path = ("relationships", str(index), "person")
            if not (row["person"] or row["uri"] or row["label"]):
                yield Fault(path, say("Choose the other person, or give their link or their name."))
            elif row["person"] == key:
                yield Fault(path, say("A relationship is with somebody else."))

    def joint_faults(self, steps: Sequence[Step]) -> Iterator[tuple[Step, Fault]]:
        claims = [s for s in steps if s.document["uri"] and not s.document["merged_into"]]
        stored = Person.objects.filter(uri__in=[s.document["uri"] for s in claims], merged_into="")
        changing = {step.key for step in steps}
        holders = {uri: key for uri, key in stored.values_list("uri", "pk") if key not in changing}
        for step in claims:
            if (holder := holders.setdefault(step.document["uri"], step.key)) != step.key:
                message = say(
                    "This is the outside id of {holder}. Merge the two, or mend it.",
                    holder=quoted(holder),
                )
                yield step, Fault(("uri",), message)

    def _wanted_key(self, change: Change) -> str:
        # Short enough to take a number, should it be in use.
        if is_short_id(change.wanted_id) and len(change.wanted_id) <= 90:
            return change.wanted_id
        name = short_name(change.wanted_id or str((change.defaults | change.values).get("title")))
        return name if is_short_id(name) else f"person-{name}"


def _name_faults(names: list[Document]) -> Iterator[Fault]:
    seen: set[tuple[str, str]] = set()
    main: dict[str, str] = {}
    for index, row in enumerate(names):
        value, language = key = name_key(row)
        if key in seen:
            message = say(
                "{value} is there already in this language. Remove one of them.",
                value=quoted(value),
            )
            yield Fault(("names", str(index), "value"), message)
        elif row["role"] == NAME and main.setdefault(language, value) != value:
            message = say(
                "{main} is the name in this language. Make one of them an alternate name or a "
                "variation.",
                main=quoted(main[language]),
            )
            yield Fault(("names", str(index), "role"), message)
        seen.add(key)


def _one_a_language(names: list[Document]) -> Iterator[Document]:
    """When two people become one, the first name in each language stays the name."""
    seen: set[tuple[str, str]] = set()
    named: set[str] = set()
    for row in names:
        if (key := name_key(row)) not in seen:
            is_second = row["role"] == NAME and key[1] in named
            yield {**row, "role": ALTERNATE} if is_second else row
            seen.add(key)
            named.update([key[1]] if row["role"] == NAME else [])
