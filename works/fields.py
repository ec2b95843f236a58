"""The list by which any record, or a row of one, cites works."""

from typing import Any

from django.contrib.postgres.indexes import GinIndex
from django.core.exceptions import ValidationError
from django.db import models

from curation.ground.fields import LinkingItemsField
from curation.ground.text import quoted
from curation.ground.validators import validate_uri
from curation.ground.wording import say

PURPOSES = ("evidence", "further reading", "data source", "related")
MOST_CITATIONS, LONGEST_PART = 1000, 2000

Cite = dict[str, str]


def cite(work: str, locator: str = "", purpose: str = "", link: str = "") -> Cite:
    """`link` leads to the very page or entry."""
    return {"work": work, "locator": locator, "purpose": purpose, "link": link}


def validate_cites(cites: Any) -> None:
    if not isinstance(cites, list) or len(cites) > MOST_CITATIONS:
        raise ValidationError(
            say(
                "Give a list of {most_citations:,} citations at most.",
                most_citations=MOST_CITATIONS,
            )
        )
    for item in cites:
        is_text = isinstance(item, dict) and all(isinstance(v, str) for v in item.values())
        if not is_text or item.keys() != cite("").keys() or not item["work"]:
            raise ValidationError(say("A citation has a work, a locator, a purpose and a link."))
        if max(map(len, item.values())) > LONGEST_PART:
            raise ValidationError(
                say(
                    "A locator or a link has {longest_part:,} characters at most.",
                    longest_part=LONGEST_PART,
                )
            )
        if item["purpose"] not in ("", *PURPOSES):
            raise ValidationError(
                say(
                    "{purpose} is not one of {purposes}.",
                    purpose=quoted(item["purpose"]),
                    purposes=", ".join(PURPOSES),
                )
            )
        if item["link"]:
            validate_uri(item["link"])


class CitesField(LinkingItemsField):
    """A model calls it `cites`, and lists `cites_index()` among its indexes."""

    target, member = "works.Work", "work"
    default_validators = [validate_cites]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"verbose_name": "works cited", **kwargs})


def cites_index() -> models.Index:
    return GinIndex(
        fields=["cites"],
        opclasses=["jsonb_path_ops"],
        condition=~models.Q(cites=[]),
        name="%(app_label)s_%(class)s_cites",
    )
