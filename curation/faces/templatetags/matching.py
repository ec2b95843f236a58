from typing import Any

from django import template
from django.db.models.options import Options

from curation.services.matching.matchables import matchables

register = template.Library()


@register.inclusion_tag("matching/similar_records.html", takes_context=True)
def similar_records(context: template.Context, opts: Options) -> dict[str, Any]:
    """On the form for a new record, a warning that appears while its title is typed."""
    for kind, matchable in matchables().items():
        if matchable.record_type.model is opts.model:
            return {"kind": matchable.allows(context["user"], "view") and kind}
    return {}
