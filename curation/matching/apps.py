from django.apps import AppConfig


class MatchingConfig(AppConfig):
    name = "curation.matching"
    verbose_name = "Duplicates"

    def ready(self) -> None:
        from curation.history.apply import register_adviser
        from curation.history.writing import register_observer
        from curation.matching.advice import DuplicateAdviser
        from curation.matching.index import BacklogKeeper

        register_observer(BacklogKeeper)
        register_adviser(DuplicateAdviser)
