"""What the application is made of. Nothing here differs between sites."""

from pathlib import Path

INSTALLED_APPS = [
    "places",
    "people",
    "graffiti",
    "works",
    "curation.records",
    "curation.records.vocabularies",
    "curation.services.publishing",
    "curation.services.exchange",
    "curation.services.images",
    "curation.services.photographs",
    "curation.services.mapping",
    "curation.services.accounts",
    "curation.services.inbox",
    "curation.services.desk",
    "curation.services.discussion",
    "curation.services.jobs",
    "curation.services.matching",
    "curation.services.merging",
    "curation.services.quality",
    "curation.faces",
    "curation.faces.editing",
    "curation.faces.public",
    # Without discovery, which the URLs do: commands start sooner for it.
    "django.contrib.admin.apps.SimpleAdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.postgres",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    # Its tables are there whether or not it is used, so that any backup fits any site.
    "allauth",
    "allauth.account",
    "allauth.socialaccount",
    "allauth.socialaccount.providers.openid_connect",
    "axes",
    "django_filters",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "import_export",
    "procrastinate.contrib.django",
    "rest_framework",
]

MIGRATION_MODULES = {
    label: f"curation.migrations.{label}"
    for label in (
        "accounts",
        "desk",
        "discussion",
        "history",
        "images",
        "inbox",
        "jobs",
        "mapping",
        "matching",
        "publishing",
        "quality",
        "vocabularies",
    )
}

ROOT_URLCONF = "curation.urls"
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
LANGUAGE_CODE = "en-gb"
LANGUAGES = [("en-gb", "English"), ("it", "Italiano")]
LOCALE_PATHS = [Path(__file__).parent.parent / "locale"]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LANGUAGE_COOKIE_SAMESITE = "Lax"
FORMAT_MODULE_PATH = "curation.locale"
TIME_ZONE = "UTC"


REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
}

SPECTACULAR_SETTINGS = {
    "TITLE": "Curation",
    "DESCRIPTION": "Published places, people and graffiti as Linked Data.",
    "VERSION": "1",
    "SERVE_INCLUDE_SCHEMA": False,
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
}
