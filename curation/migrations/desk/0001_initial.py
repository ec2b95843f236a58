import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import curation.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("history", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Proposal",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("time", models.DateTimeField()),
                (
                    "channel",
                    models.CharField(
                        choices=[
                            ("form", "Form"),
                            ("import", "Import"),
                            ("bulk-edit", "Bulk Edit"),
                            ("aggregation", "Aggregation"),
                            ("merge", "Merge"),
                            ("revert", "Revert"),
                            ("undo", "Undo"),
                        ],
                        verbose_name="made by",
                    ),
                ),
                ("comment", models.TextField(blank=True)),
                (
                    "files",
                    curation.fields.ListField(
                        base_field=models.TextField(), blank=True, default=list, size=None
                    ),
                ),
                (
                    "digests",
                    curation.fields.ListField(
                        base_field=models.TextField(), blank=True, default=list, size=None
                    ),
                ),
                ("again", models.BooleanField(default=False)),
                (
                    "kinds",
                    curation.fields.ListField(
                        base_field=models.TextField(), blank=True, default=list, size=None
                    ),
                ),
                ("size", models.PositiveIntegerField(default=0, verbose_name="records")),
                (
                    "subject",
                    models.TextField(blank=True, help_text="The title of its first record."),
                ),
                ("new_terms", models.JSONField(default=list)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting"),
                            ("accepted", "Accepted"),
                            ("partly-accepted", "Partly accepted"),
                            ("declined", "Declined"),
                            ("retracted", "Retracted"),
                        ],
                        db_index=True,
                        default="waiting",
                    ),
                ),
                ("decided", models.DateTimeField(null=True)),
                ("reply", models.TextField(blank=True)),
                (
                    "author",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="proposals",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "changeset",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="proposal",
                        to="history.changeset",
                    ),
                ),
                (
                    "reviewer",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reviewed_proposals",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ("-id",),
                "permissions": (
                    ("review_proposals", "Can accept and decline proposals"),
                    ("publish_records", "Can publish, withdraw and restore records"),
                    ("undo_changesets", "Can undo changesets"),
                    ("merge_records", "Can merge records"),
                    ("import_files", "Can import files without review"),
                ),
                "default_permissions": ("add",),
            },
        ),
        migrations.CreateModel(
            name="ProposedRecord",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveIntegerField()),
                ("kind", curation.fields.KeyField(db_collation="C", max_length=500)),
                (
                    "key",
                    curation.fields.KeyField(
                        db_collation="C",
                        help_text="For a new record, the key that it would have had when proposed.",
                        max_length=500,
                    ),
                ),
                ("label", models.TextField()),
                ("file", models.TextField(blank=True)),
                ("row", models.PositiveIntegerField(null=True)),
                ("is_new", models.BooleanField()),
                (
                    "has_own_key",
                    models.BooleanField(help_text="False if it gets a key only when accepted."),
                ),
                ("base_version", models.PositiveIntegerField(null=True)),
                ("values", models.JSONField()),
                (
                    "particulars",
                    models.JSONField(help_text="Its source, and what else only some changes have."),
                ),
                ("accepted", models.BooleanField(default=False)),
                (
                    "proposal",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="records",
                        to="desk.proposal",
                    ),
                ),
            ],
            options={
                "ordering": ("number",),
                "default_permissions": (),
                "constraints": [
                    models.UniqueConstraint(
                        fields=("proposal", "number"), name="proposed_record_unique"
                    )
                ],
            },
        ),
    ]
