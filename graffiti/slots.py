"""The places for a part in an item: the specification's 23, and two that Cadmus added."""

from typing import NamedTuple


class Slot(NamedTuple):
    name: str
    """The part's name in a document."""
    label: str
    group: str
    type_id: str
    role_id: str | None = None
    list_name: str = ""
    """For a part that is only a list: the member that holds it in Cadmus."""


_VEDPH, _VELA, _LAYER = "it.vedph.", "it.vedph.graffiti.", "it.vedph.token-text-layer"

SLOTS = (
    Slot("localization", "Localization", "Summary", _VELA + "localization"),
    Slot("support", "Support", "Summary", _VELA + "support"),
    Slot("frame", "Frame", "Summary", _VELA + "frame"),
    Slot("states", "States", "Summary", _VELA + "states", None, "states"),
    Slot("text_note", "Text note", "Summary", _VEDPH + "note", "text"),
    Slot("date_note", "Date note", "Summary", _VEDPH + "note", "date"),
    Slot("writing", "Writing", "Details", _VELA + "writing"),
    Slot("technique", "Technique", "Details", _VELA + "technique"),
    Slot("figurative", "Figurative part", "Details", _VELA + "figurative"),
    Slot("historical_date", "Historical date", "Details", _VEDPH + "historical-date"),
    Slot("functions", "Functions", "Details", _VEDPH + "categories", "functions"),
    Slot("themes", "Themes", "Details", _VEDPH + "categories", "themes"),
    Slot("topics", "Topics", "Details", _VEDPH + "categories", "topic"),
    Slot("features", "Features", "Details", _VEDPH + "categories", "feature"),
    Slot("text", "Text", "Text", _VEDPH + "token-text", "base-text"),
    Slot("comment_fragments", "Comment layer", "Text", _LAYER, "fr.it.vedph.comment", "fragments"),
    Slot(
        "chronology_fragments",
        "Chronology layer",
        "Text",
        _LAYER,
        "fr.it.vedph.chronology",
        "fragments",
    ),
    Slot(
        "ligature_fragments",
        "Ligature layer",
        "Text",
        _LAYER,
        "fr.it.vedph.epigraphy.ligatures",
        "fragments",
    ),
    Slot("comment", "Comment", "Comment", _VEDPH + "comment"),
    Slot("note", "Note", "Comment", _VEDPH + "note"),
    Slot("metadata", "Metadata", "Classification", _VEDPH + "metadata", None, "metadata"),
    Slot(
        "index_keywords",
        "Index keywords",
        "Classification",
        _VEDPH + "index-keywords",
        None,
        "keywords",
    ),
    Slot("bibliography", "Bibliography", "References", _VEDPH + "bibliography", None, "entries"),
    Slot("references", "References", "References", _VEDPH + "doc-references", None, "references"),
    Slot("external_ids", "External ids", "References", _VEDPH + "external-ids", None, "ids"),
)
