import re

from playwright.sync_api import expect

from tests.support.dashboard import (
    choose,
    click,
    click_cell,
    latest,
    pick,
    settle,
    shows,
    stored,
    type_cells,
    upload,
    visit,
)
from wfp_core import Scenario


def test_edit_survives_a_page_change_a_refresh_and_a_restart(page, server, tiny):
    query = stored(server, tiny)
    visit(page, f"/tables{query}")
    type_cells(page, 0, 1, "2000")
    shows(page, "gives 5,000 people")
    page.get_by_role("link", name="Upload your data").click()
    settle(page)
    assert query in page.url
    page.get_by_role("link", name="Edit the tables").click()
    shows(page, "gives 5,000 people")
    page.reload()
    shows(page, "gives 5,000 people")
    server.restart()
    visit(page, f"/overview{query}")
    shows(page, "gives 5,000 people")


def test_ten_quick_edits_all_stick(page, server):
    visit(page, "/tables")
    typed = [str(1000 + row) for row in range(10)]
    type_cells(page, 0, 1, *typed)
    assert latest(server)["camps"]["people"][:10].tolist() == list(map(float, typed))


def test_rename_carries_through_and_is_undone(page, server, tiny):
    visit(page, f"/tables{stored(server, tiny)}")
    type_cells(page, 0, 0, "Hill camp")
    shows(page, "Renamed North camp to Hill camp")
    assert "Hill camp" in set(latest(server)["routes"]["to"])
    click(page, "Undo")
    assert latest(server) == tiny
    click(page, "Redo")
    assert latest(server)["camps"]["name"][0] == "Hill camp"


def test_delete_says_what_goes_with_it(page, server, tiny):
    visit(page, f"/tables{stored(server, tiny)}")
    page.get_by_test_id("stDataFrame").click(position={"x": 16, "y": 50})
    page.keyboard.press("Delete")
    shows(page, "Deleted North camp, along with 1 route.")
    shows(page, "gives 3,000 people")


def test_paste_adds_rows_and_bad_cells_are_kept_and_named(page, server, tiny):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    visit(page, f"/tables{stored(server, tiny)}")
    page.evaluate("navigator.clipboard.writeText('South camp\\t3 500\\t1,5\\t30\\nEast camp\\ttbc\\t2,25\\t31')")
    click_cell(page, 1)
    page.keyboard.press("Control+v")
    shows(page, "Camps, new row 1, column People: “tbc” is not a number")
    expect(page.get_by_text("a full ration")).to_have_count(0)
    assert latest(server)["camps"].loc[1:, ["people", "latitude"]].to_numpy().tolist() == [["3500", 1.5], ["tbc", 2.25]]


def test_rows_pasted_into_an_open_cell_are_spread_out(page, server, tiny):
    visit(page, f"/tables{stored(server, tiny)}")
    type_cells(page, 1, 0, "South camp\t10\nEast camp\t20\n")
    assert latest(server)["camps"]["people"].tolist() == [1000, 10, 20]


def test_settings_typed_one_after_another_all_stick(page, server, tiny):
    visit(page, f"/tables{stored(server, tiny)}&table=Settings")
    page.get_by_role("textbox", name="Period").fill("20")
    page.get_by_role("textbox", name="Budget").click()
    settle(page)
    page.keyboard.type("500,000\n")
    settle(page)
    assert (latest(server).settings.days, latest(server).settings.budget) == (20, 500_000)


def test_two_tabs_never_overwrite_each_other(page, server, tiny):
    query, other = stored(server, tiny), page.context.new_page()
    for tab in (page, other):
        visit(tab, f"/tables{query}")
    type_cells(page, 0, 1, "1111")
    type_cells(other, 0, 1, "2222")
    shows(other, "Another tab changed or deleted this scenario first")
    people = {head.name: server.library.read(head)["camps"]["people"][0] for head in server.library.heads()}
    assert people == {"Two camps on paper": 1111, "Two camps on paper (this tab's version)": 2222}
    click(other, "Use my version")
    assert query in other.url
    assert [head.name for head in server.library.heads()] == ["Two camps on paper"]
    shows(other, "gives 5,222 people")


def test_import_with_a_remapped_column(page, server, tiny, tmp_path):
    (tmp_path / "camps.csv").write_text("Camp;Mouths\nNorth camp;2 000\nSouth camp;4 000\n")
    visit(page, f"/tables{stored(server, tiny)}")
    upload(page, tmp_path / "camps.csv")
    pick(page, "Merge the rows into the open scenario")
    shows(page, "No column is sure to hold “people”")
    expect(page.get_by_role("button", name="Import", exact=True)).to_be_disabled()
    choose(page, "No column is sure", "Mouths")
    assert latest(server) == tiny
    click(page, "Import")
    shows(page, "gives 6,000 people in 2 camps")


def test_failed_import_leaves_the_scenario_alone(page, server, tiny, tmp_path):
    (tmp_path / "broken.xlsx").write_bytes(b"PK\x03\x04 cut short")
    visit(page, f"/import{stored(server, tiny)}")
    page.locator("input[type=file]").set_input_files(tmp_path / "broken.xlsx")
    shows(page, "damaged")
    assert latest(server) == tiny


def test_library_copy_delete_recover_and_restore(page, server, tiny):
    visit(page, f"/scenarios{stored(server, tiny)}")
    name = page.get_by_role("textbox", name="Name")
    name.fill("March")
    name.press("Enter")
    settle(page)
    click(page, "Restore")
    assert latest(server) == tiny
    click(page, "Copy")
    shows(page, "holds 2 scenarios")
    click(page, "Delete")
    shows(page, "holds 1 scenario,")
    pick(page, "Deleted scenarios")
    click(page, "Recover")
    shows(page, "holds 2 scenarios")


def test_from_site_lists_to_routes_foods_and_requirements(page, server, chad):
    lists = Scenario({table: chad[table] for table in ("suppliers", "hubs", "camps")})
    visit(page, f"/tables{stored(server, lists)}")
    pick(page, "Routes")
    click(page, "Propose routes")
    rate = page.get_by_role("textbox", name="Rate")
    rate.fill("0.2")
    rate.press("Enter")
    settle(page)
    click(page, re.compile(r"Add \d+ routes"))
    pick(page, "Nutrients")
    click(page, "Add the general ration")
    pick(page, "Commodities")
    click(page, "Add common foods")
    choose(page, "Foods", "Lentils")
    click(page, "Add these foods")
    scenario = latest(server)
    assert set(scenario["routes"]["to"]) >= set(chad["camps"]["name"])
    assert scenario["nutrition"].loc[0, ["commodity", "Energy"]].tolist() == ["Lentils", 352]
