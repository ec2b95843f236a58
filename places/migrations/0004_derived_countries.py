from django.db import migrations

INDEX_AGAIN = """
    INSERT INTO matching_backlog (kind, keys) SELECT 'place', array_agg(id) FROM (
        SELECT id, row_number() OVER (ORDER BY id) / 2000 AS batch
        FROM places_place WHERE countries = '{}') unstated
    GROUP BY batch"""


def outdate_places(apps, schema_editor):
    """A place with no country is published, and matched, with that of its position."""
    if apps.get_model("places", "Place").objects.exists():
        apps.get_model("publishing", "OutdatedKind").objects.get_or_create(kind="place")


class Migration(migrations.Migration):
    dependencies = [("places", "0003_geometry_help"), ("matching", "0001_initial")]
    operations = [
        migrations.RunPython(outdate_places, migrations.RunPython.noop),
        migrations.RunSQL(INDEX_AGAIN, migrations.RunSQL.noop),
    ]
