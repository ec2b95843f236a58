"""Writing in a thread, and who is told of it."""

import re
from collections.abc import Collection, Iterator
from datetime import timedelta

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from curation.ground.database import locks
from curation.ground.limits import check_limit
from curation.services.discussion.models import Thread
from curation.services.discussion.subjects import Subject
from curation.services.inbox.models import Reason
from curation.services.inbox.notices import reviewers, tell

_MENTION = re.compile(r"(?<![\w@])@([\w.@+-]{1,150})")


def mentions_in(text: str, names: Collection[str]) -> Iterator[tuple[int, int, str]]:
    """Where each is, and whose, less any full stop after it. `names` are in lower case."""
    for match in _MENTION.finditer(text):
        spellings = (match[1], match[1].rstrip(".@+-"))
        if typed := next((one for one in spellings if one.lower() in names), None):
            yield match.start(), match.start(1) + len(typed), typed.lower()


@transaction.atomic
def comment(subject: Subject, thread: Thread | None, author: User, text: str) -> Thread:
    """With no thread, opens one. Writing in a resolved thread opens it again."""
    audience = subject.audience()
    named = {name for *_, name in mentions_in(text, {u.username.lower() for u in audience})}
    if thread:
        reason, involved = Reason.REPLIED, _participants(thread, audience)
    else:
        reason, involved = Reason.DISCUSSED, subject.followers()
        thread = Thread(kind=subject.kind, key=subject.key, title=subject.title)
    thread.resolver = None
    thread.save()
    thread.comments.create(author=author, text=text)
    mentioned = [user for user in audience if user.username.lower() in named]
    others = [user for user in audience if user.pk in involved and user not in mentioned]
    _tell(mentioned, Reason.MENTIONED, author, subject, thread, text)
    _tell(others, reason, author, subject, thread, text)
    return thread


@transaction.atomic
def suggest(subject: Subject, text: str, reader: str) -> Thread:
    """Raises LimitExceeded when the site has had its fill for the day."""
    locks.lock_names(["suggestions"])
    recent = Thread.objects.filter(
        is_suggestion=True, opened__gt=timezone.now() - timedelta(days=1)
    )
    check_limit("CURATION_MAX_SUGGESTIONS_PER_DAY", recent.count() + 1)
    thread = Thread.objects.create(
        kind=subject.kind, key=subject.key, title=subject.title, is_suggestion=True, reader=reader
    )
    thread.comments.create(text=text)
    _tell(list(reviewers()), Reason.SUGGESTED, None, subject, thread, text)
    return thread


def resolve(thread: Thread, resolver: User | None) -> None:
    """None opens it again."""
    Thread.objects.filter(pk=thread.pk).update(resolver=resolver)


def _participants(thread: Thread, audience: list[User]) -> set[int]:
    """Those who have written in it, or been mentioned."""
    numbers = {user.username.lower(): user.pk for user in audience}
    written = list(thread.comments.exclude(author=None).values_list("author", "text"))
    mentioned = (numbers[name] for _, text in written for *_, name in mentions_in(text, numbers))
    return {*(author for author, _ in written), *mentioned}


def _tell(
    users: list[User], reason: str, actor: User | None, subject: Subject, thread: Thread, text: str
) -> None:
    path = f"{subject.path}#thread-{thread.pk}"
    tell(users, reason, actor, kinds=subject.kinds, subject=subject.title, text=text, path=path)
