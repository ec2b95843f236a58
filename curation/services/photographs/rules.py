"""What must hold between a record's photographs and the stored images."""

from collections.abc import Iterator, Sequence

from curation.ground.wording import say
from curation.records.documents.changes import Fault, Step
from curation.records.documents.record_types import RecordType
from curation.records.documents.shapes import Document
from curation.services.images.models import Image
from curation.services.images.requests import region_in_pixels
from curation.services.photographs.format import Attach
from curation.services.photographs.models import PHOTOGRAPHS

MOST_PHOTOGRAPHS = 1000


def photograph_faults(
    record_type: RecordType, steps: Sequence[Step]
) -> Iterator[tuple[Step, Fault]]:
    if PHOTOGRAPHS not in record_type.shape.rows:
        return
    altering = [step for step in steps if step.document[PHOTOGRAPHS] and step.altered(PHOTOGRAPHS)]
    images = Image.objects.in_bulk(
        {row["image"] for s in altering for row in s.document[PHOTOGRAPHS]}
    )
    for step in altering:
        rows, edit = step.document[PHOTOGRAPHS], step.change.edit
        if len(rows) > MOST_PHOTOGRAPHS:
            yield (
                step,
                Fault(
                    (PHOTOGRAPHS,),
                    say(
                        "A record has {most_photographs:,} photographs at most.",
                        most_photographs=MOST_PHOTOGRAPHS,
                    ),
                ),
            )
        for index, row in enumerate(rows):
            path = (PHOTOGRAPHS, str(index))
            if image := images.get(row["image"]):
                if _overhangs(row, image):
                    message = say(
                        "This lies outside the image, of {width} by {height} pixels.",
                        width=image.width,
                        height=image.height,
                    )
                    yield step, Fault((*path, "region"), message)
            elif not (isinstance(edit, Attach) and edit.is_tried_only):
                yield (
                    step,
                    Fault((*path, "image"), say("This image is no longer here. Add it again.")),
                )


def _overhangs(row: Document, image: Image) -> bool:
    x, y, width, height = region_in_pixels(row["region"]) or image.pyramid.whole
    return x + width > image.width or y + height > image.height
