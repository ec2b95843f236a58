from pathlib import Path

from django.apps import AppConfig


class PlacesConfig(AppConfig):
    name = "places"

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
        from places import models, records
        from places.demo import demo_changes
        from places.formats import lp_tsv, lpif, overlay, overlay_exports, pleiades_dump
        from places.formats.layers.formats import GeoJson, Gpkg
        from places.formats.own.target import PlaceTarget
        from places.formats.pleiades.gis import PleiadesGis
        from places.formats.pleiades.json import PleiadesJson
        from places.gathering import GatherReferences
        from places.linked.lpf import LpfDialect
        from places.matching import MatchablePlaces
        from places.merging import PlaceMergeRules
        from places.publishing import PlacePublisher
        from places.quality import CHECKS
        from places.when import echo_timespans

        vocabularies = {
            models.PERIODS: "Time periods",
            models.TYPES: "Place types",
            models.KINDS: "Connection kinds",
            models.LANGUAGES: "Name languages",
        }
        for key, label in vocabularies.items():
            ship_vocabulary(key, label, Path(self.path, "vocabularies", f"{key}.tsv"))
        for record_type in (records.PlaceType, records.NameType, records.LocationType):
            register_record_type(record_type())
        register_notation("timespans", echo_timespans)
        register_publisher(publisher := PlacePublisher())
        register_dialect(StoredDialect("lpif", publisher))
        register_dialect(LpfDialect("lpf", publisher))
        for file_format in (
            overlay.Overlay,
            pleiades_dump.PleiadesDump,
            PleiadesJson,
            PleiadesGis,
            overlay_exports.PlacesOverlay,
            overlay_exports.NamesOverlay,
            overlay_exports.LocationsOverlay,
            lpif.Lpif,
            lpif.Lpf,
            lp_tsv.LpTsv,
            Gpkg,
            GeoJson,
        ):
            register_format(file_format())
        register_target(PlaceTarget())
        register_matchable(MatchablePlaces())
        register_merge_rules(PlaceMergeRules())
        register_kind(GatherReferences())
        register_checks(CHECKS)
        register_demo(demo_changes)
