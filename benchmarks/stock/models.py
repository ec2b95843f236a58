from django.db import models


class Term(models.Model):
    vocabulary = models.CharField()
    key = models.CharField(unique=True)
    label = models.CharField()
    start = models.IntegerField(null=True)
    end = models.IntegerField(null=True)

    def __str__(self) -> str:
        return self.label


class Described(models.Model):
    title = models.CharField()
    description = models.TextField(blank=True)
    creators = models.CharField(blank=True)
    authors = models.CharField(blank=True)
    tags = models.CharField(blank=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.title


class Place(Described):
    id = models.CharField(primary_key=True)
    types = models.ManyToManyField(Term, related_name="+")


class Name(Described):
    path = models.CharField(unique=True)
    place = models.ForeignKey(Place, models.CASCADE, related_name="names")
    attested = models.CharField(blank=True)
    romanized = models.CharField(blank=True)
    language = models.ForeignKey(Term, models.PROTECT, null=True, related_name="+")
    periods = models.ManyToManyField(Term, related_name="+")


class Location(Described):
    path = models.CharField(unique=True)
    place = models.ForeignKey(Place, models.CASCADE, related_name="locations")
    geometry = models.JSONField(null=True)
    types = models.ManyToManyField(Term, related_name="+")
    periods = models.ManyToManyField(Term, related_name="+")
