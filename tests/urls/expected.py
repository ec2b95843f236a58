"""Every URL of the site, and who may use it. A new URL needs one line here.

Whoever is not named gets `others`; in the admin, an anonymous reader is sent to log in.
Names in braces stand for the objects that `site.py` makes.
"""

from collections.abc import Mapping
from typing import NamedTuple

ANONYMOUS, NO_ROLE = "anonymous", "no role"
CONTRIBUTOR, EDITOR, IMPORTER, ADMINISTRATOR = "Contributor", "Editor", "Importer", "administrator"

NOBODY = frozenset()
ADMIN = frozenset({ADMINISTRATOR})
EDITORS = ADMIN | {EDITOR}
IMPORTERS = ADMIN | {IMPORTER}
WRITERS = EDITORS | {CONTRIBUTOR}
ROLES = WRITERS | {IMPORTER}
STAFF = ROLES | {NO_ROLE}
ALL = STAFF | {ANONYMOUS}

PUBLIC_IMAGE, DRAFT_IMAGE = "a" * 64, "b" * 64
_OF_AN_IMAGE = ("info.json", "full/max/0/default.jpg")
_COMMENT = {"action": "comment", "text": "Why?"}


class Url(NamedTuple):
    address: str
    allowed: frozenset
    status: int = 200
    others: int = 403
    post: Mapping | None = None
    but: Mapping = {}
    """Exceptions, by visitor."""


def record_pages(admin, key):
    bulk_edit = {"action": "bulk_edit", "_selected_action": key}
    return [
        Url(f"{admin}/", ROLES),
        Url(f"{admin}/", WRITERS, post=bulk_edit, but={IMPORTER: 302}),
        Url(f"{admin}/", WRITERS, post=bulk_edit | {"action": "replace"}, but={IMPORTER: 302}),
        Url(f"{admin}/add/", WRITERS),
        Url(f"{admin}/import/", ROLES),
        Url(f"{admin}/export/", ROLES),
        Url(f"{admin}/merge/?ids={key}&ids={key}2", EDITORS),
        Url(f"{admin}/{key}/", STAFF, 302),
        Url(f"{admin}/{key}/change/", ROLES),
        Url(f"{admin}/{key}/delete/", NOBODY),
        Url(f"{admin}/{key}/history/", ROLES),
        Url(f"{admin}/{key}/compare/?from={{changeset}}&to={{changeset}}", ROLES),
        Url(f"{admin}/{key}/revert/", WRITERS, 302, post={"to": "{changeset}"}),
        Url(f"{admin}/{key}/publish/", EDITORS),
        Url(f"{admin}/{key}/withdraw/", EDITORS),
        Url(f"{admin}/{key}/restore/", EDITORS),
    ]


def public_pages(route, key, draft):
    return [
        Url(f"/api/{route}/", ALL),
        Url(f"/api/{route}/?q=unveil", ALL),
        Url(f"/api/{route}/dump/", ALL),
        Url(f"/api/{route}/{key}/", ALL),
        Url(f"/api/{route}/{key}/?at=2999-01-01T00:00:00Z", ALL),
        Url(f"/api/{route}/{key}/versions/", ALL),
        Url(f"/api/{route}/{draft}/", ALL, 404),
        Url(f"/api/{route}/{draft}/?at=2999-01-01T00:00:00Z", ALL, 404),
        Url(f"/api/{route}/{draft}/versions/", ALL, 404),
        Url(f"/api/{route}/{key}/manifest/", ALL, 404 if route == "works" else 200),
        Url(f"/api/{route}/{draft}/manifest/", ALL, 404),
        Url(f"/{route}/{key}", ALL),
        Url(f"/{route}/{draft}", ALL, 404),
        Url(f"/sitemap-{route}-1.xml", ALL),
    ]


def stock_pages(admin, key, *, view, add, delete, no_history=403):
    """The pages that Django gives a model."""
    return [
        Url(f"{admin}/", view),
        Url(f"{admin}/add/", add),
        Url(f"{admin}/{key}/", STAFF, 302),
        Url(f"{admin}/{key}/change/", view),
        Url(f"{admin}/{key}/history/", view, others=no_history),
        Url(f"{admin}/{key}/delete/", delete),
    ]


URLS = [
    # The public site and its API
    *public_pages("places", "1", draft="7070707"),
    *public_pages("people", "ann", draft="unveiledword"),
    *public_pages("graffiti", "G-1", draft="UNVEILEDWORD-1"),
    *public_pages("works", "atlas", draft="unveiledword"),
    Url("/", ALL),
    *(
        Url(f"{route}{text}", ALL)
        for route in ("/?q=", "/suggestions?q=", "/api/search/?q=")
        for text in ("unveil", "unveiledwort", "унвеиледворд")
    ),
    Url("/map/dots?view=-180,-85,180,85&zoom=2", ALL),
    Url("/map/records?zoom=0&column=0&row=0", ALL),
    Url("/robots.txt", ALL),
    Url("/terms", ALL),
    Url("/sitemap.xml", ALL),
    Url("/sitemap-home.xml", ALL),
    Url("/healthz", ALL),
    Url("/language/it/", ALL, 302),
    Url("/language/it/words.js", ALL),
    Url("/api/places/?format=lpf", ALL),
    Url("/api/places/?intersects=7070707", ALL, 400),
    Url("/?kind=place&within=7070707", ALL),
    *(Url(f"/api/ogc/{path}", ALL) for path in ("", "api", "conformance", "collections")),
    Url("/api/ogc/collections/places", ALL),
    Url("/api/ogc/collections/places/items", ALL),
    Url("/api/ogc/collections/locations/items", ALL),
    Url("/api/ogc/collections/places/items/1", ALL),
    Url("/api/ogc/collections/places/items/7070707", ALL, 404),
    Url("/api/graffiti/G-1/?format=epidoc", ALL),
    Url("/api/graffiti/UNVEILEDWORD-1/?format=epidoc", ALL, 404),
    Url("/api/changes/", ALL),
    Url("/api/dates/?text=1707", ALL),
    Url("/api/contexts/lpif.jsonld", ALL),
    Url("/api/contexts/graffiti.jsonld", ALL),
    Url("/api/vocabularies/", ALL),
    Url("/api/vocabularies/place-types/", ALL),
    Url("/api/vocabularies/place-types/fort/", ALL),
    Url("/api/schema/", ALL),
    Url("/api/docs/", ALL),
    Url("/api/reconcile", ALL),
    Url("/api/reconcile/", ALL, post={"queries": '{{"a": {{"query": "Unveiledword"}}}}'}),
    Url("/api/reconcile/suggest/entity/?prefix=unveil", ALL),
    Url("/api/reconcile/properties/?type=place", ALL),
    Url("/api/reconcile/preview/?id=places/1", ALL),
    Url("/api/reconcile/preview/?id=places/7070707", ALL, 404),
    # Photographs
    Url(f"/iiif/{PUBLIC_IMAGE}", ALL, 303),
    *(Url(f"/iiif/{PUBLIC_IMAGE}/{rest}", ALL) for rest in _OF_AN_IMAGE),
    *(
        Url(f"/iiif/{DRAFT_IMAGE}/{rest}", ROLES, others=404, but={ANONYMOUS: 404})
        for rest in _OF_AN_IMAGE
    ),
    Url(f"/admin/photographs/{PUBLIC_IMAGE}/", ROLES),
    Url("/admin/photographs/find/?q=unveil", ROLES),
    Url("/admin/photographs/upload/", WRITERS, 400, post={}),
    # By token
    Url("/api/imports/", IMPORTERS),
    Url("/api/imports/{job}/", IMPORTERS),
    Url("/api/imports/{job}/rejected/", IMPORTERS),
    Url("/api/imports/{job}/confirm/", IMPORTERS, 409, post={}, but={ADMINISTRATOR: 404}),
    Url("/api/imports/{job}/cancel/", IMPORTERS, post={}),
    # Records
    *record_pages("/admin/places/place", "1"),
    *record_pages("/admin/people/person", "ann"),
    *record_pages("/admin/graffiti/graffito", "G-1"),
    *record_pages("/admin/works/work", "atlas"),
    Url("/admin/works/work/paste/", WRITERS, post={"text": "Atlas"}),
    Url("/admin/people/person/aggregate/", ROLES),
    Url("/admin/people/person/new-names/", ROLES),
    Url("/admin/graffiti/graffito/follow-fragments/", STAFF, 400, post={}),
    Url("/admin/graffiti/graffito/check-signs/", STAFF, 400, post={}),
    Url("/admin/graffiti/graffito/complete/", WRITERS),
    Url("/admin/graffiti/graffito/complete/?lacking=states:reporter:reporter", WRITERS),
    Url("/admin/graffiti/graffito/buildings/", WRITERS),
    Url("/admin/choose/terms/place-types/", STAFF),
    Url("/admin/choose/records/place/", ROLES),
    Url("/admin/read-geometry/", STAFF, post={"text": "POINT(1 2)"}),
    Url("/admin/surroundings/?text=unveil", ROLES),
    Url("/admin/search/?q=open", STAFF),
    Url("/admin/search/suggestions/?q=open", STAFF),
    # The desk
    Url("/admin/desk/proposal/", WRITERS),
    Url("/admin/desk/proposal/{proposal}/", WRITERS),
    Url("/admin/desk/proposal/{proposal}/", EDITORS, 302, post={"decision": "accept"}),
    Url("/admin/desk/proposal/{proposal}/amend/place/12/", WRITERS),
    Url("/admin/jobs/job/upload/?amends={proposal}", WRITERS, but={IMPORTER: 404}),
    Url("/admin/history/changeset/", ROLES),
    Url("/admin/history/changeset/{changeset}/", ROLES),
    Url("/admin/history/changeset/{changeset}/undo/", EDITORS, 302, post={}),
    Url("/admin/history/changeset/{changeset}/publish/", EDITORS, 302, post={}),
    Url("/admin/jobs/job/", STAFF),
    Url("/admin/jobs/job/upload/", ROLES),
    Url("/admin/jobs/job/templates/overlay-places.csv", STAFF),
    Url("/admin/jobs/job/{job}/", IMPORTERS, others=404),
    Url("/admin/jobs/job/{job}/columns/", IMPORTERS, others=404, but={ADMINISTRATOR: 403}),
    Url("/admin/jobs/job/{job}/progress/", IMPORTERS, others=404),
    Url("/admin/jobs/job/{job}/files/{file}/", IMPORTERS, others=404),
    Url("/admin/matching/pair/", ROLES),
    Url("/admin/matching/pair/similar/place/?title=Roma", ROLES),
    Url(
        "/admin/matching/pair/decide/",
        EDITORS,
        302,
        post={"kind": "place", "first": "1", "second": "12", "decision": "different"},
    ),
    Url("/admin/manual/", STAFF),
    Url("/admin/manual/docs/dates.md", STAFF),
    Url("/admin/quality/", ROLES),
    Url("/admin/quality/terms/", ROLES),
    Url("/admin/quality/terms/{term}/merge/", EDITORS),
    # The team
    Url("/admin/inbox/", STAFF),
    Url("/admin/profile/", STAFF),
    Url("/admin/discussion/thread/", ROLES),
    Url("/admin/threads/place/1/", ROLES, others=404),
    Url("/admin/threads/place/1/", ROLES, 302, 404, post=_COMMENT),
    Url("/admin/threads/proposal/{proposal}/", WRITERS, 302, 404, post=_COMMENT),
    Url("/admin/watch/place/1/", ROLES, 302, 404, post={}),
    Url("/suggest/place/1", ALL),
    Url("/suggest/place/7070707", ALL, 404),
    Url("/accounts/join/{secret}/", ALL),
    Url("/accounts/join/{secret}x/", ALL, 404),
    Url("/accounts/password/", ALL),
    Url("/accounts/password/MQ/not-a-token/", ALL, 404),
    Url("/accounts/sign-in/orcid/", ALL, 404, post={}),
    Url("/accounts/sign-in/orcid/callback/", ALL, 404),
    *stock_pages("/admin/accounts/invitation", "{invitation}", view=ADMIN, add=ADMIN, delete=ADMIN),
    # Vocabularies and administration
    *stock_pages(
        "/admin/vocabularies/vocabulary", "place-types", view=ROLES, add=NOBODY, delete=NOBODY
    ),
    *stock_pages("/admin/vocabularies/term", "{term}", view=ROLES, add=EDITORS, delete=EDITORS),
    *stock_pages("/admin/auth/group", "{group}", view=ADMIN, add=ADMIN, delete=ADMIN),
    *stock_pages("/admin/auth/user", "{user}", view=ADMIN, add=ADMIN, delete=ADMIN),
    *stock_pages(
        "/admin/jobs/token", "{token}", view=IMPORTERS, add=IMPORTERS, delete=NOBODY, no_history=302
    ),
    *stock_pages("/admin/axes/accessattempt", "{attempt}", view=ADMIN, add=NOBODY, delete=ADMIN),
    *stock_pages("/admin/axes/accesslog", "{log}", view=ADMIN, add=NOBODY, delete=ADMIN),
    *stock_pages("/admin/axes/accessfailurelog", "{failure}", view=ADMIN, add=NOBODY, delete=ADMIN),
    *stock_pages(
        "/admin/procrastinate/procrastinatejob", "{task}", view=ADMIN, add=NOBODY, delete=NOBODY
    ),
    Url("/admin/auth/user/{user}/password/", ADMIN),
    # Django's own
    Url("/admin/", STAFF),
    Url("/admin/login/", STAFF, 302, but={ANONYMOUS: 200}),
    Url("/admin/logout/", STAFF, 405, but={ANONYMOUS: 302}),
    Url("/admin/password_change/", STAFF),
    Url("/admin/password_change/done/", STAFF),
    Url("/admin/jsi18n/", STAFF),
    Url("/admin/autocomplete/", NOBODY),
    Url("/admin/r/0/0/", STAFF, 404),
    Url("/admin/places/", ROLES, others=404),
    Url("/admin/no-such-page/", STAFF, 404),
]
