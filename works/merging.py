from curation.services.merging.rules import MergeRules


class WorkMergeRules(MergeRules):
    kind = "work"
    together = (("url", "accessed"), ("collection_title", "collection_number"))
