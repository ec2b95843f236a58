"""Every address here is of a server that the test has started on loopback."""

import gzip
from contextlib import closing
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime

import pytest

from people.aggregation.fetching import Fetcher, FetchError, feed_url
from tests.people.aggregation.helpers import run, said, scta_feed, wikidata_feed
from tests.people.feed_server import Answer
from tests.people.helpers import names, new_person, text
from tests.places.helpers import applied

GOOD = Answer(body=b"{}")


@pytest.fixture(autouse=True)
def waits(monkeypatch):
    """The seconds of each wait, which is not sat out."""
    asked = []
    monkeypatch.setattr(Fetcher, "_wait", lambda self, seconds: asked.append(seconds))
    return asked


@pytest.fixture
def fetch():
    with closing(Fetcher()) as fetcher:
        yield fetcher.fetch


@pytest.mark.parametrize(
    ("base", "about"),
    [("http://127.0.0.1:8000", ""), ("https://people.example.org", "https://people.example.org; ")],
)
def test_a_request_says_who_asks(fetch, server, settings, base, about):
    settings.CURATION_BASE_URL = base
    assert fetch(server.offer("/a", GOOD)) == b"{}"
    assert server.requests[0][1]["User-Agent"] == f"Curation aggregator ({about}editor@example.org)"


def test_a_crawl_without_a_contact_is_warned_of(server, settings, db, admin_client):
    settings.CURATION_AGGREGATION_CONTACT = ""
    applied(new_person(same_as=[server.offer("/a", GOOD)]))
    assert "CURATION_AGGREGATION_CONTACT" in run(linked=True).warnings[0].message
    assert (
        "CURATION_AGGREGATION_CONTACT" in admin_client.get("/admin/people/person/aggregate/").text
    )


def test_a_host_off_the_list_is_not_asked(fetch, server):
    with pytest.raises(FetchError, match='"localhost" is not in'):
        fetch(server.offer("/a", GOOD, host="localhost"))
    assert server.paths == []


def test_a_listed_name_before_an_at_sign_is_not_the_host(fetch, server):
    with pytest.raises(FetchError, match='"localhost" is not in'):
        fetch(server.offer("/a", GOOD, host="127.0.0.1@localhost"))


def test_a_redirect_is_followed_only_to_a_host_on_the_list(fetch, server):
    outside = server.offer("/b", GOOD, host="localhost")
    with pytest.raises(FetchError, match='"localhost" is not in'):
        fetch(server.offer("/a", Answer(302, headers={"Location": outside})))
    assert server.paths == ["/a"]
    assert fetch(server.offer("/c", Answer(303, headers={"Location": "/b"}))) == b"{}"


def test_a_listed_port_admits_no_other(fetch, server, settings):
    url = server.offer("/a", GOOD)
    settings.CURATION_AGGREGATION_HOSTS = [f"127.0.0.1:{server.server_port}"]
    assert fetch(url) == b"{}"
    settings.CURATION_AGGREGATION_HOSTS = [f"127.0.0.1:{server.server_port + 1}"]
    with pytest.raises(FetchError, match="is not in"):
        fetch(url)


def test_a_file_is_never_read_by_its_url(fetch, tmp_path):
    with pytest.raises(FetchError, match="Only http"):
        fetch((tmp_path / "feed.json").as_uri())


def test_redirects_do_not_go_on_for_ever(fetch, server):
    with pytest.raises(FetchError, match="redirects more"):
        fetch(server.offer("/a", Answer(302, headers={"Location": "/a"})))


def test_retries_wait_as_long_as_the_server_asks(fetch, server, waits):
    soon = format_datetime(datetime.now(UTC) + timedelta(seconds=50), usegmt=True)
    busy = [Answer(429, headers={"Retry-After": "7"}), Answer(503, headers={"Retry-After": soon})]
    assert fetch(server.offer("/a", *busy, GOOD)) == b"{}"
    assert waits == [7, pytest.approx(40, abs=10)]


def test_a_server_that_asks_for_a_long_rest_is_left_alone(fetch, server):
    for url in (server.offer("/a", Answer(429, headers={"Retry-After": "3600"})),) * 2:
        with pytest.raises(FetchError, match="3,600 seconds"):
            fetch(url)
    assert server.paths == ["/a"]


@pytest.mark.parametrize(("status", "attempts"), [(500, 3), (404, 1)])
def test_only_a_passing_fault_is_tried_again(fetch, server, status, attempts):
    with pytest.raises(FetchError, match=str(status)):
        fetch(server.offer("/a", Answer(status)))
    assert len(server.paths) == attempts


def test_the_size_limit_counts_unpacked_bytes(fetch, server, settings):
    settings.CURATION_AGGREGATION_MAX_BYTES = 1000
    packed = Answer(body=gzip.compress(b" " * 1001), headers={"Content-Encoding": "gzip"})
    with pytest.raises(FetchError, match="over 1,000 bytes"):
        fetch(server.offer("/a", packed))


@pytest.mark.parametrize("slow", [Answer(body=b"{", pause=2), Answer(body=b" " * 99, pause=0.02)])
def test_silence_and_a_trickle_both_time_out(fetch, server, settings, slow):
    settings.CURATION_AGGREGATION_TIMEOUT, settings.CURATION_AGGREGATION_ATTEMPTS = 0.2, 1
    with pytest.raises(FetchError, match="No answer"):
        fetch(server.offer("/a", slow))


def test_a_host_that_stays_silent_is_given_up(fetch, server, settings):
    settings.CURATION_AGGREGATION_TIMEOUT, settings.CURATION_AGGREGATION_ATTEMPTS = 0.05, 1
    url = server.offer("/a", Answer(body=b"{", pause=2))
    for reason in ["No answer"] * 3 + ["stopped answering"]:
        with pytest.raises(FetchError, match=reason):
            fetch(url)


@pytest.mark.parametrize(
    ("link", "url"),
    [
        ("wd:Q42", "https://www.wikidata.org/wiki/Special:EntityData/Q42.json"),
        ("http://dbpedia.org/page/Ève_(x)", "https://dbpedia.org/data/%C3%88ve_(x).json"),
        ("http://example.org/a", "http://example.org/a"),
    ],
)
def test_a_link_leads_to_its_json(link, url):
    assert feed_url(link) == url


def test_a_crawl_reads_each_persons_links_and_reports_the_dead_ones(db, server):
    wrong = [
        server.offer("/gone", Answer(404)),
        server.offer("/page", Answer(body=b"<html></html>")),
        server.offer("/off-list", GOOD, host="localhost"),
    ]
    further = server.offer("/further", wikidata_feed("Q1", {"la": "Thomas"}))
    first = server.offer(
        "/first", scta_feed("Aquinas", text("Doctor"), uri="", **{"owl:sameAs": further})
    )
    applied(new_person("Albert", matches=wrong), new_person(same_as=[first]))
    report = run(linked=True)
    assert [found[0] for found in names()] == ["Doctor", "Thomas"]
    assert all(url in said(report) for url in wrong)
    assert sorted(server.paths) == ["/first", "/further", "/gone", "/page"]
    assert run(linked=True).changeset is None


def test_a_crawl_for_some_people_asks_only_for_their_links(db, server):
    applied(*(new_person(key, same_as=[server.offer(f"/{key}", GOOD)]) for key in "AB"))
    run(linked=True, people=["B"])
    assert server.paths == ["/B"]
