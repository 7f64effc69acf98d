"""Month after month on the Import page."""

from playwright.sync_api import expect

from tests.files.importing.test_merging import COUNTS, export, people, with_caseloads
from tests.support.dashboard import choose, click, enter, latest, pick, settle, shows, stored, upload, visit

MERGE = "Merge the rows into the open scenario"


def test_new_caseloads_are_previewed_by_month_and_stored(page, server, quarter, tmp_path):
    visit(page, "/import" + stored(server, with_caseloads(quarter)))
    (tmp_path / "counts.csv").write_text(COUNTS)
    upload(page, tmp_path / "counts.csv")
    pick(page, MERGE)
    expect(page.get_by_role("button", name="Import", exact=True)).to_be_disabled()
    choose(page, "Which months do these caseloads replace", "From one month onwards")
    choose(page, "From which month", "February 2027")
    preview = page.get_by_role("region", name="Caseloads, before and after")
    preview.scroll_into_view_if_needed()
    expect(preview.locator("td", has_text="6,000 → 1,200")).to_be_attached()
    click(page, "Import")
    assert people(latest(server)) == [5000, 1200, 1200]


def test_next_months_prices_open_ready_to_merge(page, server, tiny, tmp_path):
    visit(page, "/import" + stored(server, tiny))
    (tmp_path / "October.csv").write_text(
        export(("2026-10-15", "Goz", "Maize", 30), ("2026-10-15", "Goz", "Beans", 70))
    )
    upload(page, tmp_path / "October.csv")
    pick(page, MERGE)
    click(page, "Import")

    (tmp_path / "November.csv").write_text(export(("2026-11-15", "Goz", "Maize", 33)))
    upload(page, tmp_path / "November.csv")
    shows(page, "Beans at Goz, 700 USD")
    expect(page.get_by_role("radio", name=MERGE)).to_be_checked()
    pick(page, "Make a new scenario")
    expect(page.get_by_role("radio", name="Make a new scenario")).to_be_checked()
    expect(page.get_by_text("What changes in")).to_have_count(0)


def test_import_uses_a_rate_typed_just_before_the_click(page, server, tiny, tmp_path):
    visit(page, "/import" + stored(server, tiny))
    (tmp_path / "offers.csv").write_text("Vendor,Food,Price (EUR)\nMarket,Maize,200\n")
    upload(page, tmp_path / "offers.csv")
    pick(page, MERGE)
    enter(page, "1 EUR", "1.1")
    page.get_by_role("textbox", name="1 EUR").fill("1.5")
    click(page, "Import")
    page.wait_for_url(lambda url: "/import" not in url)
    settle(page)
    assert latest(server)["offers"]["price_per_mt"].tolist() == [300]
