"""A graffito's date is typed in any spelling, and stored in Cadmus' notation."""

from typing import Any

from curation.faces.editing.fields import HistoricalDateInput, ParsedField
from curation.ground.wording import say
from graffiti.dates import EXAMPLES, CadmusDate


class HistoricalDateFormField(ParsedField):
    widget = HistoricalDateInput("cadmus")

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.help_text = say("Such as {examples}.", examples=EXAMPLES)

    def parse(self, text: str) -> str:
        return str(CadmusDate.read(text) or "")
