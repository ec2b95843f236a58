"""A series of imports, each of several batches, and what the database holds after each.

Every round retitles all the places and names of the one before, and adds places of its own.
"""

import gzip
import json

from curation.ground.database.sql import BATCH_SIZE
from tests.curation.processes import run

NAMES = BATCH_SIZE + 200

# One statement, so that it sees one state.
STATE = """
    SELECT json_build_object(
        'places', (SELECT json_object_agg(title, n) FROM
            (SELECT title, count(*) n FROM places_place GROUP BY 1) found),
        'names', (SELECT json_object_agg(title, n) FROM
            (SELECT title, count(*) n FROM places_name GROUP BY 1) found),
        'links', (SELECT count(*) FROM places_link),
        'revisions', (SELECT json_object_agg(title, n) FROM
            (SELECT document->>'title' title, count(*) n FROM history_revision GROUP BY 1) found),
        'memories', (SELECT count(*) FROM history_sourcememory),
        'listing', (SELECT json_object_agg(title, n) FROM
            (SELECT json::json#>>'{properties,title}' title, count(*) n
             FROM publishing_listing GROUP BY 1) found),
        'feed', (SELECT count(*) FROM publishing_publishedchange),
        'changesets', (SELECT count(*) FROM history_changeset))::text
"""


def places_in(number):
    return BATCH_SIZE + 200 * number


def write_round(folder, number):
    """Gives the files of this round, counted from 1."""
    title = f"Round {number}"
    tables = {
        "places": ["id,currentVersion,path,title"]
        + [f"{n},{number},/places/{n},{title}" for n in range(1, places_in(number) + 1)],
        "names": ["id,currentVersion,path,pid,title,nameTransliterated"]
        + [f"a,{number},/places/{n}/a,{n},{title},Name {n}" for n in range(1, NAMES + 1)],
    }
    for name, lines in tables.items():
        (folder / f"{name}.csv.gz").write_bytes(gzip.compress("\n".join(lines).encode()))
    return [folder / f"{name}.csv.gz" for name in tables]


def state_after(last):
    rounds, title = range(1, last + 1), f"Round {last}"
    return {
        "places": {title: places_in(last)},
        "names": {title: NAMES},
        "links": places_in(last),
        "revisions": {f"Round {number}": places_in(number) + NAMES for number in rounds},
        "memories": sum(places_in(number) + NAMES for number in rounds),
        "listing": {title: places_in(last)},
        "feed": sum(map(places_in, rounds)),
        "changesets": last,
    }


def state_seen_by_next_command(env):
    code = f"from curation.ground.database import sql; print(sql.fetch({STATE!r}, None)[0][0])"
    status, output, errors = run(env, "shell", "-v0", "-c", code)
    assert (status, errors) == (0, "")
    return json.loads(output)


def is_applied(state, number):
    """Whether this round is in the database. Fails unless that is wholly so, or not at all."""
    if state["changesets"] == number:
        assert state == state_after(number)
        return True
    assert state == state_after(number - 1)
    return False
