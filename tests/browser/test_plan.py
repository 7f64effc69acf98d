from playwright.sync_api import expect

from tests.support.dashboard import charts, choose, click, handshake, pick, shows, upload, visit
from wfp_core import load, save
from wfp_core.resources import ROOT


def test_opens_on_a_solved_example(page):
    visit(page, "/")
    shows(page, "gives 900,000 people in 25 camps a full ration")
    expect(charts(page)).to_have_count(2)
    expect(charts(page).first.get_by_text("Abéché hub").first).to_be_visible()
    choose(page, "Commodity", "Sugar")
    expect(charts(page).last.get_by_text("Ati market")).to_have_count(0)


def test_upload_solve_with_each_formulation_and_download(page, tiny, tmp_path):
    save(tiny, tmp_path / "tiny.zip")
    upload(page, tmp_path / "tiny.zip")
    click(page, "Import")
    for label, name in (("Arc (a)", "arc"), ("Path (b)", "path")):
        pick(page, label)
        shows(page, f"Formulation: {name}.")
        expect(page.get_by_test_id("stMetricValue").nth(1)).to_have_text("12,380 USD")
        for chart in (charts(page).first, charts(page).last):
            expect(chart.get_by_text("South camp")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download scenario").click()
    download.value.save_as(tmp_path / "back.xlsx")
    assert load(tmp_path / "back.xlsx") == tiny


def test_every_page_is_a_deep_link_on_a_fresh_server(page, server):
    server.restart()
    for script in sorted((ROOT / "pages").glob("*.py")):
        # Streamlit runs the first page without app.py, and this line makes up for it.
        assert "\n\nshell.enter()\n" in script.read_text("utf-8")
        visit(page, f"/{script.stem}")
        assert f"/{script.stem}" in page.url
        expect(page.get_by_test_id("stMain").get_by_role("heading").first).to_be_visible()
        expect(page.get_by_text("Page not found")).to_have_count(0)


def test_model_page_solves_both(page):
    visit(page, "/model")
    shows(page, "Both formulations reach the same optimum")
    expect(page.get_by_text("passed all 10 checks")).to_have_count(2)


def test_only_local_host_headers_get_a_session(server):
    assert (handshake(server, f"localhost:{server.port}"), handshake(server, "planner.example")) == (101, 403)
    assert f"started on localhost:{server.port}" in server.log.read_text()
