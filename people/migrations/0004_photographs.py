import curation.services.photographs.models
import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("people", "0003_citations"),
    ]

    operations = [
        migrations.CreateModel(
            name="Photograph",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveIntegerField(editable=False)),
                (
                    "image",
                    curation.services.photographs.models.ImageKeyField(
                        db_collation="C", db_index=True, max_length=500, verbose_name="photograph"
                    ),
                ),
                (
                    "file_name",
                    models.CharField(blank=True, help_text="Only editors see it.", max_length=255),
                ),
                ("caption", models.CharField(blank=True, max_length=1000)),
                ("photographer", models.CharField(blank=True, max_length=300)),
                (
                    "date",
                    models.CharField(
                        blank=True,
                        max_length=100,
                        validators=[curation.services.photographs.models.validate_date],
                    ),
                ),
                (
                    "licence",
                    models.CharField(
                        blank=True, help_text="A name or a link: CC BY 4.0.", max_length=500
                    ),
                ),
                (
                    "region",
                    models.CharField(
                        blank=True,
                        help_text="Left, top, width and height in pixels. Empty for the whole photograph.",
                        max_length=40,
                        validators=[curation.services.photographs.models.validate_region],
                    ),
                ),
                (
                    "record",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="photographs",
                        to="people.person",
                    ),
                ),
            ],
            options={
                "verbose_name": "photograph",
                "ordering": ("position",),
                "abstract": False,
                "default_permissions": (),
            },
        ),
    ]
