"""IMMAGINE, the column in which a survey may name each graffito's photographs."""

from collections.abc import Iterable

from django.db.models.fields.json import KeyTextTransform

from curation.records.documents.changes import Change
from graffiti.formats.vela.cells import is_unknown
from graffiti.formats.vela.edits import RowEdit
from graffiti.models import Graffito

IMAGE = "IMMAGINE"


def named_images(changes: Iterable[Change]) -> Iterable[tuple[str, str]]:
    """Each graffito's cell: as this import gives it, or else as it is stored."""
    stored = Graffito.objects.filter(sheet_cells__has_key=IMAGE)
    cells = dict(stored.values_list("pk", KeyTextTransform(IMAGE, "sheet_cells")))
    for change in changes:
        if isinstance(change.edit, RowEdit) and IMAGE in change.edit.row:
            cells[change.key] = change.edit.row[IMAGE]
    return [(key, cell) for key, cell in cells.items() if not is_unknown(cell)]
