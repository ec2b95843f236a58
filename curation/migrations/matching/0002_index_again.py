from django.db import migrations


class Migration(migrations.Migration):
    """Names are indexed under other terms, so every record goes back on the backlog."""

    dependencies = [
        ("matching", "0001_initial"),
    ]

    operations = [
        migrations.RunSQL(
            [
                "INSERT INTO matching_backlog (kind, keys) SELECT kind, array_agg(key)"
                " FROM matching_entry GROUP BY kind, id / 2000",
                "TRUNCATE matching_posting, matching_entry, matching_pair",
            ],
            migrations.RunSQL.noop,
        ),
    ]
