from curation.services.merging.rules import MergeRules


class PlaceMergeRules(MergeRules):
    kind = "place"
    together = (("rough_longitude", "rough_latitude"),)
