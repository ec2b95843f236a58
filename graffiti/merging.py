from curation.services.merging.rules import MergeRules
from graffiti.models.summary import DIMENSIONS
from graffiti.text.layers import LAYERS


class GraffitoMergeRules(MergeRules):
    kind = "graffito"
    together = (
        # A fragment's location counts the words of one text.
        ("text.lines", "text.citation", *LAYERS),
        *((f"frame.{name}", f"frame.{name}_unit", f"frame.{name}_tag") for name in DIMENSIONS),
    )
