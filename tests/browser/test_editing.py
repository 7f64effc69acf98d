import re

from playwright.sync_api import expect

from tests.support.dashboard import (
    cell,
    choose,
    click,
    grid,
    latest,
    messages_to,
    open_table,
    paste,
    pick,
    settle,
    shows,
    stored,
    type_cells,
    upload,
    visit,
)
from tests.support.uploads import rows_of
from wfp_core import Scenario


def test_edit_survives_a_page_change_a_refresh_and_a_restart(page, server, tiny):
    query = stored(server, tiny)
    visit(page, f"/tables{query}")
    type_cells(page, 0, 1, "2000\n")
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
    type_cells(page, 0, 1, "".join(f"{1000 + row}\n" for row in range(10)))
    shows(page, "gives 419,045 people")
    assert latest(server)["camps"]["people"][:10].tolist() == list(range(1000, 1010))


def test_new_rows_are_typed_as_in_excel(page, server, tiny):
    visit(page, f"/tables{stored(server, tiny)}")
    type_cells(page, 2, 0, "Ari\t10\nBol\t1,450\nCay\t30\n")
    shows(page, "“1,450” was read as 1450")
    shows(page, "No plan.")
    assert rows_of(latest(server), "camps", "name", "people")[2:] == [["Ari", 10], ["Bol", 1450], ["Cay", 30]]
    expect(cell(page, 1, 1)).to_have_text("3,000")


def test_no_key_is_lost_after_tab_on_a_slow_laptop(page, server, tiny):
    camps = [[f"Camp{row}", 11_111 * row] for row in range(1, 9)]
    visit(page, f"/tables{stored(server, tiny)}")
    page.context.new_cdp_session(page).send("Emulation.setCPUThrottlingRate", {"rate": 4})
    type_cells(page, 2, 0, "".join(f"{name}\t{people:,}\n" for name, people in camps))
    shows(page, "“88,888” was read as 88888")
    assert rows_of(latest(server), "camps", "name", "people")[2:] == camps


def test_a_page_never_depends_on_what_the_browser_has_cached(page, server, tiny):
    messages = messages_to(page)
    visit(page, f"/tables{stored(server, tiny)}")
    type_cells(page, 0, 1, "2000\n")
    shows(page, "gives 5,000 people")
    kinds = {message.WhichOneof("type") for message in messages}
    assert "delta" in kinds
    assert "ref_hash" not in kinds


def test_rename_carries_through_and_is_undone(page, server, tiny):
    visit(page, f"/tables{stored(server, tiny)}")
    type_cells(page, 0, 0, "Hill camp\n")
    shows(page, "Renamed North camp to Hill camp")
    assert "Hill camp" in set(latest(server)["routes"]["to"])
    page.keyboard.press("Control+z")
    expect(cell(page, 0, 0)).to_have_text("North camp")
    assert latest(server) == tiny
    click(page, "Redo")
    expect(cell(page, 0, 0)).to_have_text("Hill camp")


def test_delete_says_what_goes_with_it(page, server, tiny):
    visit(page, f"/tables{stored(server, tiny)}")
    grid(page).locator('[row-index="0"] .ag-selection-checkbox input').click()
    page.keyboard.press("Delete")
    shows(page, "Deleted North camp, along with 1 route.")
    shows(page, "gives 3,000 people")


def test_an_edit_in_a_sorted_or_filtered_grid_goes_to_its_own_row(page, server, tiny):
    visit(page, f"/tables{stored(server, tiny)}")
    for _ in range(2):
        grid(page).get_by_text("People", exact=True).click()
    expect(cell(page, 0, 0)).to_have_text("South camp")
    paste(page, 0, 1, "7\n8\n")
    shows(page, "gives 15 people")
    assert latest(server)["camps"]["people"].tolist() == [8, 7]
    grid(page).locator('[col-id="c0"] .ag-header-cell-filter-button').click()
    grid(page).get_by_placeholder("Filter...").first.fill("South")
    expect(cell(page, 1, 0)).to_have_count(0)


def test_a_paste_in_another_order_is_shown_first_and_matched_by_name(page, server, tiny):
    visit(page, f"/tables{stored(server, tiny)}")
    paste(page, 0, 0, "South camp\t3 500\nEast camp\ttbc\nNorth camp\t900")
    shows(page, "Replaces North camp by South camp")
    assert latest(server) == tiny
    click(page, "Match by name")
    shows(page, "Camps, row 4, column People: “tbc” is not a number")
    expect(cell(page, 2, 1)).to_have_class(re.compile("has-error"))
    assert latest(server)["camps"]["people"].tolist() == ["900", "3500", "tbc"]
    assert latest(server)["routes"].equals(tiny["routes"])


def test_a_pasted_name_that_is_not_known_is_kept_and_marked(page, server, tiny):
    visit(page, f"/tables{stored(server, tiny)}&table=Routes")
    paste(page, 4, 0, "Depot\tNowhere\t5")
    expect(cell(page, 4, 1)).to_have_class(re.compile("has-error"))
    assert latest(server)["routes"]["to"].iat[4] == "Nowhere"


def test_a_name_that_the_grids_library_takes_for_code_stays_text(page, server, tiny):
    name = "::JSCODE::function () {}::JSCODE::"
    visit(page, f"/tables{stored(server, tiny)}")
    paste(page, 0, 0, name)
    page.reload()
    expect(cell(page, 0, 0)).to_have_text(name)


def test_the_grid_grows_with_the_screen(page):
    page.set_viewport_size({"width": 1366, "height": 1200})
    visit(page, "/tables")
    expect(cell(page, 20, 0)).to_be_in_viewport()


def test_settings_typed_one_after_another_all_stick(page, server, tiny):
    visit(page, f"/tables{stored(server, tiny)}&table=Settings")
    page.get_by_role("textbox", name="Period").fill("20")
    page.get_by_role("textbox", name="Budget").click()
    settle(page)
    page.keyboard.type("500,000\n")
    settle(page)
    assert (latest(server).settings.days, latest(server).settings.budget) == (20, 500_000)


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


def test_library_copy_delete_recover_erase_and_restore(page, server, tiny, tmp_path):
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

    with page.expect_download() as download:
        page.get_by_role("button", name="Back up the library").click()
    download.value.save_as(tmp_path / "backup.sqlite3")
    click(page, "Delete")
    if not page.get_by_role("button", name="Erase for good").is_visible():
        pick(page, "Deleted scenarios")
    click(page, "Erase for good")
    click(page, "Erase it")
    assert server.library.heads(deleted=True) == []
    click(page, "Restore a backup")
    page.locator("input[type=file]").set_input_files(tmp_path / "backup.sqlite3")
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
    open_table(page, "Foods", "Nutrients")
    click(page, "Add the general ration")
    pick(page, "Commodities")
    click(page, "Add common foods")
    choose(page, "Foods", "Lentils")
    click(page, "Add these foods")
    scenario = latest(server)
    assert set(scenario["routes"]["to"]) >= set(chad["camps"]["name"])
    assert scenario["nutrition"].loc[0, ["commodity", "Energy"]].tolist() == ["Lentils", 352]
