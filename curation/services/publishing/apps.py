from django.apps import AppConfig
from django.db.models.signals import post_migrate


class PublishingConfig(AppConfig):
    name = "curation.services.publishing"

    def ready(self) -> None:
        from curation.records.vocabularies.term_changes import on_terms_changed
        from curation.records.writing.bulk_writer import register_observer
        from curation.services.publishing.republishing import (
            Republisher,
            republish_outdated,
            republish_users_of,
        )

        register_observer(Republisher)
        on_terms_changed(republish_users_of)
        post_migrate.connect(republish_outdated, sender=self)
