import curation.ground.fields
import curation.publishing.models
import django.contrib.postgres.indexes
from django.db import migrations, models


def outdate_every_kind(apps, schema_editor):
    """Only rendering can fill the new columns."""
    kinds = apps.get_model("publishing", "Listing").objects.values_list("kind", flat=True)
    for kind in kinds.distinct():
        apps.get_model("publishing", "OutdatedKind").objects.get_or_create(kind=kind)


class Migration(migrations.Migration):
    dependencies = [
        ("publishing", "0002_outdated_kind"),
    ]

    operations = [
        migrations.AddField(
            model_name="listing",
            name="draft_names",
            field=curation.ground.fields.ListField(
                base_field=models.TextField(), blank=True, default=list, size=None
            ),
        ),
        migrations.AddField(
            model_name="listing",
            name="names",
            field=curation.ground.fields.ListField(
                base_field=models.TextField(),
                blank=True,
                default=list,
                help_text="Those of `search`, as they are written.",
                size=None,
            ),
        ),
        migrations.AddField(
            model_name="listing",
            name="texts",
            field=models.TextField(blank=True, help_text="Its descriptions."),
        ),
        migrations.AddField(
            model_name="listing",
            name="words",
            field=curation.publishing.models.PostgresField("tsvector", default=""),
        ),
        migrations.AddIndex(
            model_name="listing",
            index=django.contrib.postgres.indexes.GinIndex(fields=["words"], name="listing_words"),
        ),
        migrations.RunPython(outdate_every_kind, migrations.RunPython.noop),
    ]
