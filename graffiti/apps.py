from pathlib import Path

from django.apps import AppConfig

THESAURI = {
    "bibliography-author-roles": "Bibliography roles",
    "bibliography-languages": "Bibliography languages",
    "bibliography-types": "Bibliography types",
    "categories_feature": "Graffiti features",
    "categories_functions": "Graffiti functions",
    "categories_themes": "Graffiti themes",
    "categories_topic": "Graffiti topics",
    "comment-categories": "Comment categories",
    "epi-ligature-types": "Ligature types",
    "grf-figurative-types": "Figure types",
    "grf-place-languages": "Languages of graffiti locations",
    "grf-place-piece-types": "Pieces of graffiti locations",
    "grf-sestieri": "Sestieri",
    "grf-states": "States of conservation",
    "grf-support-functions": "Functions of structures",
    "grf-support-materials": "Support materials",
    "grf-support-object-types": "Types of structure",
    "grf-support-types": "Support types",
    "grf-techniques": "Graffiti techniques",
    "grf-tools": "Graffiti tools",
    "grf-writing-casing": "Letter cases",
    "grf-writing-count-ids": "Writing counts",
    "grf-writing-languages": "Graffiti languages",
    "grf-writing-letter-features": "Letter features",
    "grf-writing-metres": "Metres",
    "grf-writing-script-features": "Script features",
    "grf-writing-scripts": "Scripts",
    "grf-writing-systems": "Writing systems",
    "keyword-languages": "Keyword languages",
    "physical-size-units": "Units of size",
}


class GraffitiConfig(AppConfig):
    name = "graffiti"

    def ready(self) -> None:
        from curation.ground.dates.notations import register_notation
        from curation.records.documents.record_types import register_record_type
        from curation.records.vocabularies.shipped import ship_vocabulary
        from curation.services.demo import register_demo
        from curation.services.exchange.formats import register_format
        from curation.services.jobs.base import register_kind
        from curation.services.merging.rules import register_merge_rules
        from curation.services.photographs.matching import register_named_files
        from curation.services.publishing.dialects import StoredDialect, register_dialect
        from curation.services.publishing.publishers import register_publisher
        from curation.services.quality.checks import register_checks
        from graffiti.dates import echo_cadmus
        from graffiti.demo import demo_changes, demo_photographs
        from graffiti.formats.cadmus import Cadmus
        from graffiti.formats.epidoc.format import EpiDoc
        from graffiti.formats.vela.format import Vela
        from graffiti.formats.vela.images import named_images
        from graffiti.merging import GraffitoMergeRules
        from graffiti.publishing import GraffitoPublisher
        from graffiti.quality import CHECKS
        from graffiti.records import GraffitoType
        from graffiti.survey.buildings import LinkBuildings
        from graffiti.survey.drafts import FinishDrafts

        for key, label in THESAURI.items():
            ship_vocabulary(key, label, Path(self.path, "vocabularies", f"{key}.tsv"))
        register_notation("cadmus", echo_cadmus)
        register_record_type(GraffitoType())
        register_publisher(publisher := GraffitoPublisher())
        register_dialect(StoredDialect("cadmus", publisher))
        register_format(Vela())
        register_format(Cadmus())
        register_format(EpiDoc())
        register_kind(FinishDrafts())
        register_kind(LinkBuildings())
        register_named_files("graffito", named_images)
        register_demo(demo_changes, photographs=demo_photographs)
        register_merge_rules(GraffitoMergeRules())
        register_checks(CHECKS)
