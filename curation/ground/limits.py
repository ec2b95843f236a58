"""Refusals that name the limit which was passed and the variable that raises it."""

from django.conf import settings

_MEASURES = {
    "CURATION_MAX_UPLOAD_BYTES": ("upload size", "bytes"),
    "CURATION_MAX_UNPACKED_BYTES": ("unpacked size", "bytes"),
    "CURATION_MAX_UNPACKED_FILES": ("archive members", "files"),
    "CURATION_MAX_UNPACKED_RATIO": ("unpacked size", "times the packed size"),
    "CURATION_MAX_WORKBOOK_MEMORY_BYTES": ("memory for a workbook", "bytes"),
    "CURATION_MAX_BIBLIOGRAPHY_BYTES": ("the size of BibTeX or RIS", "bytes"),
    "CURATION_MAX_UPLOAD_FILES": ("files in an upload", "files"),
    "CURATION_MAX_IMAGE_BYTES": ("the size of an image", "bytes"),
    "CURATION_MAX_IMAGE_PIXELS": ("the size of an image", "pixels"),
    "CURATION_MAX_IMAGE_MEMORY_BYTES": ("memory for an image", "bytes"),
    "CURATION_MAX_ROWS": ("rows in a file", "rows"),
    "CURATION_MAX_COLUMNS": ("columns in a table", "columns"),
    "CURATION_MAX_CELL_LENGTH": ("cell length", "characters"),
    "CURATION_MAX_JSON_DEPTH": ("JSON depth", "levels"),
    "CURATION_MAX_JSON_VALUES": ("values in a JSON item", "values"),
    "CURATION_MAX_VERTICES": ("vertices in a geometry", "vertices"),
    "CURATION_MAX_PAGE_SIZE": ("page size", "records"),
    "CURATION_MAX_QUERY_BATCH": ("query batch size", "queries"),
    "CURATION_MAX_RESETS_PER_HOUR": ("password resets from one address", "an hour"),
    "CURATION_MAX_SUGGESTIONS_PER_HOUR": ("suggestions from one address", "an hour"),
    "CURATION_MAX_SUGGESTIONS_PER_DAY": ("suggestions to this site", "a day"),
}


class LimitExceeded(ValueError):
    """More was asked for than the setting allows."""

    def __init__(self, setting_name: str) -> None:
        super().__init__(setting_name)
        self.setting_name = setting_name
        self.limit: int = getattr(settings, setting_name)

    def __str__(self) -> str:
        measure, unit = _MEASURES[self.setting_name]
        return (
            f"This is over the limit on {measure}, which is {self.limit:,} {unit}. "
            f"The environment variable {self.setting_name} raises it."
        )


def check_limit(setting_name: str, amount: int) -> None:
    """Raise LimitExceeded if `amount` is above the setting, e.g. "CURATION_MAX_ROWS"."""
    if amount > getattr(settings, setting_name):
        raise LimitExceeded(setting_name)
