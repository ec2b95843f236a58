"""BibTeX as Zotero writes it. BibLaTeX's fields are read too."""

import re
from collections.abc import Iterator
from typing import Any
from urllib.parse import quote

from curation.ground.text import tex_escaped
from curation.ground.wording import say
from curation.records.documents.models import Status
from curation.records.documents.shapes import Document, Snapshot
from curation.services.exchange.formats import Export
from curation.services.files.bibliographies import BIBTEX, entries_in
from curation.services.publishing.publishers import publisher
from works.formats.entries import EntryFormat
from works.formats.tex import names_as_tex, names_from, plain
from works.linked.csl import FIELDS, NAMES, Item, date_text, values_of

KEY = "BibTeX key"
_STAMP = "curation"
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
# The first of each is the one that we write.
_TYPES = {
    "book": ("book", "mvbook", "collection", "mvcollection", "proceedings", "reference", "booklet"),
    "article-journal": ("article",),
    "chapter": ("incollection", "inbook"),
    "paper-conference": ("inproceedings", "conference"),
    "thesis": ("phdthesis", "mastersthesis", "thesis"),
    "report": ("techreport", "report", "manual"),
    "manuscript": ("unpublished",),
    "entry-encyclopedia": ("inreference",),
    "webpage": ("online", "electronic", "www"),
    "dataset": ("dataset",),
}
_IN_PLAIN_BIBTEX = {"inreference": "incollection", "online": "misc", "dataset": "misc"}
_VARIABLES = {
    **{name: (name,) for name in ("title", "volume", "edition", "language", "abstract", "note")},
    **{name: (name.lower(),) for name in ("DOI", "ISBN", "ISSN", "URL")},
    "title-short": ("shorttitle",),
    "container-title": ("journal", "booktitle", "journaltitle"),
    "collection-title": ("series",),
    "publisher": ("publisher", "school", "institution", "organization"),
    "publisher-place": ("address", "location"),
    "page": ("pages",),
    "genre": ("type",),
    "accessed": ("urldate",),
}
_VERBATIM = ("url", "doi", "file", _STAMP)


def csl_of(entry: dict[str, Any]) -> Item:
    raw = dict(entry["fields"])
    item: Item = {name: names_from(raw.pop(name)) for name in NAMES if name in raw}
    fields = {
        n: re.sub(r"\\([_%&#])", r"\1", v) if n in _VERBATIM else plain(v) for n, v in raw.items()
    }
    other = "webpage" if fields.get("url") else "document"
    item["type"] = next((kind for kind, names in _TYPES.items() if entry["type"] in names), other)
    if subtitle := fields.pop("subtitle", ""):
        fields["title"] = f"{fields.get('title', '')}: {subtitle}"
    for variable, names in (_VARIABLES | {_number_of(item["type"]): ("number",)}).items():
        if name := next(filter(fields.get, names), None):
            item[variable] = fields.pop(name)
    item["issued"] = fields.pop("date", "") or _date(fields)
    uri, *stamp = fields.pop(_STAMP, "").split() or [""]
    version = next((int(word) for word in stamp if re.fullmatch(r"[0-9]{1,9}", word)), None)
    custom = {"uri": uri, "version": version, "status": stamp[-1] if stamp else ""}
    # Whatever else it has, such as the path of a file, is kept from the public.
    rest = {f"BibTeX {name}": text for name, text in (fields | {"key": entry["key"]}).items()}
    return rest | item | {"id": entry["key"], "custom": custom}


def as_bibtex(work: Snapshot, key: str) -> str:
    document = work.document
    kind = _TYPES.get(document["type"], ["misc"])[0]
    kind = _IN_PLAIN_BIBTEX.get(kind, kind)
    spelled = {variable: names[0] for variable, names in _VARIABLES.items()} | {
        "container-title": "booktitle" if kind.startswith("in") else "journal",
        "publisher": {"phdthesis": "school", "techreport": "institution"}.get(kind, "publisher"),
        _number_of(document["type"]): "number",
    }
    texts = {name: document[FIELDS[variable]] for variable, name in spelled.items()}
    texts["pages"] = texts["pages"].replace("-", "--")
    texts["year"], month, day = _date_parts(document["issued"])
    kept = {n.removeprefix("BibTeX "): v for n, v in document["extras"].items() if n != KEY}
    texts |= {
        n: v
        for n, v in kept.items()
        if n not in document["extras"] and n not in texts and n.isalnum()
    }
    stamp = [publisher("work").uri(work.key), str(work.version)]
    texts |= {
        "day": day,
        _STAMP: " ".join(stamp + ["draft"] * (document["status"] == Status.DRAFT)),
    }
    fields = {name: names_as_tex(document[name]) for name in NAMES} | {
        name: re.sub(r"[{}\\]", lambda m: quote(m[0]), str(text))
        if name in _VERBATIM
        else tex_escaped(str(text))
        for name, text in texts.items()
    }
    fields["title"] = f"{{{fields['title']}}}"  # Or a style would put Roman in small letters.
    lines = [f"  {name} = {{{text}}},\n" for name, text in fields.items() if text]
    lines += [f"  month = {month},\n"] if month else []
    return f"@{kind}{{{key},\n{''.join(lines)}}}\n\n"


def _reread(work: Document) -> Document:
    [(_, entry)] = entries_in(as_bibtex(Snapshot("", 0, work), "key"), BIBTEX)
    return _without_key(values_of(csl_of(entry)))


class Bibtex(EntryFormat):
    name = BIBTEX
    label = "BibTeX"
    file_types = ("bib",)
    expected_keys = say("entries such as @book{{…}}")
    reread = _reread

    def item(self, entry: dict[str, Any]) -> Item:
        item = csl_of(entry)
        if item["custom"]["uri"]:  # We may have made its key up.
            del item[KEY]
        return item

    def write(self, export: Export) -> Iterator[bytes]:
        taken = set()
        yield b"% In UTF-8.\n\n"
        for work in (work for batch in export.batches(self.kind) for work in batch):
            key = str(work.document["extras"].get(KEY, ""))
            key = key if re.fullmatch(r"[\w:./+-]+", key) and key not in taken else work.key
            taken.add(key)
            yield as_bibtex(work, key).encode()


def _without_key(values: Document) -> Document:
    return values | {"extras": {name: v for name, v in values["extras"].items() if name != KEY}}


def _number_of(kind: str) -> str:
    """What the field `number` means."""
    if kind in ("book", "chapter", "paper-conference", "entry-encyclopedia"):
        return "collection-number"
    return "issue" if kind == "article-journal" else "number"


def _date(fields: dict[str, str]) -> str:
    year, month = fields.pop("year", ""), fields.get("month", "").lower()
    number = _MONTHS.index(month[:3]) + 1 if month[:3] in _MONTHS else month
    if (date := date_text(year, number, fields.get("day"))) == year:
        return year
    for name in ("month", "day")[: date.lstrip("-").count("-")]:
        del fields[name]
    return date or re.sub(r"^(\d{4})[-–]+(\d{4})$", r"\1/\2", year)


def _date_parts(issued: str) -> tuple[str, str, str]:
    if match := re.fullmatch(r"(\d{4})-(0[1-9]|1[0-2])(?:-(\d\d))?", issued, re.ASCII):
        return match[1], _MONTHS[int(match[2]) - 1], match[3] or ""
    return re.sub(r"^(\d{4})/(\d{4})$", r"\1--\2", issued), "", ""
