"""From text to a date, a span or a life. A text is read whole, or refused with a DateError."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import lru_cache

from curation.ground.dates import words
from curation.ground.dates.bounds import (
    MONTH_NAMES,
    DateError,
    first_day,
    is_after,
    is_bound,
    last_day,
)
from curation.ground.dates.grammar import Grammar, Phrase, Side, Term
from curation.ground.dates.points import completed
from curation.ground.dates.tokens import LONGEST_DATE, Tokens
from curation.ground.dates.value import NO_DATE, HistoricalDate, Life, Span, covering
from curation.ground.dates.words import Era, Unit
from curation.ground.text import quoted
from curation.ground.wording import say

EXAMPLES = say('1135-03-30, "c. 1215", "before 1685", "13th century" or "320 BCE"')
# The words of a plain date, which pages say again in English. Single letters are of B.C. or a time.
_PLAIN_WORDS = {
    *(name[:length].lower() for name in MONTH_NAMES for length in range(3, 10)),
    *("of", "st", "nd", "rd", "th", "bc", "bce", "ad", "ce", "b", "c", "e", "d", "t", "z"),
}
_TWO_LIVES = re.compile(r"\b([1-9]\d{1,3})([-–])(\d{3,4})/(\d{3,4})[-–](\d{4})\b", re.ASCII)


@lru_cache(maxsize=8192)
def parse_date(text: str) -> HistoricalDate:
    """What someone typed. "Unknown" and the like give a date that is false."""
    if is_bound(text):
        return HistoricalDate(text, text)
    with _refusing(text):
        tokens = _tokens(text)
        if not (phrase := _whole_phrase(tokens)):
            return NO_DATE
        date = _date(tokens, phrase)
    if date.typed and _standard(date.typed):
        # 1111/1699, which once stored would be a range.
        return date.worded(f"{Era.HIJRI} {date.typed}")
    return date


@lru_cache(maxsize=8192)
def stored_date(text: str) -> HistoricalDate:
    """The `text` of a date. In the standard spelling, a slash always makes a range."""
    return _standard(text) or parse_date(text)


@lru_cache(maxsize=4096)
def parse_span(text: str) -> Span:
    """ "c. 1200 to 15th century", "from 1700". One date is both its start and its end."""
    with _refusing(text):
        tokens = _tokens(text)
        if not (phrase := _whole_phrase(tokens)):
            return Span(NO_DATE, NO_DATE)
        ends = [_date(tokens, phrase)] if phrase.gloss else _ends(tokens, phrase)
        return Span(ends[0], ends[-1], tokens.text if any(end.typed for end in ends) else "")


@lru_cache(maxsize=4096)
def parse_life(text: str) -> Life:
    """A life in one cell: "c.1630–1665", "b. 1930", "fl. 1787–1808", "13th century"."""
    with _refusing(text):
        tokens = _tokens(text)
        if tokens[0] == "(" and tokens[len(tokens) - 1] == ")" and "(" not in tokens.text[1:]:
            tokens = _tokens(tokens.source(1, len(tokens) - 1))
        grammar = Grammar(tokens)
        for end, events in grammar.events(0):
            if end == len(tokens):
                return Life(**{name: _event(tokens, phrase) for name, phrase in events.items()})
        # Name authorities write "-1204" for a death.
        if re.fullmatch(r"[-–]\s*[12]\d{3}\W*", tokens.text):
            return Life(death=parse_date(tokens.source(1, len(tokens))))
        if not (phrase := _whole_phrase(tokens)):
            return Life()
        ends = _ends(tokens, phrase)
        if all(point.unit == Unit.CENTURY for end in ends for point in end.points) and all(ends):
            return Life(active=_date(tokens, phrase))
        if len(ends) == 1 or phrase.gloss:
            raise DateError(
                say('it does not say what happened then. Put "b.", "d." or "fl." before it')
            )
        return Life(*(_standing_alone(end) for end in ends))


@contextmanager
def _refusing(text: str) -> Iterator[None]:
    try:
        yield
    except DateError as error:
        raise DateError(
            say("{text} is not a date: {error}.", text=quoted(text.strip()), error=error)
        ) from None


def _standard(text: str) -> HistoricalDate | None:
    earliest, slash, latest = text.partition("/")
    sides = [side or None for side in (earliest, latest if slash else earliest)]
    is_standard = any(sides) and all(is_bound(side) for side in sides if side)
    return HistoricalDate(sides[0], sides[1]) if is_standard and not is_after(*sides) else None


def _tokens(text: str) -> Tokens:
    if len(text) <= LONGEST_DATE:
        text = " ".join(unicodedata.normalize("NFC", text).split())
        # Both Hijri years, then both of the common era: 520-595/1126-1198.
        text = _TWO_LIVES.sub(r"\1/\4\2\3/\5", text)
    return Tokens(text)


def _whole_phrase(tokens: Tokens) -> Phrase | None:
    """None if the text says that there is no date."""
    size, is_bracketed = len(tokens), tokens[0] in ("[", "(")
    unknown = tokens.phrases(int(is_bracketed), words.UNKNOWN)
    if not tokens.text or any(end + is_bracketed == size for end, _ in unknown):
        return None
    begun = []
    for end, phrase in Grammar(tokens).phrase(0):
        if end == size:
            return phrase
        begun.append((end, phrase))
    advice = say("Write it like {examples}", examples=EXAMPLES)
    for end, phrase in sorted(begun, key=lambda found: -found[0]):
        try:
            understood = say(
                "{source} is read as {reading}",
                source=quoted(tokens.source(0, end)),
                reading=_date(tokens, phrase).reading,
            )
        except DateError:
            continue
        raise DateError(
            say(
                "{understood}, but {source} is not read. {advice}",
                understood=understood,
                source=quoted(tokens.source(end, size)),
                advice=advice,
            )
        )
    raise DateError(say("it is not understood. {advice}", advice=advice))


def _date(tokens: Tokens, phrase: Phrase) -> HistoricalDate:
    """A phrase as one date, somewhere within all that it names."""
    if phrase.is_dangling:
        raise DateError(say('its dash has a date on one side only. Write "before" or "after"'))
    ends = _ends(tokens, phrase)
    date = ends[0] if len(ends) == 1 else _joined(ends[0], ends[1])
    if phrase.gloss:
        date = _glossed(date, _date(tokens, phrase.gloss))
    is_plain = len(ends) == 1 and not (date.typed or phrase.gloss or tokens[0] in ("[", "("))
    return date.worded("" if is_plain else tokens.text)


def _ends(tokens: Tokens, phrase: Phrase) -> list[HistoricalDate]:
    """A date for each side, with its own words."""
    sides = [_without_equivalent(side) for side in phrase.sides]
    points = iter(completed([term.point for side in sides for term in side.terms]))
    ends = []
    for side in sides:
        terms = [replace(term, point=next(points)) for term in side.terms]
        date = _covering(terms, side.joint) if terms else NO_DATE
        ends.append(
            date
            if _is_plain(tokens, side, terms)
            else date.worded(tokens.source(side.start, side.end))
        )
    if ends[0].is_after(ends[-1]):
        raise _backwards()
    return ends


def _is_plain(tokens: Tokens, side: Side, terms: Sequence[Term]) -> bool:
    said = [tokens[at] for at in range(side.start, side.end) if tokens[at].isalpha()]
    return (
        side.joint in ("", "/")
        and all(term.point.is_plain and not term.hedges for term in terms)
        and not any(term.limit and not side.joint for term in terms)
        and _PLAIN_WORDS.issuperset(word for word in said if word != "a" or "d" not in said)
    )


def _without_equivalent(side: Side) -> Side:
    """Of one date in two calendars, as "AH 595/1198", the one of the common era."""
    if side.joint != "/" or sorted(t.point.is_foreign for t in side.terms) != [False, True]:
        return side
    common, foreign = sorted(side.terms, key=lambda term: term.point.is_foreign)
    try:
        _glossed(_covering([foreign], ""), _covering([common], ""))
    except DateError:
        first, last = (term.point.number or 0 for term in side.terms)
        if common.point.era is None and (last < 100 or 0 < last - first < 100):
            return side  # AH 595/6.
        raise
    point = replace(common.point, era=common.point.era or Era.CE, is_worded=True)
    term = Term(point, common.limit or foreign.limit, common.hedges | foreign.hedges)
    return replace(side, terms=(term,), joint="")


def _covering(terms: Sequence[Term], joint: str) -> HistoricalDate:
    bounds = [term.point.bounds() for term in terms]
    if joint != "or" and is_after(bounds[0][0], bounds[-1][1]):
        raise _backwards()
    limits = [term.limit for term in terms if term.limit]
    if limits == [words.AFTER, words.BEFORE] and joint != "or":
        limits = []
    if words.BEFORE in limits and words.AFTER in limits:
        raise DateError(say("it has neither an earliest nor a latest date"))
    if joint == "or":
        earliest, latest = (
            min((b[0] for b in bounds), key=first_day),
            max((b[1] for b in bounds), key=last_day),
        )
    else:
        earliest, latest = bounds[0][0], bounds[-1][1]
    return HistoricalDate(
        None if words.BEFORE in limits else earliest,
        None if words.AFTER in limits else latest,
        any(term.hedges & words.APPROXIMATE for term in terms),
        any(term.hedges & words.UNCERTAIN for term in terms),
        warning=next((term.point.warning for term in terms if term.point.warning), ""),
        points=tuple(term.point for term in terms),
    )


def _joined(first: HistoricalDate, last: HistoricalDate) -> HistoricalDate:
    # "After 1200-1210" is open, but "after 1200 - before 1210" is not.
    is_open = first and not first.latest and last.earliest
    latest = None if is_open else last.latest
    if not (first.earliest or latest):
        raise DateError(say("it has neither an earliest nor a latest date"))
    return replace(covering([first, last]), earliest=first.earliest, latest=latest)


def _glossed(date: HistoricalDate, gloss: HistoricalDate) -> HistoricalDate:
    """ "AH 595 (1198)" is 1198, and "1220 (between 1214 and 1225)" is that range."""
    foreign = [any(point.is_foreign for point in one.points) for one in (date, gloss)]
    if any(foreign):
        (first, last), (start, end) = date.years, gloss.years
        agree = all(a is None or b is None or a <= b for a, b in ((first, end), (start, last)))
    else:
        agree = date.holds(gloss) or gloss.holds(date)
    if not agree:
        raise DateError(
            say(
                "{reading} and {reading2} are not the same time",
                reading=date.reading,
                reading2=gloss.reading,
            )
        )
    kept = date if foreign == [False, True] else gloss
    return replace(
        covering([date, gloss]), earliest=kept.earliest, latest=kept.latest, points=kept.points
    )


def _event(tokens: Tokens, phrase: Phrase) -> HistoricalDate:
    sides = [side for side in phrase.sides if side.terms]
    return _standing_alone(
        _date(tokens, phrase).worded(tokens.source(sides[0].start, sides[-1].end))
    )


def _standing_alone(date: HistoricalDate) -> HistoricalDate:
    """With words that mean it without their neighbours, which the "63" of "1756-63" does not."""
    with suppress(DateError):
        if date.typed and (alone := parse_date(date.typed)) == date:
            return alone
    return date.worded("")


def _backwards() -> DateError:
    return DateError(say("it ends before it begins. Put the earlier date first"))
