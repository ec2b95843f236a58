"""Looking terms up by key, label or alias."""

from dataclasses import dataclass

from curation.ground.text import fold, quoted, suggestion
from curation.ground.wording import altered, named, say
from curation.records.vocabularies.models import TERM_KEY_LENGTH, Term, Vocabulary


@dataclass(frozen=True, slots=True)
class NewTerm:
    """A term that a file uses and its vocabulary lacks. It is stored as unreviewed."""

    vocabulary: str
    key: str
    label: str
    uri: str = ""

    @classmethod
    def called(cls, vocabulary: str, text: str, uri: str = "") -> "NewTerm":
        key = " ".join(text.replace(",", " ").split())[:TERM_KEY_LENGTH].strip()
        return cls(vocabulary, key or "unnamed", text[:300], uri)


class Thesaurus:
    """The vocabularies as one operation sees them. Each is read once, when first needed."""

    def __init__(self) -> None:
        self._terms: dict[str, dict[str, Term]] = {}
        self._spellings: dict[str, dict[str, str]] = {}
        self._unknown: dict[tuple[str, str], str] = {}

    def terms(self, vocabulary: str) -> dict[str, Term]:
        if vocabulary not in self._terms:
            found = Term.objects.filter(vocabulary=vocabulary)
            self._terms[vocabulary] = {term.key: term for term in found}
        return self._terms[vocabulary]

    def label(self, vocabulary: str, key: str) -> str:
        """Old revisions may hold a term that has since been deleted; its key stands in."""
        term = self.terms(vocabulary).get(key)
        return term.shown_label if term else key

    def find(self, vocabulary: str, text: str) -> str | None:
        """The key of the term that is spelled so, whatever the case and accents."""
        if text in self.terms(vocabulary):
            return text
        spellings = self._spellings_of(vocabulary)
        return spellings.get(text.casefold()) or spellings.get(fold(text))

    def with_narrower(self, vocabulary: str, key: str) -> list[str]:
        """A key and the keys of all the terms beneath it."""
        found = [key]
        for broader in found:
            terms = self.terms(vocabulary).values()
            found += [t.key for t in terms if t.parent == broader and t.key not in found]
        return found

    def explain_unknown(self, vocabulary: str, text: str) -> str:
        if (vocabulary, text) not in self._unknown:
            name = Vocabulary.objects.filter(key=vocabulary).values_list("label", flat=True).first()
            advice = suggestion(text, self.terms(vocabulary))
            terms = altered(named(name or vocabulary), str.lower)
            self._unknown[vocabulary, text] = say(
                "{text} is not among the {terms}.", text=quoted(text), terms=terms
            ) + (advice or say(" Use a listed term, or add this one under Vocabularies."))
        return self._unknown[vocabulary, text]

    def _spellings_of(self, vocabulary: str) -> dict[str, str]:
        if vocabulary not in self._spellings:
            # Later entries win: a key over a label over an alias, a current term over an old one.
            terms = sorted(self.terms(vocabulary).values(), key=lambda t: (not t.deprecated, -t.pk))
            pairs = [(alias, t.key) for t in terms for alias in t.aliases]
            pairs += [(label, t.key) for t in terms for label in (t.label, t.local_label)]
            pairs += [(t.key, t.key) for t in terms]
            spellings = {fold(text): key for text, key in pairs}
            spellings |= {text.casefold(): key for text, key in pairs}
            spellings.pop("", None)
            self._spellings[vocabulary] = spellings
        return self._spellings[vocabulary]
