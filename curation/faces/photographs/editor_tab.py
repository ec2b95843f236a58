"""The tab, the form fields and the list column that each type of record has for its photographs."""

import re
from functools import partial
from typing import Any

from django import forms
from django.contrib import admin
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from curation.faces.editing.features import Feature
from curation.faces.editing.fields import HistoricalDateInput, TextField
from curation.faces.editing.forms import FormFields
from curation.faces.editing.layout import Section, Tab
from curation.ground.wording import say
from curation.services.photographs.models import DIGEST, PHOTOGRAPHS
from curation.services.photographs.showing import thumbnail_path, thumbnails


class ImageInput(forms.Widget):
    template_name = "photographs/image_widget.html"
    use_fieldset = True

    class Media:
        css = {"all": ("photographs/photographs.css",)}
        js = (forms.widgets.Script("photographs/editor.js", type="module"),)

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        is_digest = re.fullmatch(DIGEST, value or "")
        return super().get_context(name, value, attrs) | {
            "thumbnail": is_digest and thumbnail_path(value)
        }


class RegionInput(forms.TextInput):
    template_name = "photographs/region_widget.html"


PHOTOGRAPH_FIELDS: FormFields = {
    f"{PHOTOGRAPHS}.{name}": partial(TextField, widget=widget)
    for name, widget in (
        ("image", ImageInput),
        ("region", RegionInput),
        ("date", HistoricalDateInput),
    )
}
PHOTOGRAPHS_TAB = Tab(
    say("Photographs"),
    [
        Section(
            PHOTOGRAPHS,
            help=say(
                "The first stands for the record in lists. They are public once the record is."
            ),
            template="photographs/adding.html",
            more=("file_name",),
        )
    ],
)


class ThumbnailsFeature(Feature):
    def extend_list(self, changelist: Any) -> None:
        found = thumbnails(self.record_type.kind, [record.pk for record in changelist.result_list])

        @admin.display(description=_("photograph"))
        def photograph(record: Any) -> str:
            image = '<img class="thumbnail" src="{}" alt="" loading="lazy">'
            return format_html(image, found[record.pk]) if record.pk in found else ""

        if found:  # Last, since the address of a sorted list counts the columns.
            changelist.list_display = [*changelist.list_display, photograph]
