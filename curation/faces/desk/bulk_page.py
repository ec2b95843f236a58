"""The page on which an editor says what to do to the records chosen in a list."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django.contrib.admin.helpers import ACTION_CHECKBOX_NAME
from django.db import models
from django.db.models import QuerySet
from django.forms import Textarea
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from curation.faces.editing.admin_pages import posted_comment, render_page
from curation.faces.editing.fields import TextField
from curation.faces.editing.forms import DocumentForm, form_class_for, maker_of
from curation.faces.editing.layout import Section
from curation.ground.fields import LinkingItemsField, ListField
from curation.records.documents.shapes import Shape
from curation.records.writing.permissions import Right
from curation.services.describing import Describer
from curation.services.desk.bulk import BulkEdit, Verb
from curation.services.jobs.lifecycle import start

_EXAMPLES = 5
_GROUPS = {Verb.ADD: "Add to", Verb.REMOVE: "Remove from", Verb.SET: "Set"}


class Option(NamedTuple):
    group: str
    label: str
    edit: BulkEdit

    @property
    def name(self) -> str:
        return ":".join(filter(None, [self.edit.verb, self.edit.part, self.edit.field]))


class BulkPage:
    """Each step posts to the list again, with the same choice of records."""

    def __init__(self, admin: Any, request: HttpRequest, records: QuerySet) -> None:
        self.admin, self.request, self.type = admin, request, admin.record_type
        self.records = records.filter(merged_into="")
        self.options = list(self._options())
        wanted = request.POST.get("_edit")
        self.chosen = next((option for option in self.options if option.name == wanted), None)

    def respond(self) -> HttpResponse:
        # The value box belongs to the option that the page was drawn for.
        posted = self.request.POST
        is_ready = "_preview" in posted and posted.get("_drawn_for") == posted.get("_edit")
        form = self._value_form(is_ready)
        if self.chosen and is_ready and (form is None or form.is_valid()):
            return self._start(self.chosen, form)
        return render_page(
            self.request,
            "desk/bulk_edit.html",
            title=f"Edit {self._counted(self.records.count())}",
            opts=self.admin.opts,
            examples=[str(record) for record in self.records[: _EXAMPLES + 1]],
            options=self.options,
            chosen=self.chosen,
            form=form,
            media=self.admin.media + form.media if form else "",
            selected=posted.getlist(ACTION_CHECKBOX_NAME),
            select_across=posted.get("select_across", "0"),
            comment=posted_comment(self.request),
            skip_invalid="_skip_invalid" in posted,
        )

    def _start(self, option: Option, form: DocumentForm | None) -> HttpResponse:
        edit = option.edit
        if form:
            # The form's base is blank, so a box that is left empty empties the field.
            edit = edit._replace(value=(form.base | form.values())[edit.field])
        keys = list(self.records.order_by("pk").values_list("pk", flat=True))
        parameters = {
            "kind": self.type.kind,
            "keys": keys,
            "edit": list(edit),
            "credits": self.admin.credits(self.request),
            "skip_invalid": "_skip_invalid" in self.request.POST,
        }
        title = f"{option.label}: {self._counted(len(keys))}"
        comment = posted_comment(self.request)
        return redirect(start("bulk-edit", self.request.user, title, parameters, comment=comment))

    def _counted(self, count: int) -> str:
        meta = self.admin.opts
        return f"{count:,} {meta.verbose_name if count == 1 else meta.verbose_name_plural}"

    def _value_form(self, is_bound: bool) -> DocumentForm | None:
        if not self.chosen or not self.chosen.edit.field:
            return None
        verb, part, name, _ = self.chosen.edit
        shape = self.type.shape.parts.get(part, self.type.shape)
        form_class = form_class_for(shape, Section(part, [name]), self.admin.form_fields)
        form = form_class(
            self.request.POST if is_bound else None, "value", shape.blank, Describer()
        )
        field = form.fields[name]
        field.required |= verb != Verb.SET
        if isinstance(field.widget, Textarea) and isinstance(field, TextField):
            # Its own widget may need the rest of a record's page.
            field.widget = Textarea({"rows": 3, "dir": "auto"})
        return form

    def _options(self) -> Iterator[Option]:
        if self.request.user.has_perm(Right.PUBLISH) or self.admin.only_proposes(self.request):
            yield Option("Status", "Publish the drafts", BulkEdit(Verb.PUBLISH))
            yield Option("Status", "Make them drafts", BulkEdit(Verb.UNPUBLISH))
            yield Option("Status", "Withdraw", BulkEdit(Verb.WITHDRAW))
        shape = self.type.shape
        for verb, group in _GROUPS.items():
            for part, holder in [("", shape), *shape.parts.items()]:
                for name in self._fields(part, holder):
                    if verb == Verb.SET or isinstance(
                        holder.fields[name], ListField | LinkingItemsField
                    ):
                        label = shape.label((part, name) if part else (name,))
                        edit = BulkEdit(verb.value, part, name)
                        yield Option(group, f"{group} {label[:1].lower()}{label[1:]}", edit)

    def _fields(self, part: str, shape: Shape) -> Iterator[str]:
        """Those that the edit page has a form field for."""
        for name, field in shape.fields.items():
            maker = maker_of(self.admin.form_fields, part, field)
            has_form = maker and not getattr(maker, "is_only_mended", False)
            is_plain = not isinstance(field, models.JSONField)
            if field.editable and (part, name) != ("", "status") and (is_plain or has_form):
                yield name
