"""The steps of docs/tutorial.md in a browser: for its test, and for its screenshots.

The files come from the page itself, and each control is one that the page names in bold.
"""

import re
import textwrap
from pathlib import Path

from playwright.sync_api import expect

TEXT = (Path(__file__).parent.parent / "docs/tutorial.md").read_text(encoding="utf-8")
BOLD = set(re.findall(r"\*\*(.+?)\*\*", " ".join(TEXT.split())))
PASTE = """(box, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text", text);
  box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
}"""


def block(language):
    return textwrap.dedent(re.search(rf"```{language}\n(.*?)```", TEXT, re.S)[1])


class Reader:
    def __init__(self, page, used):
        self.page, self.used = page, used

    def named(self, name):
        assert name in BOLD, f"The tutorial does not name {name}."
        self.used.add(name)
        return re.compile(rf"^\s*{re.escape(name)}[\s:*\d]*$", re.I)

    def go(self, control):
        with self.page.expect_navigation():
            control.first.click()

    def follow(self, name):
        self.go(self.page.get_by_role("link", name=self.named(name)))

    def press(self, name):
        self.go(self.page.get_by_role("button", name=self.named(name)))

    def box(self, name):
        return self.page.get_by_label(self.named(name)).first

    def search(self, box, words):
        with self.page.expect_navigation():
            self.page.locator(box).fill(words)
            self.page.locator(box).press("Enter")


def follow_tutorial(page, private_page, folder, show=lambda name, page: None):
    """Starts on the home page, logged in. Gives the GeoPackage."""
    you, student = Reader(page, used := set()), Reader(private_page, used)

    (sheet := folder / "abbeys.csv").write_text(block("csv"))
    you.follow("Options and blank templates")
    page.set_input_files("input[type=file]", sheet)
    you.box("Create new records as drafts").check()
    you.press("Preview")
    show("columns", page)
    you.press("Preview the import")
    you.press("Confirm")

    you.follow("Places")
    you.search("#searchbar", "Mockton")
    you.follow("Mockton Abbey")
    dates = page.locator("#panel-place .field-when", has=page.get_by_text(you.named("Dates")))
    dates.locator("[name=when_timespans]").fill("from c. 1140")
    page.fill("[name=_comment]", "Swapped digits")
    you.press("Preview")
    show("correction", page)
    you.press("Save")

    cites = page.locator("#panel-place .field-cites")
    expect(cites.get_by_text(you.named("Works cited"))).to_be_visible()
    cites.get_by_label("Cite a work").evaluate(PASTE, block("bibtex"))
    cites.get_by_label("Where in the work").fill("p. 41")
    assert you.named("evidence")
    cites.get_by_label("Why it is cited").select_option(label="evidence")
    cites.evaluate("field => field.scrollIntoView({block: 'center'})")
    show("citing", page)
    you.press("Save")

    you.follow("Invitations")
    you.follow("Add invitation")
    you.box("For whom").fill("Student")
    you.box("Contributor").check()
    you.press("Save")
    private_page.goto(page.get_by_label("Student").input_value())
    student.box("Username").fill("student")
    student.box("Password").fill("an invented secret")
    private_page.get_by_label("Password confirmation").fill("an invented secret")
    student.press("Join")
    student.follow("Places")
    student.go(private_page.get_by_role("link", name="Sham Minster"))
    student.box("Description").fill("A house of canons.")
    student.press("Propose")
    you.follow("Review queue")
    you.go(page.locator("#result_list tbody a"))
    show("review", page)
    you.press("Accept")

    you.follow("Changesets")
    you.go(page.locator("#result_list tbody tr", has_text="abbeys.csv").locator("a"))
    you.press("Publish its drafts…")
    you.press("Publish")
    you.follow("View site")
    you.search("[name=q]", "Moctonia")
    you.follow("Mockton Abbey")
    expect(page.locator("main")).to_contain_text(re.compile("Abbeys That Never Were.*p. 41", re.S))
    expect(page.locator("main")).not_to_contain_text("box 4")
    show("published", page)

    page.goto("/admin/")
    you.follow("Places")
    you.follow("Export")
    you.box("GeoPackage, to edit in QGIS").check()
    with page.expect_download() as download:
        page.get_by_role("button", name=you.named("Export")).click()
    download.value.save_as(package := folder / "places.gpkg")
    assert BOLD - used == set(), "The tutorial has steps that are not taken here."
    return package
