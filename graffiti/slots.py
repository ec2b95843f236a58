"""The places for a part in an item: the specification's 23, and two that Cadmus added."""

from typing import NamedTuple

from curation.ground.wording import say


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
    Slot("localization", say("Localization"), say("Summary"), _VELA + "localization"),
    Slot("support", say("Support"), say("Summary"), _VELA + "support"),
    Slot("frame", say("Frame"), say("Summary"), _VELA + "frame"),
    Slot("states", say("States"), say("Summary"), _VELA + "states", None, "states"),
    Slot("text_note", say("Text note"), say("Summary"), _VEDPH + "note", "text"),
    Slot("date_note", say("Date note"), say("Summary"), _VEDPH + "note", "date"),
    Slot("writing", say("Writing"), say("Details"), _VELA + "writing"),
    Slot("technique", say("Technique"), say("Details"), _VELA + "technique"),
    Slot("figurative", say("Figurative part"), say("Details"), _VELA + "figurative"),
    Slot("historical_date", say("Historical date"), say("Details"), _VEDPH + "historical-date"),
    Slot("functions", say("Functions"), say("Details"), _VEDPH + "categories", "functions"),
    Slot("themes", say("Themes"), say("Details"), _VEDPH + "categories", "themes"),
    Slot("topics", say("Topics"), say("Details"), _VEDPH + "categories", "topic"),
    Slot("features", say("Features"), say("Details"), _VEDPH + "categories", "feature"),
    Slot("text", say("Text"), say("Text"), _VEDPH + "token-text", "base-text"),
    Slot(
        "comment_fragments",
        say("Comment layer"),
        say("Text"),
        _LAYER,
        "fr.it.vedph.comment",
        "fragments",
    ),
    Slot(
        "chronology_fragments",
        say("Chronology layer"),
        say("Text"),
        _LAYER,
        "fr.it.vedph.chronology",
        "fragments",
    ),
    Slot(
        "ligature_fragments",
        say("Ligature layer"),
        say("Text"),
        _LAYER,
        "fr.it.vedph.epigraphy.ligatures",
        "fragments",
    ),
    Slot("comment", say("Comment"), say("Comment"), _VEDPH + "comment"),
    Slot("note", say("Note"), say("Comment"), _VEDPH + "note"),
    Slot("metadata", say("Metadata"), say("Classification"), _VEDPH + "metadata", None, "metadata"),
    Slot(
        "index_keywords",
        say("Index keywords"),
        say("Classification"),
        _VEDPH + "index-keywords",
        None,
        "keywords",
    ),
    Slot(
        "bibliography",
        say("Bibliography"),
        say("References"),
        _VEDPH + "bibliography",
        None,
        "entries",
    ),
    Slot(
        "references",
        say("References"),
        say("References"),
        _VEDPH + "doc-references",
        None,
        "references",
    ),
    Slot(
        "external_ids", say("External ids"), say("References"), _VEDPH + "external-ids", None, "ids"
    ),
)
