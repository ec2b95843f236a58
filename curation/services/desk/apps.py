from django.apps import AppConfig
from django.db.models.signals import post_migrate
from django.utils.translation import gettext_lazy as _


class DeskConfig(AppConfig):
    name = "curation.services.desk"
    verbose_name = _("Review")

    def ready(self) -> None:
        from curation.records.writing.apply import set_proposer
        from curation.services.desk.jobs import KINDS
        from curation.services.desk.proposing import ProposalWriter
        from curation.services.desk.roles import ship_roles
        from curation.services.jobs.base import register_kind

        set_proposer(ProposalWriter)
        for kind in KINDS:
            register_kind(kind)
        # Not a data migration: the roles cover whichever types of record are installed.
        post_migrate.connect(ship_roles, sender=self)
