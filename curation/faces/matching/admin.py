"""The queue of possible duplicates, and the warning on the form for a new record."""

from typing import Any, cast

from django.contrib import admin, messages
from django.contrib.auth.models import AnonymousUser, User
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseRedirect
from django.template.response import TemplateResponse
from django.urls import URLPattern, path, reverse
from django.views.decorators.http import require_GET, require_POST

from curation.faces.editing.admin_pages import render_page, require
from curation.faces.editing.menu import Link, register_link
from curation.ground.wording import say
from curation.records.writing.permissions import Right
from curation.services.matching import duplicates, index, review, verdicts
from curation.services.matching.matchables import Matchable, matchables
from curation.services.matching.models import Pair
from curation.services.matching.profiles import Profile
from curation.services.matching.search import THOROUGH, search

_PAGE_SIZE = 20
_LISTS = {
    "open": say("To review"),
    "wrong": say("Likely wrong links"),
    "different": say("Marked different"),
}
_MOST_SIMILAR = 5
_LEAST_SIMILAR_SCORE = 60


@admin.register(Pair)
class DuplicatesAdmin(admin.ModelAdmin):
    """Whoever may see a type of record sees its pairs; whoever may change it decides them."""

    def has_module_permission(self, request: HttpRequest) -> bool:
        return bool(_viewable(request.user))

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return bool(_viewable(request.user))

    def get_model_perms(self, request: HttpRequest) -> dict[str, bool]:
        return {"view": self.has_view_permission(request)}

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view
        return [
            path("", view(require_GET(self.queue)), name="matching_pair_changelist"),
            path("decide/", view(require_POST(self.decide)), name="matching_pair_decide"),
            path("similar/<kind>/", view(require_GET(self.similar)), name="matching_pair_similar"),
        ]

    def queue(self, request: HttpRequest) -> HttpResponse:
        viewable = _viewable(request.user)
        require(bool(viewable))
        kind, shown = request.GET.get("kind", ""), request.GET.get("show", "")
        kind, shown = kind if kind in viewable else "", shown if shown in _LISTS else "open"
        waiting = duplicates.refresh()
        lists = _lists([kind] if kind else list(viewable))
        page = lists[shown].get_page(request.GET.get("page"))
        return render_page(
            request,
            "matching/queue.html",
            title=say("Possible duplicates"),
            lists=[(name, label, lists[name].count) for name, label in _LISTS.items()],
            shown=shown,
            kinds=viewable.values(),
            kind=kind,
            changeable=[k for k, each in viewable.items() if each.allows(request.user, "change")],
            may_merge=request.user.has_perm(Right.MERGE),
            waiting=waiting,
            page=page,
            cases=review.side_by_side(page),
        )

    def decide(self, request: HttpRequest) -> HttpResponse:
        given = {name: request.POST.get(name, "") for name in ("kind", "first", "second")}
        decide = review.DECISIONS.get(request.POST.get("decision", ""))
        if not decide or given["first"] >= given["second"] or "\0" in "".join(given.values()):
            raise Http404(say("There is no such decision to make."))
        _permitted(request, given["kind"], "change")
        if cases := review.side_by_side([Pair(**given)]):
            is_done, message = decide(cases[0], cast(User, request.user))
            (messages.success if is_done else messages.error)(request, message)
        else:
            messages.warning(
                request, say("One of these records has since been merged or withdrawn.")
            )
        queue = reverse("admin:matching_pair_changelist")
        return HttpResponseRedirect(f"{queue}?{request.GET.urlencode()}".rstrip("?"))

    def similar(self, request: HttpRequest, kind: str) -> HttpResponse:
        """A fragment of a page: the records that are called something like `title`."""
        matchable = _permitted(request, kind, "view")
        index.catch_up()
        [candidates] = search(kind, [Profile(names=(request.GET.get("title", ""),))], THOROUGH)
        similar = [found for found in candidates if found.comparison.score >= _LEAST_SIMILAR_SCORE]
        context = {"similar": similar[:_MOST_SIMILAR], "matchable": matchable}
        return TemplateResponse(request, "matching/similar_list.html", context)


def _viewable(user: User | AnonymousUser) -> dict[str, Matchable]:
    return {kind: each for kind, each in matchables().items() if each.allows(user, "view")}


def _permitted(request: HttpRequest, kind: str, action: str) -> Matchable:
    if kind not in matchables():
        raise Http404(say("Records of this type are not matched."))
    require(matchables()[kind].allows(request.user, action))
    return matchables()[kind]


def _lists(kinds: list[str]) -> dict[str, Paginator]:
    pairs = duplicates.open_pairs().filter(kind__in=kinds)
    return {
        "open": Paginator(pairs, _PAGE_SIZE),
        "wrong": Paginator(pairs.filter(likely_wrong_link=True), _PAGE_SIZE),
        "different": Paginator(verdicts.standing(kinds), _PAGE_SIZE),
    }


def _count_open(request: HttpRequest) -> int:
    return duplicates.open_pairs().filter(kind__in=list(_viewable(request.user))).count()


register_link(
    Link(
        say("Possible duplicates"),
        "admin:matching_pair_changelist",
        permission=lambda user: bool(_viewable(user)),
        count=_count_open,
    )
)
