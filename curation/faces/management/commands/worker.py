from typing import Any

from django.contrib import admin
from django.core.management import BaseCommand, CommandParser
from django.db import connections
from procrastinate.contrib.django import app
from procrastinate.contrib.django.django_connector import DjangoConnector
from procrastinate.exceptions import ConnectorException

from curation.faces.serving.supervisor import end_with_parent
from curation.ground.database.errors import SetupError, explain, is_read_only
from curation.services.jobs.recovery import revive_all


class Command(BaseCommand):
    help = "Run long jobs, such as uploaded imports. Any number of workers may run, on any hosts."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--until-idle", action="store_true", help="Stop when no job waits.")

    def handle(self, *, until_idle: bool, **options: Any) -> None:
        end_with_parent()
        admin.autodiscover()  # A site's own kind of job may be registered beside its admin.
        revive_all()
        connections.close_all()
        assert isinstance(app.connector, DjangoConnector)
        try:
            with app.replace_connector(app.connector.get_worker_connector()):
                # Polling, because the queue's LISTEN does not come back after a database restart.
                app.run_worker(
                    wait=not until_idle, listen_notify=False, fetch_job_polling_interval=0.5
                )
        except ConnectorException as error:
            lost = "The worker lost its connection to the database."
            raise SetupError(explain(error) if is_read_only(error) else lost) from error
