"""The editor's tabs: the specification's six groups of parts, and the photographs."""

from curation.faces.editing.layout import Section, Tab
from curation.faces.photographs.editor_tab import PHOTOGRAPHS_TAB

_COMMENT_LISTS = ("references", "external_ids", "links", "keywords")

TABS = (
    Tab(
        "Summary",
        [
            Section(
                help="A draft can be saved at any point. Once a part is begun, its fields marked * "
                "are needed to publish.",
                fields=("id", "status", "place", "description"),
                more=("group_id", "flags"),
            ),
            Section(
                "localization",
                help="Where it is. Give at least one of area, sestiere and location.",
                more=("further_pieces", "place_language", "place_tag"),
            ),
            Section("support", help="What it is made on."),
            Section(
                "frame",
                help="Its size, with at least one measure, and what surrounds it.",
                fields=("width", "width_unit", "height", "height_unit", "figure", "frame"),
                more=(
                    *("depth", "depth_unit", "width_tag", "height_tag", "depth_tag"),
                    *("size_tag", "size_note"),
                ),
            ),
            Section("states", help="One for each survey, the earliest first."),
            Section(
                "text_note",
                help="The text as it was copied on the spot. A figure alone needs none.",
                more=("tag",),
            ),
            Section("date_note", help="The argument for a date, in words.", more=("tag",)),
        ],
    ),
    Tab(
        "Details",
        [
            Section(
                "writing",
                more=(
                    "further_scripts",
                    "has_ruling",
                    "has_rubrics",
                    "ruling",
                    "rubrics",
                    "metres",
                ),
            ),
            Section("technique"),
            Section("figurative"),
            Section("historical_date", more=("references",)),
            Section("functions", title="Functions", help="What it is for."),
            Section("themes", title="Themes", help="What it is about."),
            Section("topics", title="Topics", help="Cadmus' newer list, for both of the above."),
            Section("features", title="Features", help="What it is made up of."),
        ],
    ),
    Tab(
        "Text",
        [
            Section("text", more=("citation",), template="graffiti/beside_text.html"),
            Section(
                "comment_fragments",
                title="Comment layer",
                fields=("location", "words", "text"),
                more=("tag", "categories", *_COMMENT_LISTS),
            ),
            Section("chronology_fragments", title="Chronology layer", more=("tag", "event_id")),
            Section("ligature_fragments", title="Ligature layer", more=("eid", "group_id", "note")),
        ],
    ),
    PHOTOGRAPHS_TAB,
    Tab("Comment", [Section("comment"), Section("note")]),
    Tab(
        "Classification",
        [
            Section(
                "people", help="Who wrote it, and who is named in it. Their pages then list it."
            ),
            Section("metadata"),
            Section("index_keywords", more=("index_id", "tag", "note")),
        ],
    ),
    Tab(
        "References",
        [
            Section(title="Sources", fields=("cites",)),
            Section(
                "bibliography",
                help="Cadmus' own list. A work that other records cite too is better cited above.",
                summary=("title", "key", "year_pub"),
                more=("tag", "contributors", "edition", "access_date", "keywords", "note"),
            ),
            Section("references", help="Short citations. A full entry goes in the bibliography."),
            Section(
                "external_ids",
                more=("assertion_tag", "assertion_rank", "assertion_note", "assertion_references"),
            ),
        ],
    ),
)
