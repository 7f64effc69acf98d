"""Steering an import on the page."""

from playwright.sync_api import expect

from tests.files.importing.test_steering import PHASES
from tests.support.dashboard import choose, click, latest, settle, shows, upload


def test_answers_steer_the_import_and_serve_next_month(page, server, tmp_path):
    (tmp_path / "April.csv").write_text(PHASES)
    upload(page, tmp_path / "April.csv")
    shows(page, "2 questions to answer first")
    choose(page, "several dates", "The latest")
    choose(page, "differ in Phase", "all")
    shows(page, "2 camps, 400 people")
    page.get_by_text("April.csv: Camps").click()
    shows(page, "For the plan: Camps, 2 rows")
    choose(page, "Keep only some rows", "Area")
    choose(page, "where Area is", "West")
    shows(page, "1 camp, 200 people")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the answers").click()
    assert '"latest"' in download.value.path().read_text()
    click(page, "Import")
    assert latest(server)["camps"]["name"].tolist() == ["West"]

    (tmp_path / "July.csv").write_text(PHASES.replace("2027-04", "2027-07").replace(",200", ",250"))
    upload(page, tmp_path / "July.csv")
    shows(page, "1 camp, 250 people")
    expect(page.get_by_role("button", name="Import", exact=True)).to_be_enabled()
    page.get_by_role("button", name="Ask me afresh").click()
    settle(page)
    shows(page, "2 questions to answer first")


def test_absurd_figures_are_questioned_and_the_answer_stays_in_view(page, server, tmp_path):
    (tmp_path / "Foods.csv").write_text("Food,Price (USD/kg),Energy (kcal),Protein (g)\nMaize,0.4,8750,200")
    upload(page, tmp_path / "Foods.csv")
    choose(page, "kcal in 100 g", "per USD spent")
    expect(page.get_by_role("combobox", name="The unit of nutrients")).to_be_visible()
    click(page, "Import")
    assert latest(server)["nutrition"][["Energy", "Protein"]].to_numpy().tolist() == [[350, 8]]


def test_new_status_is_asked_about_next_month(page, server, tmp_path):
    (tmp_path / "May.csv").write_text("Camp,Status,People\nAri,Running,500\nBol,Closed,600")
    upload(page, tmp_path / "May.csv")
    choose(page, "under Status", "Running")
    click(page, "Import")
    (tmp_path / "June.csv").write_text("Camp,Status,People\nAri,Running,500\nBol,Closed,600\nCay,Opening,700")
    upload(page, tmp_path / "June.csv")
    shows(page, "something new since your last answer")
    expect(page.get_by_role("button", name="Import", exact=True)).to_be_disabled()
