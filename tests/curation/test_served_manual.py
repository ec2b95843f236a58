"""The manual as the site serves it."""

from urllib.parse import urldefrag, urljoin

import pytest
from lxml import html

from curation.faces.manual.pages import _HELP, files

FRONT = "/admin/manual/"


def test_every_page_is_reached_from_the_front_and_needs_no_other_host(admin_client):
    waiting, anchors = [FRONT, *(f"{FRONT}docs/{p}" for p in _HELP.values() if "#" in p)], {}
    for link in waiting:
        address, anchor = urldefrag(link)
        if address not in anchors:
            response = admin_client.get(address)
            assert response.status_code == 200, address
            anchors[address] = {""}
            if not address.endswith(".png"):
                [article] = html.fromstring(response.text).xpath("//article")
                anchors[address] |= set(article.xpath(".//@id"))
                links = [link for link in article.xpath(".//@href") if "://" not in link]
                waiting += [urljoin(address, link) for link in links + article.xpath(".//@src")]
        assert anchor in anchors[address], link
    assert {FRONT + name for name in files()} - anchors.keys() <= {f"{FRONT}README.md"}


@pytest.mark.parametrize(
    "name", ["pyproject.toml", "docs/../manage.py", "docs/screenshots/make.py"]
)
def test_nothing_else_of_the_checkout_is_served(admin_client, name):
    assert admin_client.get(FRONT + name).status_code == 404


@pytest.mark.parametrize(
    ("address", "page"),
    [
        ("", "docs/tutorial.md"),
        ("works/work/add/", "docs/works.md"),
        ("places/place/import/", "docs/importing.md"),
        ("quality/", "docs/merging.md#the-data-quality-page"),
        ("manual/docs/dates.md", ""),
    ],
)
def test_each_page_of_the_admin_links_to_what_explains_it(admin_client, address, page):
    shown = html.fromstring(admin_client.get(f"/admin/{address}", follow=True).text)
    assert shown.xpath("//a[@id='to-manual']/@href") == [FRONT + page]
