from django.apps import AppConfig
from django.core import checks


class WorksConfig(AppConfig):
    name = "works"

    def ready(self) -> None:
        from curation.records.documents.record_types import register_record_type
        from curation.services.demo import register_demo
        from curation.services.exchange.formats import register_format
        from curation.services.mapping.fields import register_target
        from curation.services.matching.matchables import register_matchable
        from curation.services.merging.rules import register_merge_rules
        from curation.services.publishing.dialects import StoredDialect, register_dialect
        from curation.services.publishing.publishers import register_publisher
        from curation.services.quality.checks import register_checks
        from works.demo import demo_changes
        from works.display.styles import check_style
        from works.formats.bibtex import Bibtex
        from works.formats.csl_json import CslJson
        from works.formats.own_table import WorkTarget
        from works.formats.ris import Ris
        from works.matching import MatchableWorks
        from works.merging import WorkMergeRules
        from works.publishing import WorkPublisher
        from works.quality import CHECKS
        from works.records import WorkType

        register_record_type(WorkType())
        register_publisher(publisher := WorkPublisher())
        register_dialect(StoredDialect("csl-json", publisher))
        for file_format in (CslJson, Bibtex, Ris):
            register_format(file_format())
        register_target(WorkTarget())
        register_matchable(MatchableWorks())
        register_merge_rules(WorkMergeRules())
        register_checks(CHECKS)
        register_demo(demo_changes)
        checks.register(check_style, "site")
