from typing import Any

from django.core.paginator import Page, Paginator


class NearerEndPaginator(Paginator):
    """Counts the later pages from the end, since OFFSET reads every row that it passes."""

    def page(self, number: Any) -> Page:
        number = self.validate_number(number)
        if number <= (self.num_pages + 1) // 2:
            return super().page(number)
        records: Any = self.object_list
        from_end = self.count - (number - 1) * self.per_page
        rows = records.reverse()[max(from_end - self.per_page, 0) : from_end]
        return Page(list(rows)[::-1], number, self)
