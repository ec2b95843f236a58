from django.db import models

from curation.ground.fields import KeyField
from curation.services.images.pyramid import Pyramid


class Image(models.Model):
    """Its row is written only once its files are stored, so a record can trust the row."""

    digest = KeyField(primary_key=True, help_text="SHA-256 of the original.")
    type = models.CharField(help_text="jpeg, png, tiff or webp.")
    width = models.PositiveIntegerField(help_text="The right way up, like the height.")
    height = models.PositiveIntegerField()
    offered = models.DateTimeField(help_text="When someone last uploaded or imported it.")
    kept = models.BooleanField(default=False, help_text="Known to be in some record's history.")

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.digest

    @property
    def pyramid(self) -> Pyramid:
        return Pyramid(self.width, self.height)
