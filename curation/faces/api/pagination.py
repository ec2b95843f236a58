from django.conf import settings
from rest_framework.exceptions import NotFound, ValidationError
from rest_framework.pagination import Cursor, CursorPagination
from rest_framework.request import Request

from curation.ground.limits import LimitExceeded, check_limit


class KeyPagination(CursorPagination):
    """Pages by key, so the last page costs what the first does, and edits move nothing."""

    ordering = "key"
    page_size = 100
    page_size_query_param = "page_size"
    page_size_query_description = f"Entries a page, {settings.CURATION_MAX_PAGE_SIZE} at most."

    def get_page_size(self, request: Request) -> int:
        text = request.query_params.get("page_size") or str(self.page_size)
        if not (text.isascii() and text.isdecimal() and len(text) < 10 and int(text)):
            raise ValidationError({"page_size": ["Give a whole number, 1 or more."]})
        try:
            check_limit("CURATION_MAX_PAGE_SIZE", int(text))
        except LimitExceeded as error:
            raise ValidationError({"page_size": [str(error)]}) from None
        return int(text)

    def decode_cursor(self, request: Request) -> Cursor | None:
        mistake = ValidationError({"cursor": ["Use the link in `next` or `previous` as it is."]})
        try:
            cursor = super().decode_cursor(request)
        except NotFound:
            raise mistake from None
        if cursor and "\x00" in str(cursor.position):
            raise mistake
        return cursor
