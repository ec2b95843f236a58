from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class InboxConfig(AppConfig):
    name = "curation.services.inbox"
    verbose_name = _("Inbox")

    def ready(self) -> None:
        from curation.records.writing.bulk_writer import register_observer
        from curation.services.inbox.watching import Watchman

        register_observer(Watchman)
