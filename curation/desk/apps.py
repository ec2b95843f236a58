from django.apps import AppConfig
from django.db.models.signals import post_migrate


class DeskConfig(AppConfig):
    name = "curation.desk"
    verbose_name = "Review"

    def ready(self) -> None:
        from curation.desk.proposing import ProposalWriter
        from curation.desk.roles import ship_roles
        from curation.history.apply import set_proposer

        set_proposer(ProposalWriter)
        # Not a data migration: the roles cover whichever types of record are installed.
        post_migrate.connect(ship_roles, sender=self)
