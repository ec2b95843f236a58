import curation.ground.fields
import django.db.models.expressions
from django.db import migrations, models


def outdate_every_kind(apps, schema_editor):
    """Rendering a whole kind counts it."""
    kinds = apps.get_model("publishing", "Listing").objects.values_list("kind", flat=True)
    for kind in kinds.distinct():
        apps.get_model("publishing", "OutdatedKind").objects.get_or_create(kind=kind)


class Migration(migrations.Migration):
    dependencies = [
        ("publishing", "0003_ranked_search"),
    ]

    operations = [
        migrations.CreateModel(
            name="FacetCount",
            fields=[
                (
                    "pk",
                    models.CompositePrimaryKey(
                        "name",
                        "kind",
                        "value",
                        blank=True,
                        editable=False,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                ("name", curation.ground.fields.KeyField(db_collation="C", max_length=500)),
                ("kind", curation.ground.fields.KeyField(db_collation="C", max_length=500)),
                (
                    "value",
                    curation.ground.fields.KeyField(blank=True, db_collation="C", max_length=500),
                ),
                ("number", models.BigIntegerField()),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="KindTotals",
            fields=[
                (
                    "kind",
                    curation.ground.fields.KeyField(
                        db_collation="C", max_length=500, primary_key=True, serialize=False
                    ),
                ),
                ("total", models.BigIntegerField(default=0)),
                ("located", models.BigIntegerField(default=0)),
                ("longitudes", models.FloatField(default=0)),
                ("latitudes", models.FloatField(default=0)),
                ("squared_longitudes", models.FloatField(default=0)),
                ("squared_latitudes", models.FloatField(default=0)),
                ("west", models.FloatField(default=180)),
                ("south", models.FloatField(default=90)),
                ("east", models.FloatField(default=-180)),
                ("north", models.FloatField(default=-90)),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.AddIndex(
            model_name="listing",
            index=models.Index(
                django.db.models.expressions.RawSQL(
                    "left(replace(split_part(search, '|', 2), ' ', ''), 100) COLLATE \"C\" < 'a'",
                    [],
                    output_field=models.BooleanField(),
                ),
                django.db.models.expressions.RawSQL(
                    "left(replace(split_part(search, '|', 2), ' ', ''), 100) COLLATE \"C\"",
                    [],
                    output_field=models.TextField(),
                ),
                models.F("kind"),
                models.F("key"),
                condition=models.Q(("status", "published")),
                name="listing_alphabetical",
            ),
        ),
        migrations.RunPython(outdate_every_kind, migrations.RunPython.noop),
    ]
