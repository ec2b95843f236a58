from django.apps import AppConfig


class RecordsConfig(AppConfig):
    name = "curation.records"
    label = "history"
