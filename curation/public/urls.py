from django.urls import path

from curation.public import crawlers
from curation.public.search import views as search

urlpatterns = [
    path("", search.search, name="public-search"),
    path("map/dots", search.map_dots, name="public-map-dots"),
    path("map/records", search.map_records, name="public-map-records"),
    path("robots.txt", crawlers.robots),
    path("sitemap.xml", crawlers.sitemap_index),
    path("sitemap-home.xml", crawlers.home_sitemap),
    path("sitemap-<slug:route>-<int:number>.xml", crawlers.sitemap),
]
