from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("history", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="sourcememory",
            name="row_digest",
            field=models.BigIntegerField(null=True),
        ),
    ]
