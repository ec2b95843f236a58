"""The VeLA item and its parts, one module for each group of the specification.

No field of a part is required to save it. Those that a model lists as `starred` are required to
publish it.
"""

from graffiti.models.classification import IndexKeyword, Metadatum, PersonLink
from graffiti.models.comment import Comment, Note
from graffiti.models.details import (
    Dating,
    Features,
    Figurative,
    Functions,
    Technique,
    Themes,
    Topics,
    Writing,
)
from graffiti.models.item import Graffito
from graffiti.models.photographs import Photograph
from graffiti.models.references import BibliographyEntry, DocReference, ExternalId
from graffiti.models.summary import DateNote, Frame, Localization, State, Support, TextNote
from graffiti.models.text import ChronologyFragment, CommentFragment, LigatureFragment, Text

__all__ = [
    "BibliographyEntry",
    "ChronologyFragment",
    "Comment",
    "CommentFragment",
    "DateNote",
    "Dating",
    "DocReference",
    "ExternalId",
    "Features",
    "Figurative",
    "Frame",
    "Functions",
    "Graffito",
    "IndexKeyword",
    "LigatureFragment",
    "Localization",
    "Metadatum",
    "Note",
    "PersonLink",
    "Photograph",
    "State",
    "Support",
    "Technique",
    "Text",
    "TextNote",
    "Themes",
    "Topics",
    "Writing",
]  # fmt: skip
