"""Short ways to make records and to read pages in tests."""

import html
import re

from curation.records.documents.changes import Change, Expect

PUBLISHABLE = {
    "localization": {
        "area": "A",
        "object_type": "church",
        "function": "religious",
        "indoor": False,
    },
    "support": {"type": "jamb", "material": "stone"},
    "frame": {"width": 8, "width_unit": "cm"},
    "states": [{"type": "s1", "date": "2021-03-04", "reporter": "A survey"}],
    "text_note": {"text": "AVE"},
}


def new_person(key="anna", **values):
    return Change("person", key, {"title": key.title(), **values}, expect=Expect.NEW)


def new_graffito(key="G 1", **values):
    return Change("graffito", key, PUBLISHABLE | values, expect=Expect.NEW)


def source(client, path, status=200, **query):
    response = client.get(path, query or None)
    assert response.status_code == status
    return response.content.decode()


def words(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


def links(markup):
    """The address of each link, by its words."""
    found = re.findall(r'<a [^>]*?href="([^"]*)"[^>]*>(.*?)</a>', markup, re.DOTALL)
    return {words(text): html.unescape(address) for address, text in found}


def titles(client, path="/", **query):
    return [words(t) for t in re.findall(r"<h3>(<a .*?)</h3>", source(client, path, **query))]
