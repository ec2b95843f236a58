"""Fetching feeds from the hosts that the settings allow, and from no others."""

import time
from collections import Counter
from collections.abc import Callable
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from urllib.parse import quote, urlsplit

import httpx
from django.conf import settings

from curation.ground.links import expanded_link
from curation.ground.text import quoted
from curation.ground.wording import say
from curation.services.matching.links import authority, identity

MOST_REDIRECTS = 5
FAILURES_TO_GIVE_UP = 3
"""After this many feeds in a row, a host that does not answer is not asked again."""

_PASSING_STATUSES = {408, 429, 500, 502, 503, 504}
_FIRST_WAIT = 0.5


class FetchError(Exception):
    """Why a feed was not read, as a sentence."""


class _PassingFault(FetchError):
    """One that another attempt may not meet."""

    def __init__(self, message: str, *, wait: float | None = None, is_silence: bool) -> None:
        super().__init__(message)
        self.wait, self.is_silence = wait, is_silence


def feed_url(link: str) -> str:
    """Where the JSON is, for any address of a Wikidata item or a DBpedia resource."""
    record = identity(link)
    name = record.partition(" ")[2]
    if authority(record) == "Wikidata":
        return f"https://www.wikidata.org/wiki/Special:EntityData/{name}.json"
    if authority(record) == "DBpedia":
        return f"https://dbpedia.org/data/{quote(name, safe='/(),')}.json"
    return expanded_link(link)


class Fetcher:
    """For one run: it keeps its connections open, and remembers which hosts are down."""

    def __init__(self, on_wait: Callable[[], None] = lambda: None) -> None:
        """`on_wait` is called each second of a wait. It may raise, to cancel."""
        self._on_wait = on_wait
        self._silences: Counter[bytes] = Counter()
        self._closed: dict[bytes, str] = {}
        self._client: httpx.Client | None = None

    @property
    def has_asked(self) -> bool:
        return self._client is not None

    def close(self) -> None:
        if self._client:
            self._client.close()

    def fetch(self, address: str) -> bytes:
        """Raises FetchError."""
        try:
            url = httpx.URL(address)
            for _ in range(MOST_REDIRECTS + 1):
                found = self._with_retries(_allowed(url))
                if isinstance(found, bytes):
                    return found
                url = url.join(found)
        except (httpx.InvalidURL, UnicodeError):
            raise FetchError(say("This is not a valid address.")) from None
        raise FetchError(
            say("It redirects more than {most_redirects} times.", most_redirects=MOST_REDIRECTS)
        )

    def _with_retries(self, url: httpx.URL) -> bytes | str:
        attempt, host = 1, url.netloc
        while host not in self._closed:
            try:
                found = self._get(url)
            except _PassingFault as fault:
                wait = _FIRST_WAIT * 2 ** (attempt - 1) if fault.wait is None else fault.wait
                if wait > settings.CURATION_AGGREGATION_MAX_WAIT:
                    self._closed[host] = say(
                        "The server asks for {wait:,.0f} seconds of rest.", wait=wait
                    )
                    break
                is_last = attempt == settings.CURATION_AGGREGATION_ATTEMPTS
                # What a server asks for holds for the next feed too.
                self._wait((fault.wait or 0) if is_last else wait)
                if is_last:
                    self._count_failure(host, fault)
                    raise
                attempt += 1
            else:
                self._silences[host] = 0
                return found
        raise FetchError(say("{closed} Try again later.", closed=self._closed[host]))

    def _count_failure(self, host: bytes, fault: _PassingFault) -> None:
        self._silences[host] = self._silences[host] + 1 if fault.is_silence else 0
        if self._silences[host] >= FAILURES_TO_GIVE_UP:
            self._closed[host] = say("The server has stopped answering.")

    def _get(self, url: httpx.URL) -> bytes | str:
        """The body, or the address that it redirects to."""
        seconds = settings.CURATION_AGGREGATION_TIMEOUT
        deadline = time.monotonic() + seconds
        self._client = self._client or httpx.Client(headers=_headers(), timeout=seconds)
        try:
            with self._client.stream("GET", url) as response:
                if response.has_redirect_location:
                    return response.headers["location"]
                _check_status(response)
                return _body(response, deadline)
        except httpx.TimeoutException:
            raise _PassingFault(
                say("No answer in {seconds} seconds.", seconds=seconds), is_silence=True
            ) from None
        except httpx.ConnectError as error:
            raise _PassingFault(
                say("No connection: {error}.", error=error), is_silence=True
            ) from None
        except httpx.HTTPError as error:
            raise _PassingFault(
                say("The answer broke off: {error}", error=error), is_silence=False
            ) from None

    def _wait(self, seconds: float) -> None:
        until = time.monotonic() + seconds
        while (left := until - time.monotonic()) > 0:
            self._on_wait()
            time.sleep(min(left, 1))


def _allowed(url: httpx.URL) -> httpx.URL:
    if url.scheme not in ("http", "https"):
        raise FetchError(say("Only http and https addresses are fetched."))
    names = {url.host, f"{url.host}:{url.port or (443 if url.scheme == 'https' else 80)}"}
    if names.isdisjoint(settings.CURATION_AGGREGATION_HOSTS):
        raise FetchError(
            say("The host {host} is not in CURATION_AGGREGATION_HOSTS.", host=quoted(url.host))
        )
    if (url.port or 0) > 65535:
        raise httpx.InvalidURL(say("No port is so high."))
    return url


def _headers() -> dict[str, str]:
    is_local = urlsplit(settings.CURATION_BASE_URL).hostname in (
        *settings.CURATION_LOOPBACK_HOSTS,
        "::1",
    )
    contacts = [
        "" if is_local else settings.CURATION_BASE_URL,
        settings.CURATION_AGGREGATION_CONTACT,
    ]
    about = "; ".join(filter(None, contacts)) or "no contact given"
    return {
        "User-Agent": f"Curation aggregator ({about})".encode("ascii", "replace").decode(),
        "Accept": "application/json, application/ld+json",
    }


def _check_status(response: httpx.Response) -> None:
    message = say(
        "The server answered {status_code} {reason_phrase}.",
        status_code=response.status_code,
        reason_phrase=response.reason_phrase,
    )
    if response.status_code in _PASSING_STATUSES:
        wait = _retry_after(response.headers.get("retry-after", ""))
        raise _PassingFault(message, wait=wait, is_silence=False)
    if response.status_code != httpx.codes.OK:
        raise FetchError(message)


def _retry_after(header: str) -> float | None:
    """It holds seconds, or a date."""
    if header.isascii() and header.isdecimal():
        return float(header)
    try:
        until = parsedate_to_datetime(header)
    except (ValueError, OverflowError):
        return None
    return max((until.replace(tzinfo=until.tzinfo or UTC) - datetime.now(UTC)).total_seconds(), 0)


def _body(response: httpx.Response, deadline: float) -> bytes:
    """Counts the bytes as unpacked, and the time for them all: a trickle would never time out."""
    body, most = bytearray(), settings.CURATION_AGGREGATION_MAX_BYTES
    for chunk in response.iter_bytes():
        body += chunk
        if len(body) > most:
            raise FetchError(
                say("It is over {most:,} bytes (CURATION_AGGREGATION_MAX_BYTES).", most=most)
            )
        if time.monotonic() > deadline:
            raise httpx.ReadTimeout(say("The whole answer took too long."))
    return bytes(body)
