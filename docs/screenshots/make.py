"""Takes the screenshots of the docs from the demo: `.venv/bin/python docs/screenshots/make.py`."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

HERE = Path(__file__).parent
OVERLAY = """id,version,creators,title,description,tags
1000000004,1,Demo,,"The city on the Tiber: capital of the Republic and the Empire, and the see of the popes.",capital
1000000006,1,Demo,Ostia Antica,,
"""  # noqa: E501


@contextmanager
def demo_site(folder: Path) -> Iterator[tuple[str, str]]:
    """Its address, and the administrator's password."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    environment = os.environ | {"CURATION_DATA_DIR": str(folder), "DATABASE_URL": ""}
    command = [sys.executable, str(HERE.parent.parent / "manage.py"), "serve", "--demo"]
    with subprocess.Popen(
        [*command, f"--port={port}"], env=environment, stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            password = next(line.split()[-1] for line in server.stdout or () if "Password:" in line)
            yield f"http://127.0.0.1:{port}", password
        finally:
            server.terminate()


def take(name: str, page: Page) -> None:
    page.wait_for_load_state("networkidle")
    page.locator(".last").evaluate_all("bars => bars.forEach(b => b.style.position = 'static')")
    page.screenshot(path=HERE / f"{name}.png", full_page=name in ("columns", "published"))


def take_all(page: Page, private_page: Page, password: str, folder: Path) -> None:
    sys.path.insert(0, str(HERE.parent.parent))
    from tests.tutorial import follow_tutorial

    page.goto("/")
    page.get_by_role("combobox").fill("بيزنطيون")
    page.get_by_role("option").first.wait_for()
    page.screenshot(
        path=HERE / "suggestions.png", clip={"x": 0, "y": 0, "width": 1400, "height": 380}
    )

    page.goto("/admin/")
    page.fill("[name=username]", "admin")
    page.fill("[name=password]", password)
    page.click("[type=submit]")
    (folder / "corrections.csv").write_text(OVERLAY)
    page.set_input_files("input[type=file]", folder / "corrections.csv")
    page.get_by_role("button", name="Preview").click()
    take("preview", page)

    page.goto("/admin/places/place/1000000010/change/")
    page.get_by_role("tab", name="Names").click()
    page.locator("#section-name .item > summary").nth(1).click()
    take("editor", page)

    page.goto("/admin/")
    follow_tutorial(page, private_page, folder, take)


def main() -> None:
    installed = shutil.which("chromium") or shutil.which("chromium-headless-shell")
    browser = os.environ.get("CURATION_BROWSER") or installed
    with (
        tempfile.TemporaryDirectory() as name,
        demo_site(Path(name, "site")) as (url, password),
        sync_playwright() as playwright,
    ):
        chromium = playwright.chromium.launch(executable_path=browser)
        page, private_page = (
            chromium.new_page(base_url=url, viewport={"width": 1400, "height": 900}) for _ in "12"
        )
        take_all(page, private_page, password, Path(name))


if __name__ == "__main__":
    main()
