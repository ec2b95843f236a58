"""From feeds to the changes that they make. Nothing here writes to the database."""

import tempfile
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path

from django.conf import settings

from curation.ground.database import sql
from curation.ground.text import quoted
from curation.ground.validators import is_uri
from curation.ground.wording import all_of, say
from curation.records.documents import store
from curation.records.documents.changes import Change, Where
from curation.records.documents.record_types import record_type
from curation.records.documents.shapes import Document, Snapshot
from curation.records.vocabularies.thesaurus import Thesaurus
from curation.records.writing.report import Note
from curation.records.writing.submission import Progress, Submission, ignore_progress
from curation.services.files import ReadError
from people.aggregation.entities import Entity
from people.aggregation.feeds import read_feed
from people.aggregation.fetching import Fetcher, FetchError, feed_url
from people.aggregation.job import NO_CONTACT
from people.aggregation.link_index import LinkIndex
from people.aggregation.policy import reconcile
from people.links import own_person
from people.models import GENDERS
from places.links import PlaceLinks


def aggregate(
    feeds: Sequence[Path | str] = (),
    *,
    linked: bool = False,
    people: Collection[str] | None = None,
    source: str = "",
    progress: Progress = ignore_progress,
) -> Submission:
    """The changes that these files (paths) and URLs (texts) make, for `plan` or `apply`.

    With `linked`, each person's own links are feeds too. `people` limits the changes, and the
    crawl, to those keys. `source` is credited in place of each feed's address. A feed that cannot
    be read is a warning; only if none of those given can be read is it an error.
    """
    with closing(_Run(people, source, progress)) as run:
        waiting = run.read(feeds)
        if feeds and not waiting and not linked:
            run.submission.errors, run.submission.warnings = run.submission.warnings, []
        # A feed may give a link that leads to another. Were that left, a second run would add more.
        while True:
            waiting += run.crawl() if linked else []
            count, waiting = len(waiting), run.take(waiting)
            if len(waiting) == count:
                return run.finish(waiting)


class _Run:
    def __init__(self, people: Collection[str] | None, source: str, progress: Progress) -> None:
        self.submission = Submission()
        self._chosen = None if people is None else set(people)
        self._source, self._progress = source, progress
        self._type, self._links, self._thesaurus = record_type("person"), LinkIndex(), Thesaurus()
        self._stored: dict[str, Snapshot] = {}
        self._results: dict[str, tuple[Document, Where]] = {}
        self._visited: set[Path | str] = set()
        self._done = self._total = 0
        self._fetcher = Fetcher(self._report_progress)

    def close(self) -> None:
        self._fetcher.close()

    def crawl(self) -> list[Entity]:
        links = self._links.links(self._chosen)
        return self.read([link for link in links if not own_person(link)])

    def read(self, feeds: Iterable[Path | str]) -> list[Entity]:
        """The entities of the feeds that this run has not read yet."""
        addresses = dict.fromkeys(f if isinstance(f, Path) else feed_url(f) for f in feeds)
        new = [feed for feed in addresses if feed not in self._visited]
        self._visited.update(new)
        self._total += len(new)
        entities = []
        for feed in new:
            self._report_progress()
            for found in read_feed(feed) if isinstance(feed, Path) else self._fetched(feed):
                if isinstance(found, Entity):
                    entities.append(found)
                else:
                    self._skip(
                        Where(),
                        say(
                            "{file} was not read. {message}",
                            file=quoted(found.file, 500),
                            message=found.message,
                        ),
                    )
            self._done += 1
        self._report_progress()
        return entities

    def take(self, entities: list[Entity]) -> list[Entity]:
        """Reconciles each with the person who claims it. Returns those that nobody claims yet."""
        unclaimed = []
        for batch in sql.batches(entities):
            claims = [self._links.claimants(entity) for entity in batch]
            wanted = {keys[0] for keys in claims if len(keys) == 1} - self._stored.keys()
            self._stored |= store.current(self._type, wanted)
            for entity, keys in zip(batch, claims, strict=True):
                if not keys:
                    unclaimed.append(entity)
                elif len(keys) > 1:
                    message = say(
                        "{uri} is claimed by {map}, so it is given to neither. Merge them, or mend "
                        "the link that is wrong.",
                        uri=quoted(entity.uri, 200),
                        map=all_of(map(quoted, keys)),
                    )
                    self._skip(entity.where, message)
                elif self._chosen is None or keys[0] in self._chosen:
                    self._reconcile(keys[0], entity)
                else:
                    self.submission.skipped += 1
        return unclaimed

    def finish(self, unclaimed: list[Entity]) -> Submission:
        for entity in unclaimed:
            message = say(
                "Nobody is linked to {uri}. Add it to the links of the person it describes.",
                uri=quoted(entity.uri or "this graph", 200),
            )
            self._skip(entity.where, message)
        if self._fetcher.has_asked and not settings.CURATION_AGGREGATION_CONTACT:
            self.submission.warnings.insert(0, Note(None, None, None, NO_CONTACT))
        self._link_places()
        for key, (document, where) in self._results.items():
            before = self._stored[key]
            values = self._type.shape.values_between(before.document, document)
            self.submission.add(Change("person", key, values, before.version, where=where))
        return self.submission

    def _fetched(self, url: str) -> Iterator[Entity | ReadError]:
        try:
            body = self._fetcher.fetch(url)
        except FetchError as error:
            yield ReadError(str(error), url)
            return
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "feed")
            path.write_bytes(body)
            yield from read_feed(path, url)

    def _reconcile(self, key: str, entity: Entity) -> None:
        person, where = self._results.get(key) or (self._stored[key].document, entity.where)
        facts = entity.facts | {"gender": self._gender(entity.facts.get("gender", ""))}
        for name in (name for name in facts if name.endswith("_matches")):
            facts[name] = [link for link in facts[name] if is_uri(link)]
        entity = replace(entity, facts=facts, source=self._source or entity.source)
        result = reconcile(person, entity, partial(self._links.other_holder, key))
        self._results[key] = (result.person, where)
        self._links.add(key, result.person["matches"])
        self.submission.warnings += [Note(*entity.where[:2], *remark) for remark in result.remarks]

    def _gender(self, text: str) -> str:
        by_uri = (term.key for term in self._thesaurus.terms(GENDERS).values() if term.uri == text)
        return text and (self._thesaurus.find(GENDERS, text) or next(by_uri, ""))

    def _link_places(self) -> None:
        gained = [
            (person, place, person[f"{place}_matches"])
            for key, (person, _) in self._results.items()
            for place in ("birth_place", "death_place")
            if person[f"{place}_matches"] != self._stored[key].document[f"{place}_matches"]
        ]
        places = PlaceLinks()
        places.look_up(link for _, _, links in gained for link in links)
        for person, place, links in gained:
            # Several links are rival claims, of which we may have only the wrong one.
            person[place] = places.place(links) if len(links) == 1 else None

    def _skip(self, where: Where, message: str) -> None:
        self.submission.warnings.append(Note(where.file, where.row, None, message))
        self.submission.skipped += 1

    def _report_progress(self) -> None:
        self._progress(say("Reading feeds"), self._done, self._total)
