"""Work for the background worker."""

from contextlib import suppress

from procrastinate.contrib.django import app

# Few, so that a job which someone is watching never waits long behind these.
_AT_A_TIME = 10


@app.task(name="images.remake_tiles")
def remake_tiles(after: str = "") -> None:
    from curation.services.images.models import Image
    from curation.services.images.storing import read_tile
    from curation.services.images.tiling import ImageError

    images = list(Image.objects.filter(pk__gt=after).order_by("pk")[:_AT_A_TIME])
    for image in images:
        with suppress(ImageError):  # Whoever asks for it is told.
            read_tile(image, image.pyramid.top)
    if len(images) == _AT_A_TIME:
        remake_tiles.defer(after=images[-1].pk)
