from django.apps import AppConfig


class PhotographsConfig(AppConfig):
    name = "curation.services.photographs"

    def ready(self) -> None:
        from curation.records.writing.planning import register_batch_rule
        from curation.services.exchange.formats import register_format
        from curation.services.photographs.format import Photos
        from curation.services.photographs.rules import photograph_faults

        register_format(Photos())
        register_batch_rule(photograph_faults)
