from django.db import models


class RememberedMapping(models.Model):
    """How a source's table was last read."""

    source = models.CharField()
    kind = models.CharField()
    columns = models.JSONField(help_text="By header: its field, and whether a user confirmed it.")
    options = models.JSONField(help_text="The coordinate system, date order and matched terms.")
    modified = models.DateTimeField(auto_now=True)

    class Meta:
        default_permissions = ()
        constraints = (models.UniqueConstraint(fields=["source", "kind"], name="mapping_unique"),)

    def __str__(self) -> str:
        return self.source
