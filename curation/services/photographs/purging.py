"""Forgetting images that were uploaded or previewed, and never became part of a record."""

from datetime import timedelta

from django.utils import timezone

from curation.ground.database import sql
from curation.records.models import Revision
from curation.services.desk.models import Amendment, ProposedRecord
from curation.services.images.models import Image
from curation.services.images.storing import delete_files, locked
from curation.services.jobs.purging import KEPT_DAYS
from curation.services.photographs.models import PHOTOGRAPHS


def purge_unused() -> None:
    """One that any version has had is kept for good, since an undo may bring it back."""
    old = Image.objects.filter(kept=False, offered__lt=timezone.now() - timedelta(days=KEPT_DAYS))
    if not old.exists():
        return
    mentioned = " UNION ".join(
        f"SELECT jsonb_array_elements({sql.quote(column)} -> '{PHOTOGRAPHS}') ->> 'image'"
        f" FROM {model._meta.db_table}"
        for model, column in ((Revision, "document"), (ProposedRecord, "values"))
    )
    mentioned += (
        " UNION SELECT (regexp_matches(records::text, '[0-9a-f]{64}', 'g'))[1]"
        f" FROM {Amendment._meta.db_table}"
    )
    sql.execute(
        f"UPDATE {Image._meta.db_table} SET kept = true WHERE NOT kept AND digest IN ({mentioned})"
    )
    for digest in list(old.values_list("pk", flat=True)):
        # The row goes first, for no row may outlast its files. Someone may offer it again between.
        with locked(digest):
            image = old.filter(pk=digest).first()
            old.filter(pk=digest).delete()
        with locked(digest):
            if image and not Image.objects.filter(pk=digest).exists():
                delete_files(image)
