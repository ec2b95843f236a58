"""Posting an admin page back as a browser would, without one."""

from lxml import html


def form_data(response):
    """What the record form of this page would send, as lists by name."""
    page = html.fromstring(response.text)
    for blank in page.xpath("//template"):
        blank.drop_tree()
    data = {}
    for name, value in page.get_element_by_id("record-form").form_values():
        data.setdefault(name, []).append(value.removeprefix("\n"))
    return data
