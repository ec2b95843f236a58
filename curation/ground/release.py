"""Which release of Curation this is."""

import importlib.metadata
from functools import cache


@cache
def release() -> str:
    try:
        return importlib.metadata.version("curation")
    except importlib.metadata.PackageNotFoundError:
        return "checkout"
