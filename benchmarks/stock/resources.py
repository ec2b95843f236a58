from import_export.fields import Field
from import_export.resources import ModelResource
from import_export.widgets import ForeignKeyWidget, JSONWidget, ManyToManyWidget

from benchmarks.stock.models import Location, Name, Place, Term

_DESCRIBED = ("title", "description", "creators", "authors", "tags")


def _terms(attribute: str, column: str) -> Field:
    return Field(attribute, column, ManyToManyWidget(Term, field="key"))


class PlaceResource(ModelResource):
    types = _terms("types", "featureTypes")

    class Meta:
        model = Place
        fields = ("id", "types", *_DESCRIBED)


class NameResource(ModelResource):
    place = Field("place", "pid", ForeignKeyWidget(Place))
    attested = Field("attested", "nameAttested")
    romanized = Field("romanized", "nameTransliterated")
    language = Field("language", "nameLanguage", ForeignKeyWidget(Term, field="key"))
    periods = _terms("periods", "timePeriodsKeys")

    class Meta:
        model = Name
        import_id_fields = ("path",)
        fields = ("path", "place", "attested", "romanized", "language", "periods", *_DESCRIBED)


class LocationResource(ModelResource):
    place = Field("place", "pid", ForeignKeyWidget(Place))
    geometry = Field("geometry", "geometry", JSONWidget())
    types = _terms("types", "featureType")
    periods = _terms("periods", "timePeriodsKeys")

    class Meta:
        model = Location
        import_id_fields = ("path",)
        fields = ("path", "place", "geometry", "types", "periods", *_DESCRIBED)
