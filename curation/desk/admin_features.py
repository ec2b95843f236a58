from typing import Any

from django.http import HttpRequest

from curation.editing.base_admin import BaseRecordAdmin
from curation.history.permissions import may_propose


class DeskFeatures(BaseRecordAdmin):
    def has_add_permission(self, request: HttpRequest) -> bool:
        return super().has_add_permission(request) or may_propose(request.user, self.record_type)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        changes = super().has_change_permission(request, obj)
        return changes or may_propose(request.user, self.record_type)

    def only_proposes(self, request: HttpRequest) -> bool:
        return self.has_change_permission(request) and not super().has_change_permission(request)
