from django.apps import AppConfig


class JobsConfig(AppConfig):
    name = "curation.jobs"
    verbose_name = "Jobs"

    def ready(self) -> None:
        from curation.jobs.exports import ExportKind
        from curation.jobs.imports import ImportKind
        from curation.jobs.kinds import register_kind

        register_kind(ImportKind())
        register_kind(ExportKind())
