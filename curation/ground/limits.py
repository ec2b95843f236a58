"""Refusals that name the limit which was passed and the variable that raises it."""

from django.conf import settings

from curation.ground.wording import say

_MEASURES = {
    "CURATION_MAX_UPLOAD_BYTES": (say("upload size"), say("bytes")),
    "CURATION_MAX_UNPACKED_BYTES": (say("unpacked size"), say("bytes")),
    "CURATION_MAX_UNPACKED_FILES": (say("archive members"), say("files")),
    "CURATION_MAX_UNPACKED_RATIO": (say("unpacked size"), say("times the packed size")),
    "CURATION_MAX_WORKBOOK_MEMORY_BYTES": (say("memory for a workbook"), say("bytes")),
    "CURATION_MAX_BIBLIOGRAPHY_BYTES": (say("the size of BibTeX or RIS"), say("bytes")),
    "CURATION_MAX_UPLOAD_FILES": (say("files in an upload"), say("files")),
    "CURATION_MAX_IMAGE_BYTES": (say("the size of an image"), say("bytes")),
    "CURATION_MAX_IMAGE_PIXELS": (say("the size of an image"), say("pixels")),
    "CURATION_MAX_IMAGE_MEMORY_BYTES": (say("memory for an image"), say("bytes")),
    "CURATION_MAX_ROWS": (say("rows in a file"), say("rows")),
    "CURATION_MAX_COLUMNS": (say("columns in a table"), say("columns")),
    "CURATION_MAX_CELL_LENGTH": (say("cell length"), say("characters")),
    "CURATION_MAX_JSON_DEPTH": (say("JSON depth"), say("levels")),
    "CURATION_MAX_JSON_VALUES": (say("values in a JSON item"), say("values")),
    "CURATION_MAX_VERTICES": (say("vertices in a geometry"), say("vertices")),
    "CURATION_MAX_PAGE_SIZE": (say("page size"), say("records")),
    "CURATION_MAX_QUERY_BATCH": (say("query batch size"), say("queries")),
    "CURATION_MAX_RESETS_PER_HOUR": (say("password resets from one address"), say("an hour")),
    "CURATION_MAX_SUGGESTIONS_PER_HOUR": (say("suggestions from one address"), say("an hour")),
    "CURATION_MAX_SUGGESTIONS_PER_DAY": (say("suggestions to this site"), "a day"),
}


class LimitExceeded(ValueError):
    """More was asked for than the setting allows."""

    def __init__(self, setting_name: str) -> None:
        super().__init__(setting_name)
        self.setting_name = setting_name
        self.limit: int = getattr(settings, setting_name)

    def __str__(self) -> str:
        measure, unit = _MEASURES[self.setting_name]
        return say(
            "This is over the limit on {measure}, which is {limit:,} {unit}. The environment "
            "variable {setting_name} raises it.",
            measure=measure,
            limit=self.limit,
            unit=unit,
            setting_name=self.setting_name,
        )


def check_limit(setting_name: str, amount: int) -> None:
    """Raise LimitExceeded if `amount` is above the setting, e.g. "CURATION_MAX_ROWS"."""
    if amount > getattr(settings, setting_name):
        raise LimitExceeded(setting_name)
