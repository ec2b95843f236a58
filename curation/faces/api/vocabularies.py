"""The terms that published records may use."""

from types import SimpleNamespace

from django.http import Http404
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from curation.faces.api.base import PublicView
from curation.faces.api.routes import DETAIL
from curation.records.vocabularies.models import Term, Vocabulary
from curation.services.publishing.public_terms import is_public, public_terms
from curation.services.publishing.uris import absolute, term_uri


class TermSerializer(serializers.ModelSerializer):
    # The model's rule against commas would be described as a pattern that demands one.
    key = serializers.CharField(help_text="What spreadsheets and the API call this term.")
    url = serializers.SerializerMethodField()

    class Meta:
        model = Term
        exclude = ("id", "vocabulary")

    def get_url(self, term: Term) -> str:
        return absolute(term_uri(term.vocabulary_id, term.key))


class VocabularySerializer(serializers.ModelSerializer):
    url = serializers.SerializerMethodField()

    class Meta:
        model = Vocabulary
        fields: tuple[str, ...] = ("key", "label", "url")

    def get_url(self, vocabulary: Vocabulary) -> str:
        return absolute(f"/api/vocabularies/{vocabulary.key}/")


class VocabularyTermsSerializer(VocabularySerializer):
    terms = TermSerializer(many=True, source="public_terms")

    class Meta(VocabularySerializer.Meta):
        fields = (*VocabularySerializer.Meta.fields, "terms")


class VocabularyList(PublicView):
    @extend_schema(operation_id="vocabularies_list", responses=VocabularySerializer(many=True))
    def get(self, request: Request) -> Response:
        return Response(VocabularySerializer(Vocabulary.objects.defer("shipped"), many=True).data)


class VocabularyDetail(PublicView):
    @extend_schema(responses={200: VocabularyTermsSerializer, 404: DETAIL})
    def get(self, request: Request, vocabulary: str) -> Response:
        found = get_object_or_404(Vocabulary.objects.defer("shipped"), key=vocabulary)
        data = {"key": found.key, "label": found.label, "public_terms": public_terms(found.key)}
        return Response(VocabularyTermsSerializer(SimpleNamespace(**data)).data)


class TermDetail(PublicView):
    @extend_schema(operation_id="terms_retrieve", responses={200: TermSerializer, 404: DETAIL})
    def get(self, request: Request, vocabulary: str, key: str) -> Response:
        term = get_object_or_404(Term, vocabulary=vocabulary, key=key)
        if not is_public(term):
            raise Http404("No Term matches the given query.")
        return Response(TermSerializer(term).data)
