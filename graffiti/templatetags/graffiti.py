from typing import Any

from django import template

from curation.faces.photographs.gallery import gallery
from curation.records.documents.shapes import Document, Snapshot
from graffiti.formats.vela.columns import MAPPING_OF
from graffiti.text.layers import LAYERS, is_lost

register = template.Library()


@register.filter
def flagged_fragments(document: Document) -> list[tuple[str, str]]:
    """The layer and the words of each fragment whose words have left the text."""
    return [
        (name, f["words"]) for layer, name in LAYERS.items() for f in document[layer] if is_lost(f)
    ]


@register.filter
def unmodelled_cells(document: Document) -> list[tuple[str, str]]:
    """The spreadsheet's cells that no part shows."""
    return sorted(pair for pair in document["sheet_cells"].items() if pair[0] not in MAPPING_OF)


@register.filter
def editors_gallery(record: Snapshot | None) -> dict[str, Any] | None:
    return gallery("graffito", record.key, record.document, drafts=True) if record else None
