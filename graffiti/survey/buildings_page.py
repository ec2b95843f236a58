"""The page on which each building of a survey is given its place."""

import hashlib
from collections.abc import Callable
from typing import Any, NamedTuple

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.urls import URLPattern
from django.utils.translation import gettext_lazy as _

from curation.faces.editing.admin_pages import render_page, require
from curation.faces.editing.features import Feature
from curation.faces.editing.fields import ChosenField, GeometryFormField
from curation.ground.wording import say
from curation.records.documents.shapes import shape_of
from curation.services.describing import Describer
from curation.services.jobs.lifecycle import start
from graffiti.models import Graffito
from graffiti.survey.buildings import (
    Building,
    LinkBuildings,
    buildings_of,
    known_places,
    places_called,
    unlinked,
)
from graffiti.survey.completion_page import counted, may_complete

MOST_BUILDINGS = 300


class Line(NamedTuple):
    building: Building
    sestiere: str
    namesakes: int
    place: forms.BoundField
    geometry: forms.BoundField


class BuildingsForm(forms.Form):
    def __init__(self, buildings: list[Building], data: QueryDict | None) -> None:
        super().__init__(data)
        self.describer, self.lines = Describer(), []
        cities = {building.identity[2] for building in buildings} - {""}
        self._add_place("within", places_called(*cities) if len(cities) == 1 else [])
        for building, places in zip(buildings, known_places(buildings), strict=True):
            # By content, since the list may change between drawing the page and sending it.
            token = hashlib.blake2b(repr(building.identity).encode(), digest_size=6).hexdigest()
            if data is not None and f"geometry-{token}" not in data:
                continue
            place = self._add_place(
                f"place-{token}", places, say("Place of {name}", name=building.name)
            )
            self.fields[f"geometry-{token}"] = GeometryFormField(
                required=False,
                max_length=2000,
                widget=forms.TextInput(
                    {"aria-label": say("Position of {name}", name=building.name)}
                ),
            )
            sestiere = self.describer.thesaurus.label("grf-sestieri", building.sestiere)
            self.lines.append(
                Line(building, sestiere, len(places), place, self[f"geometry-{token}"])
            )

    def _add_place(self, name: str, found: list[str], label: str = "") -> forms.BoundField:
        self.fields[name] = field = ChosenField(
            shape_of(Graffito).fields["place"],
            required=False,
            initial=found[0] if len(found) == 1 else None,
        )
        field.label_with(self.describer)
        if label:
            field.widget.attrs |= {"data-placeholder": say("A new place"), "aria-label": label}
        return self[name]

    def chosen(self) -> list[dict[str, Any]]:
        given = self.cleaned_data
        return [
            {
                **{
                    name: getattr(line.building, name) for name in ("name", "structure", "graffiti")
                },
                "place": given[line.place.name],
                "geometry": given[line.geometry.name],
            }
            for line in self.lines
        ]


class BuildingsFeature(Feature):
    def urls(self) -> list[URLPattern]:
        return [self.route("buildings/", self.buildings_view, "buildings")]

    def actions(self, request: HttpRequest) -> list[Callable[..., Any]]:
        return [self.link_buildings] if may_complete(request.user) else []

    @admin.action(description=_("Link selected graffiti to places for their buildings…"))
    def link_buildings(self, request: HttpRequest, queryset: QuerySet) -> HttpResponse:
        keys = list(unlinked(queryset).values_list("pk", flat=True))
        return self._page(request, keys, None)

    def buildings_view(self, request: HttpRequest) -> HttpResponse:
        require(may_complete(request.user))
        keys = request.POST["keys"].splitlines() if "keys" in request.POST else None
        return self._page(request, keys, request.POST or None)

    def _page(
        self, request: HttpRequest, keys: list[str] | None, data: QueryDict | None
    ) -> HttpResponse:
        graffiti = unlinked(Graffito.objects.all())
        if keys is not None:
            graffiti = graffiti.filter(pk__in=[key for key in keys if key.isprintable()])
        buildings = buildings_of(graffiti)
        form = BuildingsForm(buildings[:MOST_BUILDINGS], data)
        if form.is_valid() and (chosen := form.chosen()):
            total = sum(len(building["graffiti"]) for building in chosen)
            parameters = {
                "buildings": chosen,
                "within": form.cleaned_data["within"],
            }
            title = say(
                "Link {counted} to {value}",
                counted=counted(total),
                value="its building" if total == 1 else "their buildings",
            )
            return redirect(start(LinkBuildings.name, request.user, title, parameters))
        return render_page(
            request,
            "graffiti/buildings.html",
            title=say("Link graffiti to their buildings"),
            opts=self.opts,
            form=form,
            media=self.admin.media + form.media,
            keys=None if keys is None else "\n".join(keys),
            left_out=len(buildings[MOST_BUILDINGS:]),
        )
