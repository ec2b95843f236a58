from pathlib import Path

from django.apps import AppConfig


class PeopleConfig(AppConfig):
    name = "people"

    def ready(self) -> None:
        from curation.ground.dates.notations import register_notation
        from curation.records.documents.record_types import register_record_type
        from curation.records.vocabularies.shipped import ship_vocabulary
        from curation.services.demo import register_demo
        from curation.services.exchange.formats import register_format
        from curation.services.jobs.base import register_kind
        from curation.services.mapping.fields import register_target
        from curation.services.matching.matchables import register_matchable
        from curation.services.merging.rules import register_merge_rules
        from curation.services.publishing.dialects import StoredDialect, register_dialect
        from curation.services.publishing.publishers import register_publisher
        from curation.services.quality.checks import register_checks
        from people import models
        from people.aggregation.job import AggregationKind
        from people.dates import echo_activity
        from people.demo import demo_changes
        from people.formats.lpeople import LinkedPeople
        from people.formats.own_table import PersonTarget
        from people.formats.scta import Scta
        from people.matching import MatchablePeople
        from people.merging import PersonMergeRules
        from people.publishing import PersonPublisher
        from people.quality import CHECKS
        from people.records import PersonType

        vocabularies = {
            models.GENDERS: "Genders",
            models.PERSON_TYPES: "Person types",
            models.CLERICAL_STATUSES: "Clerical statuses",
            models.RELATIONSHIPS: "Relationships",
            models.EVENT_ROLES: "Event roles",
        }
        for key, label in vocabularies.items():
            ship_vocabulary(key, label, Path(self.path, "vocabularies", f"{key}.tsv"))
        register_notation("activity", echo_activity)
        register_record_type(PersonType())
        register_publisher(publisher := PersonPublisher())
        register_dialect(StoredDialect("scta", publisher))
        register_format(LinkedPeople())
        register_format(Scta())
        register_target(PersonTarget())
        register_matchable(MatchablePeople())
        register_kind(AggregationKind())
        register_merge_rules(PersonMergeRules())
        register_checks(CHECKS)
        register_demo(demo_changes)
