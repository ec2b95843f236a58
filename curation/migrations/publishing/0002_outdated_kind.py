from django.db import migrations

import curation.ground.fields


class Migration(migrations.Migration):
    dependencies = [("publishing", "0001_initial")]

    operations = [
        migrations.CreateModel(
            name="OutdatedKind",
            fields=[
                (
                    "kind",
                    curation.ground.fields.KeyField(
                        db_collation="C", max_length=500, primary_key=True, serialize=False
                    ),
                ),
            ],
            options={"default_permissions": ()},
        ),
    ]
