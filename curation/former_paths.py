"""The paths that public modules had in 0.1.0, which programs and released migrations import.

This is the only forwarding. Our own code uses today's paths.
"""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

# Each former module, and where its names are now. All lie under `curation`.
MOVED = {
    "demo": "services.demo",
    "editing.layout": "faces.editing.layout",
    "editing.list_filters": "faces.editing.list_filters",
    "editing.record_admin": "faces.editing.record_admin",
    "exchange.exporting": "services.exchange.exporting",
    "exchange.formats": "services.exchange.formats",
    "exchange.reading": "services.files",
    "exchange.sheets": "services.exchange.sheets",
    "exchange.tables": "services.exchange.tables",
    "exchange.widgets": "services.exchange.widgets",
    "fields": "ground.fields",
    "history.apply": "records.writing.apply",
    "history.changes": "records.documents.changes",
    "history.models": "records.models records.documents.models",
    "history.record_types": "records.documents.record_types",
    "history.report": "records.writing.report",
    "history.shapes": "records.documents.shapes",
    "history.submission": "records.writing.submission",
    "jobs.kinds": "services.jobs.base",
    "jobs.lifecycle": "services.jobs.lifecycle",
    "jobs.models": "services.jobs.models",
    "matching.matchables": "services.matching.matchables",
    "matching.profiles": "services.matching.profiles",
    "merging.rules": "services.merging.rules",
    "public.content": "faces.public.content",
    "public.pages": "faces.public.pages",
    "public.records": "faces.public.records",
    "publishing.api.filters": "faces.api.filters",
    "publishing.api.routes": "faces.api.routes",
    "publishing.api.views": "faces.api.views",
    "publishing.dialects": "services.publishing.dialects",
    "publishing.models": "services.publishing.models",
    "publishing.publishers": "services.publishing.publishers",
    "quality.checks": "services.quality.checks",
    "validators": "ground.validators",
    "vocabularies.fields": "records.vocabularies.fields",
    "vocabularies.shipped": "records.vocabularies.shipped",
}


class _Forwarder(MetaPathFinder, Loader):
    def find_spec(self, name: str, *_: object, **__: object) -> ModuleSpec | None:
        package, _dot, former = name.partition(".")
        if package != "curation":
            return None
        is_package = any(moved.startswith(f"{former}.") for moved in MOVED)
        if is_package or former in MOVED:
            return ModuleSpec(name, self, is_package=is_package)
        return None

    def exec_module(self, module: ModuleType) -> None:
        for path in MOVED.get(module.__name__.removeprefix("curation."), "").split():
            names = vars(import_module(f"curation.{path}"))
            vars(module).update({name: names[name] for name in names if not name.startswith("_")})


def install() -> None:
    # First, or the __pycache__ that a former package left in a checkout would pass for it.
    sys.meta_path.insert(0, _Forwarder())
