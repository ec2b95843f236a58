from django.apps import AppConfig


class MappingConfig(AppConfig):
    name = "curation.services.mapping"

    def ready(self) -> None:
        from curation.services.exchange.formats import register_format
        from curation.services.mapping.formats import AnyLayer, AnyTable

        register_format(AnyTable())
        register_format(AnyLayer())
