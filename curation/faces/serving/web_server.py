"""gunicorn, on a socket that `curation serve` has opened: `python -m ... DESCRIPTOR`."""

import os
import sys
from typing import Any

from django.conf import settings
from django.core.servers.basehttp import get_internal_wsgi_application
from gunicorn.app.base import BaseApplication

from curation.faces.serving.failures import plain_failures
from curation.faces.serving.supervisor import GRACE_SECONDS, end_with_parent


class WebServer(BaseApplication):
    def __init__(self, descriptor: int) -> None:
        self.descriptor = descriptor
        super().__init__()

    def load_config(self) -> None:
        options = {
            "bind": f"fd://{self.descriptor}",
            "worker_class": "gthread",
            "workers": settings.CURATION_WEB_PROCESSES,
            "threads": settings.CURATION_WEB_THREADS,
            "preload_app": True,
            "timeout": 120,
            "graceful_timeout": GRACE_SECONDS // 2,
            "limit_request_line": 8190,
            "control_socket_disable": True,
            "loglevel": "warning",
            "accesslog": "-" if settings.CURATION_ACCESS_LOG else None,
        }
        for name, value in options.items():
            self.cfg.set(name, value)

    def load(self) -> Any:
        return get_internal_wsgi_application()


if __name__ == "__main__":
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "curation.settings")
    with plain_failures():
        end_with_parent()
        WebServer(int(sys.argv[1])).run()
