"""Where templates and static files are found: a site's own come before ours."""

import importlib.util
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured

from .environment import text


def _package_folder(name: str) -> Path:
    """Found without importing the package: django-leaflet's Python side needs GDAL."""
    spec = importlib.util.find_spec(name)
    if spec is None or spec.origin is None:
        raise ImproperlyConfigured(f"The package {name} is not installed.")
    return Path(spec.origin).parent


def _theme_folders() -> list[Path]:
    if not (given := text("CURATION_THEME_DIR")):
        return []
    folder = Path(given).expanduser().resolve()
    if not any((folder / name).is_dir() for name in ("templates", "static")):
        raise ImproperlyConfigured(
            f'CURATION_THEME_DIR must be a folder that holds templates/ or static/, not "{given}".'
        )
    return [folder]


# The wheel carries them inside the package. In a checkout they lie beside it.
_package = _package_folder("curation")
_folders = [*_theme_folders(), _package if (_package / "templates").is_dir() else _package.parent]

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [folder / "templates" for folder in _folders],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["django.templatetags.i18n", "curation.faces.templatetags.wording"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]
FORM_RENDERER = "django.forms.renderers.TemplatesSetting"

STATIC_URL = "/static/"
STATICFILES_DIRS = [
    folder / "static"
    for folder in (*_folders, _package_folder("leaflet"))
    if (folder / "static").is_dir()
]
WHITENOISE_USE_FINDERS = True
