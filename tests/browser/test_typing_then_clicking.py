"""Each button is clicked straight after typing, with no Enter and no pause, and acts on what was typed."""

import io

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.support.dashboard import choose, click, enter, latest, pick, settle, shows, stored, visit
from tests.support.tables import with_cell
from wfp_core import load
from wfp_core.scenario.calendar import plan_by_month
from wfp_core.scenario.model import Scenario

CAMP_LIST = "One camp a line"


def box(page, label):
    return page.get_by_role("textbox", name=label)


def button(page, label):
    return page.get_by_role("button", name=label).filter(visible=True).first


def press(page, label, held_ms=0):
    """As a hand does: where the button is now, even if it is still disabled."""
    button(page, label).scroll_into_view_if_needed()
    place = button(page, label).bounding_box()
    page.mouse.click(place["x"] + place["width"] / 2, place["y"] + place["height"] / 2, delay=held_ms)


def type_and_press(page, field, text, label, held_ms=0):
    box(page, field).fill(text)
    press(page, label, held_ms)
    settle(page)


def type_and_download(page, field, text, label):
    with page.expect_download() as download:
        type_and_press(page, field, text, label)
    return download.value.path().read_bytes()


def start_in_chad(page, server, step):
    visit(page, f"/start{stored(server, Scenario().with_settings(name='Blank'))}")
    choose(page, "Country", "Chad")
    pick(page, step)


def people(server):
    return dict(latest(server)["camps"][["name", "people"]].to_numpy())


@pytest.mark.parametrize("held_ms", [0, 1500], ids=["quick click", "the button moves during a slow click"])
def test_add_takes_the_corrected_list(page, server, held_ms):
    start_in_chad(page, server, "Camps")
    type_and_press(page, CAMP_LIST, "Adre, 1200", "Look the camps up")
    assert people(server) == {}
    type_and_press(page, CAMP_LIST, "Adre, 18.000\nIriba, 500\nGuereda, 700", "Add 1 camp", held_ms)
    shows(page, "In the scenario: Adre, Iriba and Guereda")
    assert people(server) == {"Adre": 18_000, "Iriba": 500, "Guereda": 700}
    expect(box(page, CAMP_LIST)).to_have_value("")


def test_a_line_that_cannot_be_added_is_shown_first_and_then_kept(page, server):
    start_in_chad(page, server, "Camps")
    type_and_press(page, CAMP_LIST, "Adre, 1200\nIriba, many", "Next: Sources")
    shows(page, "“Iriba, many” cannot be added")
    expect(button(page, "Next: Sources")).to_be_disabled()
    click(page, "Add 1 camp")
    expect(box(page, CAMP_LIST)).to_have_value("Iriba, many")
    type_and_press(page, CAMP_LIST, "Iriba, 500", "Next: Sources")
    shows(page, "Where does the food come from?")
    assert people(server) == {"Adre": 1200, "Iriba": 500}


def test_next_adds_what_is_listed_and_a_reload_forgets_nothing(page, server):
    start_in_chad(page, server, "Sources")
    type_and_press(page, "Hubs, if", "Abéché hub", "Look the hubs up")
    visit(page, page.url)
    expect(box(page, "Hubs, if")).to_have_value("Abéché hub")
    type_and_press(page, "Suppliers, one town", "Dubai, UAE\nMersin, Türkiye", "Next: Map")
    shows(page, "Is every site in its place?")
    assert latest(server)["suppliers"]["latitude"].tolist() == pytest.approx([25.1, 36.8], abs=0.1)
    assert latest(server)["hubs"]["latitude"].tolist() == pytest.approx([13.8], abs=0.1)
    visit(page, page.url.replace("Map", "Where"))
    expect(page.get_by_role("combobox", name="Country")).to_have_value("Chad")


def test_next_saves_settings_and_prices(page, server, tiny):
    visit(page, f"/start{stored(server, tiny)}")
    type_and_press(page, "Budget", "500.000", "Next: Camps")
    shows(page, "It could be 500000 or 500")
    type_and_press(page, "Budget", "0.5 million", "Next: Camps")
    shows(page, "Who is to be fed?")
    pick(page, "Foods")
    box(page, "Maize").fill("1.310,5")
    type_and_press(page, "Beans", "720", "Next: Routes")
    shows(page, "What does transport cost?")
    assert latest(server).settings.budget == 500_000
    assert latest(server)["commodities"]["price_per_mt"].tolist() == [1310.5, 720]


@pytest.mark.parametrize("label", ["Add the routes", "See the plan"])
def test_proposed_routes_take_the_rate_just_typed(page, server, chad, label):
    visit(page, f"/start{stored(server, chad.replace(routes=chad['routes'][:0]))}&step=Routes")
    type_and_press(page, "Rate", "0", label)
    assert set(latest(server)["routes"]["cost_per_mt"]) == {0}
    shows(page, "Plan › Overview" if label == "See the plan" else "The scenario has")


def test_reports_have_the_summary_and_date_just_typed(page, server, tiny):
    visit(page, f"/downloads{stored(server, tiny)}")
    assert b"Roads open in May" in type_and_download(
        page, "Your own summary", "Roads open in May", "Download the brief"
    )
    assert b"Relief Works" in type_and_download(page, "Organisation", "Relief Works", "Download the brief")
    page.get_by_test_id("stDateInput").get_by_role("spinbutton").first.click()
    page.keyboard.type("20300315")
    with page.expect_download() as download:
        press(page, "Download the brief")
    assert "15 March 2030" in download.value.path().read_text("utf-8")

    visit(page, page.url)
    brief = type_and_download(page, "Organisation", "Other Works", "Download the brief")
    assert b"15 March 2030" in brief
    assert b"Roads open in May" in brief
    click(page, "Always use today's date")
    assert b"15 March 2030" not in type_and_download(page, "Organisation", "", "Download the brief")


def test_funding_keeps_the_budget_just_typed(page, server, tiny):
    visit(page, f"/funding{stored(server, tiny)}")
    type_and_press(page, "Budget", "9000", "Keep as a new scenario")
    assert latest(server).settings.budget == 9000
    enter(page, "Budget", "8000")
    type_and_press(page, "Budget", "7000", "Keep as a new scenario")
    assert latest(server).settings.budget == 7000


def test_what_if_keeps_the_change_just_typed_and_never_a_part_of_it(page, server, tiny):
    visit(page, f"/what_if{stored(server, tiny)}")
    pick(page, "Prices, transport and caseloads")
    enter(page, "Food prices", "10")
    type_and_press(page, "Caseloads", "half", "Keep as a new scenario")
    shows(page, "“half” is not used")
    expect(button(page, "Keep as a new scenario")).to_be_disabled()
    assert latest(server) == tiny
    type_and_press(page, "Caseloads", "-50", "Keep as a new scenario")
    assert latest(server).settings.name == "Two camps on paper, prices +10% and caseloads -50%"


def test_dispatch_lists_have_the_household_just_typed(page, server, tiny):
    def cells(content):
        return [list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(content))]

    visit(page, f"/dispatch{stored(server, tiny)}")
    usual = type_and_download(page, "People in a household", "", "Download all the lists")
    at_once = type_and_download(page, "People in a household", "8", "Download all the lists")
    with page.expect_download() as later:
        click(page, "Download all the lists")
    assert cells(usual) != cells(at_once) == cells(later.value.path().read_bytes())
    enter(page, "People in a household", "80")
    expect(button(page, "Download all the lists")).to_be_disabled()


def test_the_scenario_downloads_with_the_setting_just_typed(page, server, tiny, tmp_path):
    visit(page, f"/tables{stored(server, tiny)}&table=Settings")
    (tmp_path / "saved.xlsx").write_bytes(type_and_download(page, "Notes", "Prices of June", "Download scenario"))
    assert load(tmp_path / "saved.xlsx").settings.notes == "Prices of June"
    type_and_press(page, "Period", "45", "Undo")
    expect(box(page, "Period")).to_have_value("10")
    assert latest(server).settings.notes == "Prices of June"


def test_planning_by_month_takes_the_months_just_typed(page, server, tiny):
    visit(page, f"/tables{stored(server, tiny)}")
    click(page, "Months, stock")
    type_and_press(page, "Months", "3", "Plan by month")
    assert latest(server).size("periods") == 3


def test_rolling_forward_takes_the_tick_just_made(page, server, tiny):
    visit(page, f"/pipeline{stored(server, plan_by_month(tiny, '2027-01', 3, scale_capacities=True))}")
    click(page, "Roll forward")
    page.get_by_text("Add a month at the end").click()
    press(page, "Start next month's scenario")
    settle(page)
    assert latest(server)["periods"]["name"].tolist() == ["2027-02", "2027-03", "2027-04"]


def test_portions_refuse_a_fraction_of_a_food_and_keep_the_field(page, server, tiny):
    visit(page, f"/ration{stored(server, tiny)}")
    enter(page, "At most this many foods", "2.5")
    shows(page, "“2.5” is not used. Enter a whole number of 1 or more.")
    assert latest(server) == tiny
    type_and_press(page, "At most this many foods", "1", "Use the usual portions")
    assert latest(server).settings.max_foods == 1
    assert latest(server)["commodities"]["portion_g"].notna().any()


def test_a_faulty_setting_from_a_file_can_be_mended_in_its_field(page, server, tiny):
    visit(page, f"/tables{stored(server, tiny.in_format_2().with_settings(max_foods=2.5))}&table=Settings")
    shows(page, "“2.5” is not used")
    enter(page, "Most foods", "2")
    assert latest(server).settings.max_foods == 2


def test_import_takes_the_pasted_table_as_corrected(page, server, tiny):
    visit(page, f"/import{stored(server, tiny)}")
    pick(page, "Or paste a table, with its header row")
    box(page, "Pasted table").fill("Camp\tPeople\nRiver camp\t100")
    box(page, "Pasted table").blur()
    shows(page, "Ready to import")
    box(page, "Pasted table").fill("Camp\tPeople\nRiver camp\t900")
    page.get_by_test_id("stMain").get_by_role("button", name="Import", exact=True).click()
    settle(page)
    assert people(server) == {"River camp": 900}


def test_a_result_table_can_be_copied_and_a_name_stays_text(page, server, tiny):
    named = with_cell(tiny, "nutrients", 1, "name", "=1+1").replace(
        nutrition=tiny["nutrition"].rename(columns={"Protein": "=1+1"})
    )
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    visit(page, f"/ration{stored(server, named)}")
    table = page.get_by_test_id("stDataFrame").first
    table.click(position={"x": 60, "y": 50})
    expect(table.get_by_role("button", name="Search")).to_be_visible()
    expect(table.get_by_role("button", name="Download as CSV")).to_be_hidden()
    page.keyboard.press("Control+a")
    expect(table.locator('[role="gridcell"][aria-selected="true"]').first).to_be_attached()
    page.keyboard.press("Control+c")
    energy, formula = (line.split("\t") for line in page.evaluate("navigator.clipboard.readText()").splitlines())
    assert {"Energy", "2100"} <= set(energy)
    assert "\u2060=1+1" in formula
