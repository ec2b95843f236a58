"""Writing a GeoPackage, a batch of features at a time."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Self

import orjson

from curation.ground.geometry import Geometry
from curation.ground.wording import say
from curation.services.files.workspace import chunks_of
from curation.services.files.writing import WriteError

_ARRAY_TYPES: dict[type, Any] = {str: object, int: "int32", bool: bool}


class GeoPackage:
    def __enter__(self) -> Self:
        self._folder = TemporaryDirectory(prefix="curation-")
        self._path = Path(self._folder.name, "layers.gpkg")
        self._layers: set[str] = set()
        return self

    def __exit__(self, *failure: object) -> None:
        self._folder.cleanup()

    def add(
        self,
        layer: str,
        fields: Mapping[str, type],
        features: Sequence[tuple[Mapping[str, Any], Geometry | None]],
        *,
        only_points: bool,
    ) -> None:
        import numpy as np
        import pyogrio
        import shapely

        columns = {name: [attributes[name] for attributes, _ in features] for name in fields}
        shapes = np.array([shape and orjson.dumps(shape) for _, shape in features], dtype=object)
        try:
            pyogrio.raw.write(
                str(self._path),
                shapely.to_wkb(shapely.from_geojson(shapes)),
                [
                    np.array([value or kind() for value in columns[name]], _ARRAY_TYPES[kind])
                    for name, kind in fields.items()
                ],
                list(fields),
                [np.array([value is None for value in cells], bool) for cells in columns.values()],
                layer=layer,
                driver="GPKG",
                geometry_type="Point" if only_points else "Unknown",
                crs="EPSG:4326",
                append=layer in self._layers,
                # Older releases of QGIS warn of any later version.
                dataset_options={"VERSION": "1.2"},
            )
        except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError) as error:
            raise WriteError(
                say("The GeoPackage cannot be written: {error}", error=error)
            ) from error
        self._layers.add(layer)

    def chunks(self) -> Iterator[bytes]:
        return chunks_of(self._path)
