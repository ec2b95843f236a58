"""The editor's tabs: the specification's six groups of parts, and the photographs."""

from curation.faces.editing.layout import Section, Tab
from curation.faces.photographs.editor_tab import PHOTOGRAPHS_TAB
from curation.ground.wording import say

_COMMENT_LISTS = ("references", "external_ids", "links", "keywords")

TABS = (
    Tab(
        say("Summary"),
        [
            Section(
                help=say(
                    "A draft can be saved at any point. Once a part is begun, its fields marked * "
                    "are needed to publish."
                ),
                fields=("id", "status", "place", "description"),
                more=("group_id", "flags"),
            ),
            Section(
                "localization",
                help=say("Where it is. Give at least one of area, sestiere and location."),
                more=("further_pieces", "place_language", "place_tag"),
            ),
            Section("support", help=say("What it is made on.")),
            Section(
                "frame",
                help=say("Its size, with at least one measure, and what surrounds it."),
                fields=("width", "width_unit", "height", "height_unit", "figure", "frame"),
                more=(
                    *("depth", "depth_unit", "width_tag", "height_tag", "depth_tag"),
                    *("size_tag", "size_note"),
                ),
            ),
            Section("states", help=say("One for each survey, the earliest first.")),
            Section(
                "text_note",
                help=say("The text as it was copied on the spot. A figure alone needs none."),
                more=("tag",),
            ),
            Section("date_note", help=say("The argument for a date, in words."), more=("tag",)),
        ],
    ),
    Tab(
        say("Details"),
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
            Section("functions", title=say("Functions"), help=say("What it is for.")),
            Section("themes", title=say("Themes"), help=say("What it is about.")),
            Section(
                "topics",
                title=say("Topics"),
                help=say("Cadmus' newer list, for both of the above."),
            ),
            Section("features", title=say("Features"), help=say("What it is made up of.")),
        ],
    ),
    Tab(
        say("Text"),
        [
            Section("text", more=("citation",), template="graffiti/beside_text.html"),
            Section(
                "comment_fragments",
                title=say("Comment layer"),
                fields=("location", "words", "text"),
                more=("tag", "categories", *_COMMENT_LISTS),
            ),
            Section(
                "chronology_fragments", title=say("Chronology layer"), more=("tag", "event_id")
            ),
            Section(
                "ligature_fragments", title=say("Ligature layer"), more=("eid", "group_id", "note")
            ),
        ],
    ),
    PHOTOGRAPHS_TAB,
    Tab(say("Comment"), [Section("comment"), Section("note")]),
    Tab(
        say("Classification"),
        [
            Section(
                "people",
                help=say("Who wrote it, and who is named in it. Their pages then list it."),
            ),
            Section("metadata"),
            Section("index_keywords", more=("index_id", "tag", "note")),
        ],
    ),
    Tab(
        say("References"),
        [
            Section(title=say("Sources"), fields=("cites",)),
            Section(
                "bibliography",
                help=say(
                    "Cadmus' own list. A work that other records cite too is better cited above."
                ),
                summary=("title", "key", "year_pub"),
                more=("tag", "contributors", "edition", "access_date", "keywords", "note"),
            ),
            Section(
                "references", help=say("Short citations. A full entry goes in the bibliography.")
            ),
            Section(
                "external_ids",
                more=("assertion_tag", "assertion_rank", "assertion_note", "assertion_references"),
            ),
        ],
    ),
)
