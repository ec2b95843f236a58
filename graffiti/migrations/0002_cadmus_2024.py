import django.db.models.deletion
from django.db import migrations, models

import curation.ground.fields
import curation.records.vocabularies.fields


class Migration(migrations.Migration):
    dependencies = [
        ("graffiti", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Features",
            fields=[
                (
                    "record",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="features",
                        serialize=False,
                        to="graffiti.graffito",
                    ),
                ),
                (
                    "categories",
                    curation.records.vocabularies.fields.TermListField(
                        "categories_feature",
                        base_field=models.TextField(),
                        blank=True,
                        default=list,
                        size=None,
                    ),
                ),
            ],
            options={
                "verbose_name": "list of features",
                "abstract": False,
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Topics",
            fields=[
                (
                    "record",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="topics",
                        serialize=False,
                        to="graffiti.graffito",
                    ),
                ),
                (
                    "categories",
                    curation.records.vocabularies.fields.TermListField(
                        "categories_topic",
                        base_field=models.TextField(),
                        blank=True,
                        default=list,
                        size=None,
                    ),
                ),
            ],
            options={
                "verbose_name": "list of topics",
                "abstract": False,
                "default_permissions": (),
            },
        ),
        migrations.AddField(
            model_name="comment",
            name="links",
            field=curation.ground.fields.ItemsField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name="commentfragment",
            name="links",
            field=curation.ground.fields.ItemsField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name="writing",
            name="further_scripts",
            field=curation.records.vocabularies.fields.TermListField(
                "grf-writing-scripts",
                base_field=models.TextField(),
                blank=True,
                default=list,
                size=None,
            ),
        ),
    ]
