from django.apps import AppConfig


class QualityConfig(AppConfig):
    name = "curation.quality"

    def ready(self) -> None:
        from curation.history.apply import register_adviser
        from curation.history.writing import register_observer
        from curation.jobs.navigation import Link, register_link
        from curation.quality.overview import may_see_quality
        from curation.quality.term_history import TermAdviser, TermRestorer

        register_observer(TermRestorer)
        register_adviser(TermAdviser)
        register_link(Link("Data quality", "quality", may_see_quality))
