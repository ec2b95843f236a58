import gc
import sys

from django.apps import AppConfig
from django.db.models.signals import class_prepared

from curation.ground.model_wording import make_translatable

# Here, since every app's configuration is imported before any model.
class_prepared.connect(make_translatable)


class CurationConfig(AppConfig):
    name = "curation.faces"
    label = "curation"

    def ready(self) -> None:
        # Batches are tens of thousands of small containers with no cycles among them. At Python's
        # default of 700, looking for cycles is a large part of an import's time.
        gc.set_threshold(200_000)
        # The thread of `pipelining` needs the interpreter for each piece that it sends or
        # receives, and would wait 5 ms each time while the planner is busy.
        sys.setswitchinterval(0.0002)
