"""The public form in which a reader suggests a correction."""

from django import forms
from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.csrf import csrf_exempt, csrf_protect

from curation.faces.editing.fields import TextField
from curation.faces.serving.refusals import count_this_hour
from curation.ground.limits import LimitExceeded
from curation.ground.wording import say
from curation.services.discussion.commenting import suggest
from curation.services.discussion.subjects import Subject
from curation.services.publishing import queries
from curation.services.publishing.publishers import publisher

LONGEST_SUGGESTION = 2000
_MOST_BYTES = 2**15


class SuggestionForm(forms.Form):
    text = TextField(
        label=_("What should be corrected, and how do you know?"),
        max_length=LONGEST_SUGGESTION,
        widget=forms.Textarea({"rows": 7, "dir": "auto"}),
    )
    reader = TextField(
        label=_("Your name, and where to reach you (optional)"), max_length=200, required=False
    )
    homepage = forms.CharField(required=False)
    """People do not see it, and programs fill it in."""


@csrf_exempt  # Until the size is known, since checking the token reads the body.
def suggestion(request: HttpRequest, kind: str, key: str) -> HttpResponse:
    listing = settings.CURATION_SUGGESTIONS and queries.published(kind).filter(key=key).first()
    if not listing:
        raise Http404
    length = str(request.META.get("CONTENT_LENGTH", ""))
    if length.isdecimal() and int(length) > _MOST_BYTES:
        message = say("A suggestion can have {most:,} characters.", most=LONGEST_SUGGESTION)
        return render(request, "413.html", {"message": message}, status=413)
    return _respond(request, Subject(kind, key, listing.title))


@csrf_protect
def _respond(request: HttpRequest, subject: Subject) -> HttpResponse:
    form, status = SuggestionForm(request.POST if request.method == "POST" else None), 200
    if form.is_valid():
        try:
            count_this_hour(request, "CURATION_MAX_SUGGESTIONS_PER_HOUR")
            if not form.cleaned_data["homepage"]:
                suggest(subject, form.cleaned_data["text"], form.cleaned_data["reader"])
            return redirect(f"{request.get_full_path().partition('?')[0]}?sent")
        except LimitExceeded:
            form.add_error(None, say("No more suggestions can be taken just now. Try again later."))
            status = 429
    context = {
        "subject": subject,
        "path": publisher(subject.kind).path(subject.key),
        "form": form,
        "is_sent": "sent" in request.GET and not form.is_bound,
    }
    return render(request, "discussion/suggestion.html", context, status=status)
