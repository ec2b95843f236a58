"""The inputs of the text and its fragments, and the view that keeps them in step while typing."""

import json
from typing import Any

from django import forms
from django.http import HttpRequest, JsonResponse
from django.views.decorators.http import require_POST

from curation.faces.editing.admin_pages import json_for_page
from curation.ground.wording import say
from graffiti.models.text import MAX_TEXT_LENGTH
from graffiti.text.layers import LAYERS, followed, with_words
from graffiti.text.leiden import UNDERDOT, problems_in

MAX_GROUPS = 300
# Each button's label, what it puts before and after the selection, and its meaning.
SIGNS = (
    ("[a]", "[", "]", say("Lost, and restored")),
    ("a(bc)", "(", ")", say("Abbreviation, expanded")),
    ("ạ", "", UNDERDOT, say("Unclear")),
    ("[...]", "[...]", "", say("Lost: a dot for each letter")),
    ("[---]", "[---]", "", say("Lost, length unknown")),
    ("+++", "+++", "", say("Illegible: a cross for each letter")),
    ("<<...>>", "<<...>>", "", say("Illegible, length unknown")),
    ("⟨a⟩", "⟨", "⟩", say("Left out by the writer")),
    ("{a}", "{", "}", say("Superfluous")),
    ("⟦a⟧", "⟦", "⟧", say("Erased")),
    ("(vac.)", "(vac.)", "", say("Space left empty")),
)


class AnnotatedText(forms.Textarea):
    """The text, and beneath it the same text with its layers, to select words from."""

    template_name = "graffiti/widgets/annotated_text.html"

    class Media:
        js = tuple(
            forms.widgets.Script(f"graffiti/{name}.js", type="module")
            for name in ("annotator", "signs")
        )

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        return super().get_context(name, value, attrs) | {"layers": LAYERS, "signs": SIGNS}


class LocationInput(forms.TextInput):
    template_name = "graffiti/widgets/location.html"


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
        message = say(
            "Send a text of at most {max_text_length:,} characters, and groups of locations.",
            max_text_length=MAX_TEXT_LENGTH,
        )
        return json_for_page({"error": message}, status=400)
    answers = [
        followed(with_words(fragments, before), before, text) for before, fragments in groups
    ]
    return json_for_page({"groups": answers})


@require_POST
def check_signs(request: HttpRequest) -> JsonResponse:
    try:
        text = _text(json.loads(request.body))
    except (ValueError, KeyError, TypeError):
        message = say(
            "Send a text of at most {max_text_length:,} characters.",
            max_text_length=MAX_TEXT_LENGTH,
        )
        return json_for_page({"error": message}, status=400)
    return json_for_page({"problems": [str(problem) for problem in problems_in(text)]})


def _text(holder: dict[str, object]) -> str:
    text = holder["text"]
    if not isinstance(text, str) or len(text) > MAX_TEXT_LENGTH:
        raise ValueError
    return text
