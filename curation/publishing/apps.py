from django.apps import AppConfig


class PublishingConfig(AppConfig):
    name = "curation.publishing"

    def ready(self) -> None:
        from curation.history.writing import register_observer
        from curation.publishing.republishing import Republisher, republish_users_of
        from curation.vocabularies.editing import on_terms_changed

        register_observer(Republisher)
        on_terms_changed(republish_users_of)
