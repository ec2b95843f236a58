from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxLengthValidator
from django.db import models

from curation.ground.dates import DateError
from graffiti.dates import CadmusDate


def validate_historical_date(text: str) -> None:
    try:
        CadmusDate.parse(text)
    except DateError as error:
        raise ValidationError(str(error)) from None


class HistoricalDateField(models.CharField):
    """A date in Cadmus' text syntax, which holds all that its model does and reads well."""

    default_validators = [validate_historical_date]

    def describe(self, text: str) -> str:
        return CadmusDate.parse(text).words


class LongTextField(models.TextField):
    """Several lines of text. Django's own TextField enforces `max_length` only in forms."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        kwargs.setdefault("blank", True)
        super().__init__(*args, **kwargs)
        if self.max_length:
            self.validators.append(MaxLengthValidator(self.max_length))
