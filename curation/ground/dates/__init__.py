"""One historical date for every record, and its one parser.

`tokens` cuts a text up. `grammar`, `point_grammar` and `figures` find points in it, with the tables
of `words`. `points` gives each its `bounds`, and `parsing` makes a `value` of them.
"""

from curation.ground.dates.bounds import (
    MAX_YEAR,
    DateError,
    Years,
    first_day,
    format_year,
    in_words,
    is_after,
    is_bound,
    join_overlapping,
    last_day,
    year_of,
)
from curation.ground.dates.parsing import parse_date, parse_life, parse_span, stored_date
from curation.ground.dates.tokens import LONGEST_DATE
from curation.ground.dates.value import NO_DATE, HistoricalDate, Life, Span

__all__ = [
    "LONGEST_DATE",
    "MAX_YEAR",
    "NO_DATE",
    "DateError",
    "HistoricalDate",
    "Life",
    "Span",
    "Years",
    "first_day",
    "format_year",
    "in_words",
    "is_after",
    "is_bound",
    "join_overlapping",
    "last_day",
    "parse_date",
    "parse_life",
    "parse_span",
    "stored_date",
    "year_of",
]
