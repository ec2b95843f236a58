"""What an app tells the data quality page to look for."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from django.db.models import Q, QuerySet

from curation.records.documents.models import Status
from curation.services.publishing.models import Listing


@dataclass(frozen=True)
class Check:
    kind: str
    key: str
    """Its value in the address of the filtered list."""
    label: str
    advice: str
    condition: Callable[[], Q]
    """On the record's model. It must not join a list, which would count a record twice."""

    def failing(self, records: QuerySet) -> QuerySet:
        """The page's count and the list's filter both come from here, so they cannot disagree."""
        return records.filter(self.condition()).exclude(status=Status.WITHDRAWN)


def listed(kind: str, condition: Q) -> Q:
    """The records whose listing meets this condition."""
    return Q(pk__in=Listing.objects.filter(condition, kind=kind).values("key"))


_registry: dict[str, dict[str, Check]] = {}


def register_checks(checks: Iterable[Check]) -> None:
    for check in checks:
        _registry.setdefault(check.kind, {})[check.key] = check


def checks_of(kind: str) -> dict[str, Check]:
    return _registry.get(kind, {})


def all_checks() -> list[Check]:
    return [check for checks in _registry.values() for check in checks.values()]
