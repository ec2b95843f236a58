from django.urls import path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from curation.faces.api.changes import ChangeFeed
from curation.faces.api.dates import DateReading
from curation.faces.api.vocabularies import TermDetail, VocabularyDetail, VocabularyList

urlpatterns = [
    path("vocabularies/", VocabularyList.as_view(), name="api-vocabularies"),
    path("vocabularies/<slug:vocabulary>/", VocabularyDetail.as_view(), name="api-vocabulary"),
    path("vocabularies/<slug:vocabulary>/<path:key>/", TermDetail.as_view(), name="api-term"),
    path("dates/", DateReading.as_view(), name="api-dates"),
    path("changes/", ChangeFeed.as_view(), name="api-changes"),
    path("schema/", SpectacularAPIView.as_view(), name="api-schema"),
    # The split view keeps its script out of the page, as the Content Security Policy requires.
    path("docs/", SpectacularSwaggerSplitView.as_view(url_name="api-schema"), name="api-docs"),
]
