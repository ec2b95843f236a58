"""How a date is read, in a page's language. Readings use so few words that each is translated."""

import re

from django.utils.translation import pgettext

from curation.ground.wording import Message

WORDS = (
    *("not before", "not after", "or earlier", "or later", "before", "after", "between", "and"),
    *("about", "perhaps", "from", "until", "to", "present", "BCE", "CE", "BC"),
    *("born", "died", "active", "January", "February", "March", "April", "May", "June", "July"),
    *("August", "September", "October", "November", "December"),
)
CONTEXT = "in a date"
_WORD = re.compile(rf"\b({'|'.join(WORDS)})\b")


class DateWords(Message):
    """Only for words that we made. What someone typed is shown as it is."""

    def translated(self) -> str:
        return _WORD.sub(lambda word: pgettext(CONTEXT, word[0]), self)
