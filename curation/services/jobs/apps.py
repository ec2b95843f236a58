from django.apps import AppConfig


class JobsConfig(AppConfig):
    name = "curation.services.jobs"
    verbose_name = "Jobs"

    def ready(self) -> None:
        from curation.services.jobs.base import register_kind
        from curation.services.jobs.exports import ExportKind
        from curation.services.jobs.imports import ImportKind

        register_kind(ImportKind())
        register_kind(ExportKind())
