from django.urls import path

from curation.faces.public import crawlers

urlpatterns = [
    path("robots.txt", crawlers.robots),
    path("sitemap.xml", crawlers.sitemap_index),
    path("sitemap-home.xml", crawlers.home_sitemap),
    path("sitemap-<slug:route>-<int:number>.xml", crawlers.sitemap),
]
