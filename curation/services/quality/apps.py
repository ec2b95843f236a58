from django.apps import AppConfig


class QualityConfig(AppConfig):
    name = "curation.services.quality"

    def ready(self) -> None:
        from curation.records.writing.apply import register_adviser
        from curation.records.writing.bulk_writer import register_observer
        from curation.services.quality.counting import Recounter
        from curation.services.quality.term_history import TermAdviser, TermRestorer

        register_observer(TermRestorer)
        register_observer(Recounter)
        register_adviser(TermAdviser)
