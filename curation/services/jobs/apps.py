from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class JobsConfig(AppConfig):
    name = "curation.services.jobs"
    verbose_name = _("Jobs")

    def ready(self) -> None:
        from curation.services.jobs.base import register_kind
        from curation.services.jobs.exports import ExportKind
        from curation.services.jobs.imports import ImportKind

        register_kind(ImportKind())
        register_kind(ExportKind())
