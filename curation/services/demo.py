"""The demo records that each app supplies."""

from collections.abc import Callable, Iterable

from curation.records.documents.changes import Change
from curation.records.models import Changeset, Channel
from curation.records.writing.apply import apply
from curation.records.writing.report import Report
from curation.records.writing.submission import Intent

Supplier = Callable[[], Iterable[Change]]
_suppliers: list[Supplier] = []
_photographers: list[Supplier] = []


def register_demo(supplier: Supplier, *, photographs: Supplier | None = None) -> None:
    """`photographs` stores images, and gives the changes that add them to the records."""
    _suppliers.append(supplier)
    _photographers.extend(filter(None, [photographs]))


def demo_changes() -> Iterable[Change]:
    return (change for supplier in _suppliers for change in supplier())


def load_demo(*, photographs: bool = False) -> Report | None:
    """Loads them all as one changeset, which can be undone. None unless the database is empty."""
    if Changeset.objects.exists():
        return None
    pictured = [change for take in _photographers if photographs for change in take()]
    return apply(
        [*demo_changes(), *pictured], Intent(channel=Channel.IMPORT, comment="Demo records")
    )
