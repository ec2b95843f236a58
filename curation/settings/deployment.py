"""Where the data lives and how the site is served. Importing this starts and writes nothing."""

import os
from datetime import timedelta
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import dj_database_url
import platformdirs
from django.core.exceptions import ImproperlyConfigured
from django.utils.functional import lazy

from curation.ground.database.embedded import EmbeddedServer

from .environment import choice, number, text, words
from .secret_key import stored_secret_key
from .site import CURATION_BASE_URL


def _outside_database(url: str) -> dict[str, Any]:
    try:
        if urlsplit(url).scheme in ("postgres", "postgresql"):
            return dict(dj_database_url.parse(url))
    except ValueError:
        pass
    # The value is left out, since it may hold a password.
    raise ImproperlyConfigured(
        "DATABASE_URL must look like postgresql://user:password@host:5432/name, "
        "with any special character in the password percent-encoded."
    )


DEBUG = False
WSGI_APPLICATION = "curation.wsgi.application"

CURATION_DATA_DIR = (
    Path(text("CURATION_DATA_DIR", platformdirs.user_data_dir("curation"))).expanduser().resolve()
)
SECRET_KEY = text("CURATION_SECRET_KEY") or lazy(stored_secret_key, str)(CURATION_DATA_DIR)

CURATION_EMBEDDED_DATABASE = not text("DATABASE_URL")
_database = (
    EmbeddedServer(CURATION_DATA_DIR).connection_settings()
    if CURATION_EMBEDDED_DATABASE
    else _outside_database(text("DATABASE_URL"))
)
_database["OPTIONS"] = {"connect_timeout": 10, **_database.get("OPTIONS", {})}
DATABASES = {"default": _database | {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}}

_site = urlsplit(CURATION_BASE_URL)
if _site.scheme not in ("http", "https") or not _site.hostname:
    raise ImproperlyConfigured(
        f'CURATION_BASE_URL must look like https://places.example.org, not "{CURATION_BASE_URL}".'
    )
CURATION_LOOPBACK_HOSTS = ("localhost", "127.0.0.1", "[::1]")
ALLOWED_HOSTS = [
    f"[{_site.hostname}]" if ":" in _site.hostname else _site.hostname,
    *CURATION_LOOPBACK_HOSTS,
    *words("CURATION_ALLOWED_HOSTS"),
]
CSRF_TRUSTED_ORIGINS = [f"{_site.scheme}://{_site.netloc}"]

CURATION_WEB_PROCESSES = number("CURATION_WEB_PROCESSES", min(os.cpu_count() or 1, 4))
CURATION_WEB_THREADS = number("CURATION_WEB_THREADS", 8)
CURATION_ACCESS_LOG = bool(number("CURATION_ACCESS_LOG", 0, least=0))
CURATION_MAX_REQUESTS_PER_MINUTE = number("CURATION_MAX_REQUESTS_PER_MINUTE", 6_000, least=0)

# We speak no TLS ourselves, so an https address means that a proxy stands in front.
CURATION_HTTPS = _site.scheme == "https"
CURATION_PROXY_COUNT = number("CURATION_PROXY_COUNT", 1 if CURATION_HTTPS else 0, least=0)
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = CURATION_HTTPS
if CURATION_HTTPS:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    # Browsers' preload lists take only a year or more, so joining them stays the site's choice.
    SECURE_HSTS_SECONDS = number("CURATION_HSTS_SECONDS", 30 * 24 * 3600, least=0)
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
    # This asks for SECURE_SSL_REDIRECT, whose work `require_https` does.
    SILENCED_SYSTEM_CHECKS = ["security.W008"]
# Tile servers refuse requests that do not say which site they come from.
SECURE_REFERRER_POLICY = "strict-origin-when-cross-origin"

MIDDLEWARE = [
    "curation.faces.serving.proxy.client_address",
    "curation.faces.serving.proxy.require_https",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "curation.faces.serving.content_policy.content_security_policy",
    "curation.faces.serving.languages.choose_language",
    "curation.faces.serving.refusals.limit_upload_size",
    "curation.faces.serving.refusals.refuse_null_characters",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "curation.faces.serving.refusals.limit_request_rate",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "curation.faces.serving.refusals.DatabaseOutageMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "axes.middleware.AxesMiddleware",
]

# One page edits a place with all its names and locations.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 100_000
# A pasted geometry is a form field, and Django counts fields against this.
DATA_UPLOAD_MAX_MEMORY_SIZE = 64 * 2**20


MESSAGE_STORAGE = "curation.faces.serving.languages.TranslatingStorage"

LOGIN_URL = "admin:login"
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
AXES_FAILURE_LIMIT = 10
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_LOCKOUT_CALLABLE = "curation.faces.serving.refusals.locked_out"
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
# The log gives the address, but not the name, which may be a password typed in the wrong box.
AXES_SENSITIVE_PARAMETERS = ["username"]

_log_level = choice("CURATION_LOG_LEVEL", "WARNING", ("DEBUG", "INFO", "WARNING", "ERROR"))
# Standard error only: standard output belongs to exports and reports.
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": _log_level},
    "loggers": {
        "django": {"handlers": [], "level": "NOTSET"},
        "django.request": {"level": "ERROR"},
    },
}
