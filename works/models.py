from django.db import models

from curation.ground.fields import ListField, MembersField
from curation.ground.validators import validate_uri
from curation.records.documents.models import Record

LONGEST_TITLE = 2000

# All of CSL 1.0.2, those that historians cite most coming first.
TYPES = {
    "book": "Book",
    "article-journal": "Journal article",
    "chapter": "Chapter",
    "entry-encyclopedia": "Entry in an encyclopedia",
    "map": "Map",
    "manuscript": "Manuscript",
    "thesis": "Thesis",
    "webpage": "Web page",
    "dataset": "Dataset",
    "report": "Report",
    "paper-conference": "Conference paper",
    "document": "Other document",
} | {
    name: name.replace("-", ", ").replace("_", " ").capitalize()
    for name in (
        *("article", "article-magazine", "article-newspaper", "bill", "broadcast", "classic"),
        *("collection", "entry", "entry-dictionary", "event", "figure", "graphic", "hearing"),
        *("interview", "legal_case", "legislation", "motion_picture", "musical_score", "pamphlet"),
        *("patent", "performance", "periodical", "personal_communication", "post", "post-weblog"),
        *(
            "regulation",
            "review",
            "review-book",
            "software",
            "song",
            "speech",
            "standard",
            "treaty",
        ),
    )
}

_NAMES_HELP = "One a line, the surname first: Talbert, Richard J. A."


class Work(Record):
    """Each field is the variable of the Citation Style Language that has its name."""

    type = models.CharField(choices=TYPES, default="document")
    title = models.CharField(max_length=LONGEST_TITLE)
    title_short = models.CharField("short title", blank=True, help_text="As it is cited: BAtlas.")
    author = models.TextField("authors", blank=True, help_text=_NAMES_HELP)
    editor = models.TextField("editors", blank=True, help_text=_NAMES_HELP)
    translator = models.TextField("translators", blank=True, help_text=_NAMES_HELP)
    issued = models.CharField(
        "date", blank=True, help_text="2000, 2000-03-30, or 1893/1978 for a span. Words are kept."
    )
    container_title = models.CharField(
        "in", blank=True, help_text="The journal, the book or the site that it is part of."
    )
    volume = models.CharField(blank=True)
    issue = models.CharField(blank=True)
    page = models.CharField(
        "pages", blank=True, help_text="Of the whole article or chapter: 41-67."
    )
    publisher = models.CharField(blank=True)
    publisher_place = models.CharField("place of publication", blank=True)
    edition = models.CharField(blank=True)
    collection_title = models.CharField("series", blank=True)
    collection_number = models.CharField("number in the series", blank=True)
    number = models.CharField(blank=True, help_text="Of a report, or the like.")
    genre = models.CharField(blank=True, help_text="Such as PhD thesis.")
    language = models.CharField(blank=True)
    doi = models.CharField("DOI", blank=True)
    isbn = models.CharField("ISBN", blank=True)
    issn = models.CharField("ISSN", blank=True)
    url = models.CharField("address", blank=True)
    accessed = models.CharField(blank=True, help_text="When the address was read: 2024-05-01.")
    abstract = models.TextField(blank=True)
    note = models.TextField(blank=True, help_text="It is published.")
    same_as = ListField(
        base_field=models.TextField(validators=[validate_uri]),
        help_text="This very work in Zotero or a catalogue, with commas between the links.",
    )
    variables = MembersField("other CSL variables", editable=False)

    def __str__(self) -> str:
        return self.title
