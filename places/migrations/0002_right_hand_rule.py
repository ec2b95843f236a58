from django.db import migrations


def outdate_places(apps, schema_editor):
    """Published rings now follow the right-hand rule."""
    if apps.get_model("places", "Location").objects.exists():
        apps.get_model("publishing", "OutdatedKind").objects.get_or_create(kind="place")


class Migration(migrations.Migration):
    dependencies = [("places", "0001_initial"), ("publishing", "0002_outdated_kind")]

    operations = [migrations.RunPython(outdate_places, migrations.RunPython.noop)]
