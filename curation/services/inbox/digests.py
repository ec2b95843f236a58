"""Mailing what is new in each inbox, as one letter for each person."""

from django.conf import settings
from django.contrib.auth.models import User
from django.core.mail import send_mail
from django.db import transaction
from django.urls import reverse
from django.utils import translation

from curation.ground.wording import say, say_counted, translated
from curation.services.accounts.models import profile_of
from curation.services.inbox.models import Notice
from curation.services.inbox.notices import headline, notices_of

_MOST_LISTED = 30


def mail_digests() -> None:
    waiting = Notice.objects.filter(awaits_mail=True)
    for user in User.objects.filter(pk__in=waiting.values("user")):
        with transaction.atomic():
            due = waiting.filter(user=user).select_for_update(skip_locked=True)
            numbers = list(due.values_list("pk", flat=True))
            unread = notices_of(user).filter(pk__in=numbers, is_read=False)
            notices = list(unread.select_related("actor").order_by("pk"))
            if notices and user.email and user.is_staff and profile_of(user).wants_mail:
                with translation.override(profile_of(user).language or settings.LANGUAGE_CODE):
                    send_mail(_subject(notices), _body(notices), None, [user.email])
            Notice.objects.filter(pk__in=numbers).update(awaits_mail=False)


def _subject(notices: list[Notice]) -> str:
    several = say_counted("{count:,} new notice", "{count:,} new notices", len(notices))
    words = several if notices[1:] else headline(notices[0])
    return f"[{settings.CURATION_SITE_TITLE}] {translated(words)}"


def _body(notices: list[Notice]) -> str:
    site = settings.CURATION_BASE_URL
    paragraphs = [
        "\n".join(filter(None, [translated(headline(notice)), notice.text, site + notice.path]))
        for notice in notices[:_MOST_LISTED]
    ]
    ending = say(
        "Your inbox has it all: {inbox}\nTo stop this mail: {profile}",
        inbox=site + reverse("inbox"),
        profile=site + reverse("profile"),
    )
    return "\n\n".join([*paragraphs, translated(ending)]) + "\n"
