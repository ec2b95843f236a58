from django.urls import include, path
from rest_framework import generics, serializers

from benchmarks.stock.models import Location, Name, Place, Term


class TermSerializer(serializers.ModelSerializer):
    class Meta:
        model = Term
        fields = ("key", "label", "start", "end")


class NameSerializer(serializers.ModelSerializer):
    language = serializers.SlugRelatedField[Term]("key", read_only=True)
    periods = TermSerializer(many=True)

    class Meta:
        model = Name
        fields = ("attested", "romanized", "language", "periods")


class LocationSerializer(serializers.ModelSerializer):
    periods = TermSerializer(many=True)

    class Meta:
        model = Location
        fields = ("geometry", "periods")


class PlaceSerializer(serializers.ModelSerializer):
    types = TermSerializer(many=True)
    names = NameSerializer(many=True)
    locations = LocationSerializer(many=True)

    class Meta:
        model = Place
        fields = (
            "id",
            "title",
            "description",
            "creators",
            "authors",
            "types",
            "names",
            "locations",
        )


class PlaceList(generics.ListAPIView):
    serializer_class = PlaceSerializer
    queryset = Place.objects.prefetch_related(
        "types", "names__language", "names__periods", "locations__periods"
    )


urlpatterns = [path("stock/places/", PlaceList.as_view()), path("", include("curation.urls"))]
