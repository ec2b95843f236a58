"""The requests to time, drawn from the same dumps at every size."""

import base64
import random
import re
from collections import Counter
from pathlib import Path
from urllib.parse import quote

import httpx
import psutil

from benchmarks import data
from benchmarks.site import Site

DUMP = "/api/places/dump/"


def api_paths(dumps: Path) -> dict[str, list[str]]:
    chance = random.Random(1)
    places = list(data.read_rows(dumps, "places"))
    sample = chance.sample(places, min(len(places), 500))
    words = [word for row in sample for word in re.findall(r"\w{5,}", row["title"])[:1]]
    corners = [(chance.uniform(0, 35), chance.uniform(34, 44)) for _ in range(200)]
    return {
        "/healthz": ["/healthz"],
        "One place": [f"/api/places/{row['id']}/" for row in sample],
        "A page by name": [f"/api/places/?q={quote(word)}" for word in words],
        "A page by box": [f"/api/places/?bbox={x},{y},{x + 3},{y + 2}" for x, y in corners],
        "A page by year": [f"/api/places/?year={year}" for year in range(-700, 640, 10)],
    }


def last_page(dumps: Path) -> str:
    """With the cursor that following `next` would arrive at."""
    key = sorted(row["id"] for row in data.read_rows(dumps, "places"))[-101]
    return f"/api/places/?cursor={quote(base64.b64encode(f'p={key}'.encode()))}"


def page_paths(client: httpx.Client, dumps: Path, places: int) -> dict[str, str]:
    owners = Counter(row["pid"].split("/")[-1] for row in data.read_rows(dumps, "names"))
    fullest, typical = owners.most_common(1)[0][0], next(k for k, n in owners.items() if n < 4)
    word = max(next(data.read_rows(dumps, "names"))["title"].split(), key=len)
    paths = {
        "Admin: list of places": "/admin/places/place/",
        "Admin: its last page": f"/admin/places/place/?p={places // 50}",
        "Admin: search": f"/admin/places/place/?q={quote(word)}",
        "Admin: a place": f"/admin/places/place/{typical}/change/",
        "Admin: the place with most names": f"/admin/places/place/{fullest}/change/",
    }
    for label, listing in (
        ("person", "/admin/people/person/"),
        ("graffito", "/admin/graffiti/graffito/"),
    ):
        links = re.findall(rf'href="({listing}[^"]+/change/)', client.get(listing).text)
        paths[f"Admin: the fullest demo {label}"] = max(
            links, key=lambda p: len(client.get(p).text)
        )
    paths["Admin: data quality"] = "/admin/quality/"
    paths |= {"Public: front page": "/", "Public: search": f"/?q={quote(word)}"}
    paths["Public: a place"] = f"/places/{typical}"
    return paths


def largest_web_process(site: Site) -> float:
    """In megabytes. The database is no child of the server: it was started before it."""
    children = psutil.Process(site.process_id).children(recursive=True)
    return float(max(child.memory_info().rss for child in children) / 2**20)
