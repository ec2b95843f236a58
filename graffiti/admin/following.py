"""Tells the editor's page where its fragments are in the text as it is being typed."""

import json

from django.http import HttpRequest, JsonResponse
from django.views.decorators.http import require_POST

from graffiti.models.text import MAX_TEXT_LENGTH
from graffiti.text.layers import followed, quoted

MAX_GROUPS = 300


@require_POST
def follow_fragments(request: HttpRequest) -> JsonResponse:
    """Takes the new `text` and `groups`, each with an earlier `text` and the `locations` in it."""
    try:
        question = json.loads(request.body)
        text = _text(question)
        groups = [
            (_text(group), [{"location": str(location)} for location in group["locations"]])
            for group in question["groups"]
        ]
        if len(groups) > MAX_GROUPS:
            raise ValueError
    except (ValueError, KeyError, TypeError):
        message = f"Send a text of at most {MAX_TEXT_LENGTH:,} characters, and groups of locations."
        return JsonResponse({"error": message}, status=400)
    answers = [followed(quoted(fragments, before), before, text) for before, fragments in groups]
    return JsonResponse({"groups": answers})


def _text(holder: dict[str, object]) -> str:
    text = holder["text"]
    if not isinstance(text, str) or len(text) > MAX_TEXT_LENGTH:
        raise ValueError
    return text
