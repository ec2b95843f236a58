import pyogrio.raw

from tests.places.helpers import run_import
from tests.tutorial import follow_tutorial


def test_the_tutorial_leads_from_a_sheet_to_a_layer(
    page, log_in, admin_user, live_server, tmp_path
):
    log_in(page, admin_user)
    page.goto("/admin/")
    with page.context.browser.new_context(base_url=live_server.url) as private_window:
        package = follow_tutorial(page, private_window.new_page(), tmp_path)

    # GDAL is what QGIS reads it with.
    wanted = ["title", "names", "first_year"]
    *_, points, (titles, names, years) = pyogrio.raw.read(package, layer="places", columns=wanted)
    assert list(titles) == ["Mockton Abbey", "Fablewick Priory", "Sham Minster"]
    assert ("Moctonia" in names[0], years[0], all(points)) == (True, 1140, True)
    assert "A house of canons." in page.request.get("/api/places/?q=sham").text()
    assert run_import(package).changeset is None
