"""The formats `gpkg` and `geojson`."""

from collections.abc import Iterator, Sequence
from itertools import chain

import orjson

from curation.ground.wording import say
from curation.records.documents.changes import Change
from curation.services.exchange.formats import Export, LayerFormat, Reading
from curation.services.files import JsonFile, Layer, Table
from curation.services.files.layer_writing import GeoPackage
from curation.services.files.writing import zip_chunks
from curation.services.mapping.feature_tables import FeatureTable
from curation.services.publishing.collections import collection_chunks
from places.formats.exporting import exported_places
from places.formats.layers.changes import layer_changes
from places.formats.layers.features import LAYERS, PLACES, Feature, FlatLayer, place_as_drawn
from places.formats.layers.rows import is_our_layer
from places.linked.visible import VisiblePlace


class _Layers(LayerFormat):
    kind = "place"

    def read(self, sources: Sequence[Table], reading: Reading) -> Iterator[Change]:
        return layer_changes(sources, reading)


class Gpkg(_Layers):
    name = "gpkg"
    label = say("GeoPackage, to edit in QGIS")
    file_types = ("gpkg",)
    otherwise = "gis"

    def own_table(self, source: Table | JsonFile) -> Table | None:
        return source if isinstance(source, Layer) and is_our_layer(source) else None

    def write(self, export: Export) -> Iterator[bytes]:
        with GeoPackage() as package:
            for places in chain([[]], exported_places(export)):  # An empty layer is made too.
                for layer in LAYERS.values():
                    rows = (found[:2] for found in _features(layer, places, export))
                    fields = layer.fields | ({"status": str} if export.drafts else {})
                    package.add(layer.name, fields, list(rows), only_points=layer is PLACES)
            yield from package.chunks()


class GeoJson(_Layers):
    name = "geojson"
    label = say("GeoJSON with flat attributes")
    file_types = ("geojson", "zip")
    otherwise = "lpf"

    def own_table(self, source: Table | JsonFile) -> Table | None:
        first = source.first() if isinstance(source, JsonFile) else None
        given = first.get("properties") if isinstance(first, dict) else None
        if not (isinstance(source, JsonFile) and isinstance(given, dict) and "version" in given):
            return None
        return table if is_our_layer(table := FeatureTable(source)) else None

    def write(self, export: Export) -> Iterator[bytes]:
        if export.file_type == "zip":
            return zip_chunks((f"{n}.geojson", _collection(v, export)) for n, v in LAYERS.items())
        # With no second layer for the outlines, each place has its own.
        return _collection(PLACES._replace(features=lambda one: [place_as_drawn(one)]), export)


def _collection(layer: FlatLayer, export: Export) -> Iterator[bytes]:
    features = (f for places in exported_places(export) for f in _features(layer, places, export))
    head = {"type": "FeatureCollection", "name": layer.name}
    return collection_chunks(head, "features", (orjson.dumps(f.as_json()) for f in features))


def _features(layer: FlatLayer, places: list[VisiblePlace], export: Export) -> Iterator[Feature]:
    for place in places:
        records = [place.root] if layer.name == PLACES.name else place.locations
        for record, feature in zip(records, layer.features(place), strict=True):
            if export.drafts:
                feature.attributes["status"] = record.document["status"]
            yield feature
