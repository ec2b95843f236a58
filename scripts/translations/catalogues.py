"""A language's .po files, which people edit, and the .mo files that Django reads."""

import io
import re
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog, mofile, pofile
from django.conf import settings
from django.utils.translation import to_locale

from scripts.translations.marked import marked

DOMAINS = ("django", "djangojs")
_FIELD = re.compile(r"(?<!\{)\{\w+[^{}]*\}|%\(\w+\)s|%s|</?\w+[^>]*>|--[a-z][a-z-]+")
# Values that only some languages need: English says "13th", and Italian "XIII".
_OPTIONAL = {"{ordinal}", "{roman}"}


def languages() -> list[str]:
    return [to_locale(code) for code, _ in settings.LANGUAGES if code != settings.LANGUAGE_CODE]


def path_of(language: str, domain: str) -> Path:
    return Path(settings.LOCALE_PATHS[0], language, "LC_MESSAGES", f"{domain}.po")


def updated(language: str, domain: str) -> Catalog:
    """With what the source marks now, and the translations that the file has for it."""
    path = path_of(language, domain)
    catalogue = Catalog(language, domain, "", "Curation", "", fuzzy=False)
    if path.exists():
        catalogue = pofile.read_po(io.BytesIO(path.read_bytes()), language)
    known = {(message.id, message.context): message for message in catalogue if message.id}
    for text, context in known:
        catalogue.delete(text, context)
    catalogue.obsolete.clear()
    for text, file, context in sorted(marked(domain), key=lambda one: (one.file, str(one.text))):
        if not catalogue.get(text if isinstance(text, str) else text[0], context):
            old = known.get((text, context))
            flags = ["fuzzy"] if old and old.fuzzy else []
            catalogue.add(text, old.string if old else None, [(file, 0)], flags, context=context)
    return catalogue


def files_of(catalogue: Catalog) -> dict[str, bytes]:
    """By suffix."""
    po, mo = io.BytesIO(), io.BytesIO()
    pofile.write_po(po, catalogue, width=0, include_lineno=False)
    mofile.write_mo(mo, catalogue)
    return {".po": po.getvalue(), ".mo": mo.getvalue()}


def faults(catalogue: Catalog) -> Iterator[str]:
    for message in (message for message in catalogue if message.id):
        english = str(message.id[-1] if message.pluralizable else message.id)
        forms = message.string if isinstance(message.string, tuple) else [message.string]
        if message.fuzzy or not all(forms):
            yield f"Not translated: {english}"
        elif any(_fields(str(form)) != _fields(english) for form in forms):
            yield f"Its fields, tags or flags differ: {english}"


def _fields(text: str) -> set[str]:
    return set(_FIELD.findall(text)) - _OPTIONAL
