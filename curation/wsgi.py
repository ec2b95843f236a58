"""The site, for any WSGI server."""

import os

from django.core.wsgi import get_wsgi_application
from django.db import connections
from django.urls import reverse

from curation.ground.database.readiness import ready_database

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "curation.settings")
application = get_wsgi_application()
ready_database()
# Django would import every view at a process's first request, and keep that visitor waiting.
reverse("healthz")
# A server that forks after loading this must not share one connection among its workers.
connections.close_all()
