import curation.ground.fields
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Image",
            fields=[
                (
                    "digest",
                    curation.ground.fields.KeyField(
                        db_collation="C",
                        help_text="SHA-256 of the original.",
                        max_length=500,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                ("type", models.CharField(help_text="jpeg, png, tiff or webp.")),
                (
                    "width",
                    models.PositiveIntegerField(help_text="The right way up, like the height."),
                ),
                ("height", models.PositiveIntegerField()),
                (
                    "offered",
                    models.DateTimeField(help_text="When someone last uploaded or imported it."),
                ),
                (
                    "kept",
                    models.BooleanField(
                        default=False, help_text="Known to be in some record's history."
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
    ]
