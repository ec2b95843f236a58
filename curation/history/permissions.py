"""Who may make which change. The plan asks, so the answer holds in every view and command."""

from curation.history.changes import Step
from curation.history.record_types import RecordType
from curation.history.submission import Intent


def refusal(intent: Intent, record_type: RecordType, step: Step) -> str | None:
    """Why this user may not take this step, or None if they may."""
    user = intent.reviewer or intent.author
    action = "add" if step.before is None else "change"
    meta = record_type.model._meta
    if user is None or user.has_perm(f"{meta.app_label}.{action}_{meta.model_name}"):
        return None
    return f"{user} may not {action} {meta.verbose_name_plural}. Ask the administrator."
