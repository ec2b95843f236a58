"""The demo records that each app supplies."""

from collections.abc import Callable, Iterable

from curation.history.apply import apply
from curation.history.changes import Change
from curation.history.models import Changeset, Channel
from curation.history.report import Report
from curation.history.submission import Intent

_suppliers: list[Callable[[], Iterable[Change]]] = []


def register_demo(supplier: Callable[[], Iterable[Change]]) -> None:
    _suppliers.append(supplier)


def demo_changes() -> Iterable[Change]:
    return (change for supplier in _suppliers for change in supplier())


def load_demo() -> Report | None:
    """Loads them all as one changeset, which can be undone. None unless the database is empty."""
    if Changeset.objects.exists():
        return None
    return apply(demo_changes(), Intent(channel=Channel.IMPORT, comment="Demo records"))
