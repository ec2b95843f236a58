import django.db.models.deletion
from django.db import migrations, models


def outdate_graffiti(apps, schema_editor):
    """Their listing gains a position and what a draft lacks, and sees through more signs."""
    if apps.get_model("graffiti", "Graffito").objects.exists():
        apps.get_model("publishing", "OutdatedKind").objects.get_or_create(kind="graffito")


class Migration(migrations.Migration):
    dependencies = [
        ("graffiti", "0002_cadmus_2024"),
        ("people", "0002_historical_dates"),
        ("publishing", "0002_outdated_kind"),
    ]

    operations = [
        migrations.CreateModel(
            name="PersonLink",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveIntegerField(editable=False)),
                (
                    "role",
                    models.CharField(
                        choices=[("writer", "Wrote it"), ("named", "Is named in it")],
                        default="named",
                    ),
                ),
                (
                    "note",
                    models.CharField(
                        blank=True, help_text="How we know, or how surely.", max_length=500
                    ),
                ),
                (
                    "person",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="people.person",
                    ),
                ),
                (
                    "record",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="people",
                        to="graffiti.graffito",
                    ),
                ),
            ],
            options={
                "verbose_name": "person",
                "verbose_name_plural": "people",
                "ordering": ("position",),
                "abstract": False,
                "default_permissions": (),
            },
        ),
        migrations.RunPython(outdate_graffiti, migrations.RunPython.noop),
    ]
