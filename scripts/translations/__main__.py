"""python -m scripts.translations: adds new texts to each .po file, and compiles it."""

import os
import sys

import django


def main() -> int:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "curation.settings")
    django.setup()
    from scripts.translations import catalogues  # It needs the models.

    faults = []
    for language in catalogues.languages():
        for domain in catalogues.DOMAINS:
            path, catalogue = (
                catalogues.path_of(language, domain),
                catalogues.updated(language, domain),
            )
            path.parent.mkdir(parents=True, exist_ok=True)
            for suffix, content in catalogues.files_of(catalogue).items():
                path.with_suffix(suffix).write_bytes(content)
            faults += [f"{language}/{path.name}: {fault}" for fault in catalogues.faults(catalogue)]
    print("\n".join(faults) or "Everything is translated.")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
