from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class MatchingConfig(AppConfig):
    name = "curation.services.matching"
    verbose_name = _("Duplicates")

    def ready(self) -> None:
        from curation.records.writing.apply import register_adviser
        from curation.records.writing.bulk_writer import register_observer
        from curation.services.matching.duplicate_warnings import DuplicateAdviser
        from curation.services.matching.index import BacklogKeeper

        register_observer(BacklogKeeper)
        register_adviser(DuplicateAdviser)
