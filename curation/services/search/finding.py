"""Answers a question: with its best few records, or as a filter and an order for a longer list."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.db.models import BooleanField, IntegerField, Q
from django.db.models.expressions import RawSQL

from curation.ground.database import sql
from curation.services.search import conditions
from curation.services.search.conditions import Sql, Tier, all_of, any_of, composed
from curation.services.search.hits import Hit, Row, hit_from
from curation.services.search.near_spellings import Near, near_spellings
from curation.services.search.questions import Question

Key = tuple[str, str]

# So few letters begin enough names to fill a list, and are inside very many more.
_FEW_LETTERS = 4
_COLUMNS = ", ".join(Row._fields[:-2])


@dataclass(frozen=True)
class Search:
    """All the answers to a question. Its condition and its rank are on the listing."""

    question: Question
    near: tuple[Near, ...] = ()

    @classmethod
    def of(cls, question: Question) -> "Search":
        return cls(question, near_spellings(question) if question.is_answerable else ())

    @property
    def condition(self) -> Q:
        found = all_of([conditions.in_scope(self.question), self.found()])
        return Q(RawSQL(found.text, found.parameters, output_field=BooleanField()))

    @property
    def rank(self) -> RawSQL:
        rank = self._rank()
        return RawSQL(rank.text, rank.parameters, output_field=IntegerField())

    def hits_by_key(self, keys: Iterable[Key]) -> dict[Key, Hit]:
        """How these records, which the condition has let through, were found."""
        chosen = list(keys)
        rows = self.rows(conditions.with_keys(chosen), len(chosen), 0) if chosen else []
        return {(hit.kind, hit.key): hit for hit in self.hits(rows)}

    def found(self) -> Sql:
        if not self.question.is_answerable:
            return conditions.NOTHING
        return any_of([conditions.worded(self.question), conditions.with_keys(self._near_names())])

    def _near_names(self) -> dict[Key, str]:
        return {(near.kind, near.key): near.name for near in self.near}

    def _rank(self) -> Sql:
        return conditions.rank(self.question, list(self._near_names()))

    def rows(self, condition: Sql, limit: int, offset: int) -> list[Row]:
        names = "names || draft_names" if self.question.drafts else "names"
        query = composed(
            f"SELECT {_COLUMNS}, {names}, {{}} AS rank FROM publishing_listing WHERE {{}} AND {{}}"
            f" ORDER BY rank, title, kind, key LIMIT {limit:d} OFFSET {offset:d}",
            self._rank(),
            conditions.in_scope(self.question),
            condition,
        )
        return [Row(*row) for row in sql.fetch(*query)]

    def hits(self, rows: Iterable[Row]) -> list[Hit]:
        near = self._near_names()
        return [hit_from(row, self.question, near.get((row.kind, row.key), "")) for row in rows]


def best(question: Question, limit: int, offset: int = 0, *, typing: bool = False) -> list[Hit]:
    """One page of the answers. It looks no further than it must to fill that page.

    With `typing`, it looks no further than names as long as any has words that begin so.
    """
    if not question.is_answerable:
        return []
    literal = Search(question)
    if len(question.folded) <= _FEW_LETTERS:
        rows = literal.rows(conditions.starting(question), limit, offset)
        if len(rows) == limit and Tier.of(rows[-1].rank) <= Tier.NAME_START:
            return literal.hits(rows)
    named = conditions.named(question)
    rows = literal.rows(named, limit, offset)
    if len(rows) == limit:
        return literal.hits(rows)
    if typing:
        first = literal.rows(named, 1, 0) if offset else rows
        if first and Tier.of(first[0].rank) <= Tier.WORDS:
            return literal.hits(rows)
    whole = Search.of(question)
    return whole.hits(whole.rows(whole.found(), limit, offset))
