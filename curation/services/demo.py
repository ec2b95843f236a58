"""The demo records that each app supplies."""

from collections.abc import Callable, Iterable

from curation.records.documents.changes import Change
from curation.records.models import Changeset, Channel
from curation.records.writing.apply import apply
from curation.records.writing.report import Report
from curation.records.writing.submission import Intent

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
