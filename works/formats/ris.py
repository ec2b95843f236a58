"""RIS, with its tags as Zotero and EndNote use them."""

import re
from typing import Any

from curation.ground.wording import say
from curation.services.files.bibliographies import RIS
from works.formats.entries import EntryFormat
from works.linked.csl import Item, date_text

_TYPES = {
    **dict.fromkeys(("BOOK", "EBOOK", "EDBOOK"), "book"),
    **dict.fromkeys(("CHAP", "ECHAP"), "chapter"),
    **dict.fromkeys(("JOUR", "EJOUR", "JFULL"), "article-journal"),
    **dict.fromkeys(("CONF", "CPAPER"), "paper-conference"),
    **dict.fromkeys(("MANSCPT", "UNPB"), "manuscript"),
    **dict.fromkeys(("ELEC", "WEB"), "webpage"),
    **{"ENCYC": "entry-encyclopedia", "DICT": "entry-dictionary", "THES": "thesis", "MAP": "map"},
    **{"MGZN": "article-magazine", "NEWS": "article-newspaper", "RPRT": "report"},
    **{"DATA": "dataset", "BLOG": "post-weblog", "PCOMM": "personal_communication"},
}
_TAGS = {
    "title": "TI T1",
    "title-short": "ST",
    "container-title": "T2 JF JO BT",
    "collection-title": "T3",
    "collection-number": "SV",
    "volume": "VL",
    "issue": "IS",
    "edition": "ET",
    "publisher": "PB",
    "publisher-place": "CY PP",
    "genre": "M3",
    "language": "LA",
    "DOI": "DO",
    "URL": "UR",
    "abstract": "AB N2",
}
_NAME_TAGS = {"author": "AU A1", "editor": "A2 ED", "translator": "A4"}
# A book is in nothing, so the tags of what holds it move up by one.
_BOOK_TAGS = {"container-title": "", "collection-title": "T2 T3", "collection-number": "SV M1"}


class Ris(EntryFormat):
    name = RIS
    label = "RIS"
    writable = False
    expected_keys = say('lines such as "TY  - BOOK"')

    def item(self, entry: dict[str, Any]) -> Item:
        fields: dict[str, list[str]] = dict(entry["fields"])
        kind = _TYPES.get(entry["type"].upper(), "document")

        def first(tags: str) -> str:
            tag = next(filter(fields.get, tags.split()), None)
            if not tag:
                return ""
            text, *fields[tag] = fields[tag]
            return text

        is_book = kind == "book"
        item: Item = {
            v: first(tags) for v, tags in (_TAGS | (_BOOK_TAGS if is_book else {})).items()
        }
        book_editors = {"editor": "A3 ED" if "A3" in fields else "A2 ED"} if is_book else {}
        for variable, tags in (_NAME_TAGS | book_editors).items():
            item[variable] = "\n".join(name for tag in tags.split() for name in fields.pop(tag, ()))
        item["ISSN" if kind.startswith("article") else "ISBN"] = first("SN")
        item["number-of-pages" if is_book else "page"] = "-".join(
            filter(None, map(first, ("SP", "EP")))
        )
        dates = [_date(first(tag)) for tag in ("DA", "PY", "Y1")]
        item |= {"issued": next(filter(None, dates), ""), "accessed": _date(first("Y2"))}
        # Whatever else it has, such as one's own notes, is kept from the public.
        rest = {f"RIS {tag}": "\n".join(texts) for tag, texts in fields.items()}
        return rest | item | {"id": entry["key"], "type": kind}


def _date(text: str) -> str:
    return date_text(*re.split("[/-]", text)) if re.match(r"\d{4}\b", text) else text.strip("/")
