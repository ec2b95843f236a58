"""Which language a request is answered in."""

from typing import Any

from django.contrib.messages.storage.fallback import FallbackStorage

from curation.ground.wording import Message


class TranslatingStorage(FallbackStorage):
    """A message waits for the next page as plain text, so it is translated now."""

    def add(self, level: int, message: Any, extra_tags: str | None = "") -> None:
        text = message.translated() if isinstance(message, Message) else message
        super().add(level, text, extra_tags)
