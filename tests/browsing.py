"""Steps in the browser that lead to another page."""


def follow(page, name, within="body", **matching):
    """Waits for the whole page: until then, `.last` may be another element and scripts are idle."""
    with page.expect_navigation():
        page.locator(within).get_by_role("link", name=name, **matching).first.click()


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name).first.click()
