from django.db import migrations, models

import people.models


def outdate_people(apps, schema_editor):
    """An activity in words, such as "13th century", now has years."""
    if apps.get_model("people", "Person").objects.exclude(active="").exists():
        apps.get_model("publishing", "OutdatedKind").objects.get_or_create(kind="person")


class Migration(migrations.Migration):
    dependencies = [
        ("people", "0001_initial"),
        ("publishing", "0002_outdated_kind"),
    ]

    operations = [
        migrations.AlterField(
            model_name="event",
            name="date",
            field=people.models.DateRangeField(
                blank=True,
                help_text="As you would write it: 30 March 1135, c. 1215, before 1685, 13th century, 320 BCE.",
            ),
        ),
        migrations.AlterField(
            model_name="person",
            name="active",
            field=models.CharField(
                blank=True,
                help_text="Such as 1160-1204 or 12th century. Other words are kept, but find no year.",
                validators=[people.models.validate_activity],
            ),
        ),
        migrations.AlterField(
            model_name="person",
            name="birth",
            field=people.models.DateRangeField(
                blank=True,
                help_text="As you would write it: 30 March 1135, c. 1215, before 1685, 13th century, 320 BCE.",
                verbose_name="born",
            ),
        ),
        migrations.AlterField(
            model_name="person",
            name="death",
            field=people.models.DateRangeField(
                blank=True,
                help_text="As you would write it: 30 March 1135, c. 1215, before 1685, 13th century, 320 BCE.",
                verbose_name="died",
            ),
        ),
        migrations.RunPython(outdate_people, migrations.RunPython.noop),
    ]
