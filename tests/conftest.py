"""What every test can rely on: a real PostgreSQL with the vocabularies, and a real browser."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path
from urllib.parse import quote, urlencode

import hypothesis
import pytest
from django.apps import apps
from django.conf import settings as django_settings
from django.contrib import admin
from django.core.cache import cache
from django.core.management import call_command
from django.db import connection, connections
from django.test import Client

from curation.ground.database.embedded import EmbeddedServer

ROOT = Path(__file__).parent.parent
# The headless shell opens pages with half the work of a whole browser.
BROWSERS = (
    "chromium-headless-shell",
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
)
DATABASE_FIXTURES = {"db", "transactional_db", "live_server"}
VOCABULARY_TABLES = ("vocabularies_vocabulary", "vocabularies_term")

hypothesis.settings.register_profile(
    "quick",
    max_examples=50,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[hypothesis.HealthCheck.too_slow],
)
hypothesis.settings.register_profile(
    "thorough", hypothesis.settings.get_profile("quick"), max_examples=2000
)
hypothesis.settings.load_profile("quick")


def pytest_configure(config):
    # A run in the background ignores Ctrl-C, and so would the commands that tests interrupt.
    if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    # Containers often set this, and each command that a test runs would compile our code anew.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    # No test may touch the data folder of a real site.
    data_dir = Path(tempfile.mkdtemp(prefix="curation-test-"))
    config.add_cleanup(lambda: shutil.rmtree(data_dir, ignore_errors=True))
    django_settings.CURATION_DATA_DIR = data_dir
    django_settings.SECRET_KEY = "a key for tests"
    django_settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
    # Otherwise each test client would begin by listing every static file.
    django_settings.WHITENOISE_AUTOREFRESH = True


@pytest.fixture(scope="session")
def django_db_modify_db_settings(django_db_modify_db_settings_parallel_suffix):
    """A throw-away embedded server for each test process, unless DATABASE_URL names one."""
    if not django_settings.CURATION_EMBEDDED_DATABASE:
        yield
        return
    with EmbeddedServer(django_settings.CURATION_DATA_DIR, durable=False) as server:
        django_settings.DATABASES["default"].update(server.connection_settings())
        django_settings.CURATION_EMBEDDED_DATABASE = False
        yield


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, django_db_blocker):
    """Copies the vocabularies to a schema that a flush leaves alone: loading them is slow."""
    admin.autodiscover()  # As the site and the worker do, whichever test comes first.
    with django_db_blocker.unblock(), connection.cursor() as cursor:
        call_command("load_vocabularies", verbosity=0)
        cursor.execute("CREATE SCHEMA shipped")
        for table in VOCABULARY_TABLES:
            cursor.execute(f"CREATE TABLE shipped.copy_of_{table} AS TABLE {table}")


@pytest.fixture(autouse=True)
def _clean_slate(request):
    """Forget request counts. After a flush, put back the vocabularies and empty the job queue."""
    cache.clear()
    marked = request.node.get_closest_marker("django_db")
    if marked or DATABASE_FIXTURES.intersection(request.fixturenames):
        request.getfixturevalue("db")
        if not apps.get_model("vocabularies.Vocabulary").objects.exists():
            with connection.cursor() as cursor:
                # These tables are not Django's, so a flush leaves them as they are.
                cursor.execute("DELETE FROM procrastinate_jobs; DELETE FROM procrastinate_workers")
                for table in VOCABULARY_TABLES:
                    cursor.execute(f"INSERT INTO {table} TABLE shipped.copy_of_{table}")
                cursor.execute(
                    "SELECT setval(pg_get_serial_sequence('vocabularies_term', 'id'), max(id))"
                    " FROM vocabularies_term"
                )


@pytest.fixture(scope="session")
def real_data():
    folder = os.environ.get("CURATION_REAL_DATA")
    if not folder:
        pytest.skip("CURATION_REAL_DATA is not set")
    return Path(folder).resolve()


@pytest.fixture
def database_url(transactional_db):
    """The test database, as other processes reach it."""
    known = connection.settings_dict
    query = {key.lower(): known[key] for key in ("HOST", "PORT", "USER", "PASSWORD") if known[key]}
    return f"postgresql:///{quote(known['NAME'])}?{urlencode(query, quote_via=quote)}"


@pytest.fixture
def curation_env(database_url, settings):
    """The environment in which a `curation` process uses the test database."""
    return os.environ | {
        "DATABASE_URL": database_url,
        "CURATION_DATA_DIR": str(settings.CURATION_DATA_DIR),
        "CURATION_SECRET_KEY": settings.SECRET_KEY,
        "CURATION_BASE_URL": settings.CURATION_BASE_URL,
    }


@pytest.fixture
def run_curation(curation_env):
    """Run the real command; gives a CompletedProcess with text. `env` adds variables."""

    def run(*args, env=None, **options):
        return subprocess.run(
            [sys.executable, ROOT / "manage.py", *map(str, args)],
            env=curation_env | (env or {}),
            **{"capture_output": True, "text": True, "timeout": 300} | options,
        )

    return run


@pytest.fixture(scope="module")
def browser():
    """Lasts one module: while Playwright runs, its event loop is in the way of other tests."""
    from playwright.sync_api import sync_playwright

    found = os.environ.get("CURATION_BROWSER") or next(
        filter(None, map(shutil.which, BROWSERS)), ""
    )
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        executable = found or playwright.chromium.executable_path
        if not found and not Path(executable).exists():
            pytest.skip("No Chromium: install it, or set CURATION_BROWSER to its path")
        chromium = playwright.chromium.launch(
            executable_path=executable,
            args=[
                "--disable-background-networking",
                "--disable-component-update",
                "--no-proxy-server",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
            ],
        )
        yield chromium
        chromium.close()
        connections.close_all()


@pytest.fixture
def browser_errors():
    """What the page has complained of. A test that expects a complaint checks and clears it."""
    return []


@pytest.fixture
def page(live_server, browser, transactional_db, settings, browser_errors):
    """A page on the live server, which takes relative URLs. Any error in it fails the test."""

    def note(message):
        source = message.location.get("url", "")
        if message.type == "error" and not source.endswith("/favicon.ico"):
            browser_errors.append(f"{message.text} ({source})")

    settings.CURATION_BASE_URL = live_server.url
    context = browser.new_context(base_url=live_server.url)
    context.set_default_timeout(20_000)
    context.on("console", note)
    context.on("weberror", lambda failure: browser_errors.append(str(failure.error)))
    yield context.new_page()
    context.close()
    assert browser_errors == []


@pytest.fixture
def log_in(live_server, settings):
    """`log_in(page, user)` gives the page that user's session."""

    def log_in(page, user):
        client = Client()
        client.force_login(user)
        name = settings.SESSION_COOKIE_NAME
        cookie = {"name": name, "value": client.cookies[name].value, "url": live_server.url}
        page.context.add_cookies([cookie])

    return log_in
