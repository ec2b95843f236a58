"""How the service introduces itself."""

from typing import Any

from django.conf import settings

from curation.faces.reconciliation.entities import entity_type
from curation.services.matching.matchables import reconciled


def manifest(service_url: str) -> dict[str, Any]:
    """`service_url` is where the client found us, which may not be the site's public address."""

    def service(path: str) -> dict[str, str]:
        return {"service_url": service_url, "service_path": path}

    return {
        "versions": ["0.2"],
        "name": settings.CURATION_SITE_TITLE,
        "identifierSpace": f"{settings.CURATION_BASE_URL}/",
        "schemaSpace": f"{settings.CURATION_BASE_URL}/api/reconcile/properties/",
        "defaultTypes": [entity_type(matchable) for matchable in reconciled().values()],
        "view": {"url": f"{settings.CURATION_BASE_URL}/{{{{id}}}}"},
        "preview": {"url": f"{service_url}/preview/?id={{{{id}}}}", "width": 420, "height": 320},
        "suggest": {name: service(f"/suggest/{name}/") for name in ("entity", "property", "type")},
        "extend": {"propose_properties": service("/properties/"), "property_settings": []},
    }
