"""Importing image files: each goes to the records that its name leads to."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from curation.ground.text import quoted, suggestion
from curation.ground.wording import say
from curation.records.documents.changes import Change, Where
from curation.records.documents.shapes import Document
from curation.services.exchange.formats import PictureFormat, Reading
from curation.services.files import Picture
from curation.services.images.storing import store_image
from curation.services.images.tiling import ImageError, Tiler
from curation.services.photographs.matching import NoOwner, Owner, Owners
from curation.services.photographs.models import PHOTOGRAPHS

LONGEST_FILE_NAME = 255
_MOST_NAMED = 10


@dataclass(frozen=True)
class Attach:
    """Adds those that the record does not have, so a second import changes nothing."""

    rows: tuple[Document, ...]
    is_tried_only: bool
    """The images were read, but not stored."""

    def __call__(self, base: Document) -> Document:
        held = {row["image"] for row in base[PHOTOGRAPHS]}
        return {
            PHOTOGRAPHS: [*base[PHOTOGRAPHS], *(r for r in self.rows if r["image"] not in held)]
        }


class Photos(PictureFormat):
    name = "photos"
    label = say("Photographs")
    defaults = {name: name for name in ("caption", "photographer", "licence")} | {"taken": "date"}

    def read(self, sources: Sequence[Picture], reading: Reading) -> Iterator[Change]:
        is_alone = not reading.has_changes()
        if is_alone and not self._knows_defaults(reading):
            return
        given = reading.options.defaults
        details = {field: given[name] for name, field in self.defaults.items() if name in given}
        by_owner: dict[Owner, dict[str, Picture]] = {}
        for picture, owners in _taken(_matched(sources, reading), reading):
            for owner in owners:
                by_owner.setdefault(owner, {}).setdefault(picture.digest, picture)
        if is_alone and not by_owner and not reading.has_errors():
            reading.error(Where(), None, say("No photograph could be added. The warnings say why."))
        for (kind, key), pictures in by_owner.items():
            rows = tuple(
                {"image": digest, "file_name": picture.name[-LONGEST_FILE_NAME:], **details}
                for digest, picture in pictures.items()
            )
            where = Where(next(iter(pictures.values())).file)
            yield Change(
                kind, key, {}, where=where, edit=Attach(rows, not reading.options.stores_images)
            )

    def _knows_defaults(self, reading: Reading) -> bool:
        unknown = [name for name in reading.options.defaults if name not in self.defaults]
        for name in unknown:
            message = say(
                "A photograph has no {name}, only {defaults} (--default).",
                name=quoted(name),
                defaults=", ".join(self.defaults),
            )
            reading.error(Where(), None, message + suggestion(name, self.defaults))
        return not unknown


def _matched(pictures: Sequence[Picture], reading: Reading) -> list[tuple[Picture, list[Owner]]]:
    owners, found, strays = Owners(reading), [], []
    for picture in pictures:
        if not picture.type:
            # A folder from a camera has raw files beside the JPEGs.
            _leave_out(picture, picture.fault, reading, is_error=not picture.packed)
            continue
        try:
            found.append((picture, owners.of(picture.name)))
        except NoOwner as reason:
            _leave_out(picture, str(reason), reading, is_error=False)
            strays.append(picture.name)
    if found and strays:  # Said once more for the whole import, where it heads the warnings.
        names = ", ".join(strays[:_MOST_NAMED]) + "…" * (len(strays) > _MOST_NAMED)
        message = say(
            "{count:,} of {count2:,} photographs found no record: {names}",
            count=len(strays),
            count2=len(found) + len(strays),
            names=names,
        )
        reading.warn(Where(), None, message)
    return found


def _taken(
    matched: list[tuple[Picture, list[Owner]]], reading: Reading
) -> Iterator[tuple[Picture, list[Owner]]]:
    with Tiler() as tiler:
        for done, (picture, owners) in enumerate(matched):
            reading.progress(say("Preparing photographs"), done, len(matched))
            try:
                if picture.fault:
                    raise ImageError(picture.fault)
                if reading.options.stores_images:
                    store_image(picture.path, picture.type, picture.digest, tiler)
                else:
                    tiler.cut(picture.path, picture.type, None)
            except ImageError as error:
                _leave_out(picture, str(error), reading, is_error=True)
            else:
                yield picture, owners


def _leave_out(picture: Picture, reason: str, reading: Reading, *, is_error: bool) -> None:
    reading.skip()
    if is_error and not reading.options.skip_invalid:
        reading.error(
            Where(picture.file),
            None,
            say("{reason} Or go on without it (--skip-invalid).", reason=reason),
        )
    else:
        reading.warn(Where(picture.file), None, say("Not added. {reason}", reason=reason))
