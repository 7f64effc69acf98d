"""The user chooses rows, combines duplicates and picks foods, and the answers serve again next month."""

import json

import pytest

from tests.support.uploads import changed, open_questions, read, rows_of, said, settled
from wfp_core import ScenarioError, load
from wfp_core.cli import main
from wfp_core.files.importing.dialogue import Dialogue
from wfp_core.files.importing.opening.files import Upload
from wfp_core.files.importing.reader import read_uploads
from wfp_core.files.importing.recipe import answers_given, recipe_bytes
from wfp_core.files.library.store import Library
from wfp_core.ui.starting.control_figures import control_figures

PHASES = "Date of analysis,Area,Phase,Number\n" + "".join(
    f"{date},{area},{phase},{base * size}\n"
    for date, base in (("2027-01", 1), ("2027-04", 2))
    for area in ("East", "West")
    for phase, size in (("all", 100), ("3", 20), ("4", 5))
)
CARRIERS = (
    "Carrier,From,To,Date,Rate\nA,Port,Depot,2027-01-05,50\nB,Port,Depot,2027-01-02,45\nA,Depot,Camp,2027-01-05,9"
)
PRICE_LAYOUTS = {
    "HAPI": "market_name,commodity_name,unit,price_type,currency_code,price,reference_period_start\n"
    "Town,Maize,KG,Retail,USD,0.2,2027-01-01\nTown,Maize,KG,Retail,USD,0.3,2027-02-01",
    "FEWS NET": "market,product,period_date,price_type,unit,currency,value\n"
    "Town,Maize,2027-01-31,Retail,kg,USD,0.2\nTown,Maize,2027-02-28,Retail,500_g,USD,0.15",
    "early HDX": "mkt_name,cm_name,cur_name,pt_name,um_name,mp_month,mp_year,mp_price\n"
    "Town,Maize,USD,Retail,KG,1,2027,0.2\nTown,Maize,USD,Retail,5 KG,2,2027,1.5",
}


def test_date_and_phase_choose_the_rows():
    files = {"ipc.csv": PHASES}
    assert [each.subject for each in open_questions(read(files))] == ["date", "values of Phase"]
    assert settled(files, date="The latest", Phase=("3",))["camps"]["people"].tolist() == [40, 40]
    both = settled(files, date="The latest", Phase=("3", "4"), rule="Add them up")
    assert both["camps"]["people"].tolist() == [50, 50]


def test_rows_can_be_kept_by_any_column():
    files = {"camps.csv": "Camp,Run by,People\nAri,Us,1\nBol,Them,2\nCay,Us,3"}
    assert settled(files, filter_1="Run by", values=("Us",)).names().tolist() == ["Ari", "Cay"]


@pytest.mark.parametrize(("rule", "cost"), [("Take the cheapest", 45), ("Take the latest", 50)])
def test_two_carriers_on_one_road(rule, cost):
    assert settled({"routes.csv": CARRIERS}, date="any", rule=rule)["routes"]["cost_per_mt"].tolist() == [cost, 9]


def test_households_times_their_size():
    assert settled({"camps.csv": "Camp,Households,HH size\nAri,10,4.5"})["camps"]["people"].tolist() == [45]
    assert (
        settled({"camps.csv": "Camp,Households\nAri,10"}, **{"units | camps.csv | household size": "6"})["camps"][
            "people"
        ][0]
        == 60
    )


@pytest.mark.parametrize("layout", PRICE_LAYOUTS)
def test_price_exports(tiny, layout):
    files = {"prices.csv": PRICE_LAYOUTS[layout]}
    assert [each.subject for each in open_questions(read(files, tiny, "merge"))] == ["date"]
    assert rows_of(settled(files, tiny, "merge", date="The latest"), "offers", "supplier", "price_per_mt")[1] == [
        "Town",
        300,
    ]
    by_month = settled(files, tiny, "merge", date="Every month, month by month")
    assert rows_of(by_month, "price_changes", "period", "price_per_mt") == [["2027-01", 200], ["2027-02", 300]]


def test_long_food_table_is_picked_from(tiny):
    rows = "".join(f"Dish {number},{number},1\n" for number in range(400))
    table = f'Food,Energy,Protein\n{rows}"Maize, white",351,8\nBeans,349,20'
    files = changed(tiny, {"nutrition.csv": table})
    scenario = settled(files, **{"|_Maize": "Maize, white", "|_foods": ("Dish 7",)})
    assert rows_of(scenario, "nutrition", "commodity", "Energy") == [["Beans", 349], ["Maize", 351], ["Dish 7", 7]]


def test_foods_of_a_price_sheet_get_built_in_nutrition_only_with_consent():
    files = {"prices.csv": "Supplier,Food,Price\nPort,Veg oil,1400"}
    assert settled(files)["nutrition"].empty
    agreed = settled(files, built="Yes, take the built-in figures")
    assert rows_of(agreed, "nutrition", "commodity", "Fat") == [["Veg oil", 100]]


def test_control_figures():
    reading = read(
        {"a.csv": "Camp,Jan-27,Feb-27\nAri,1000,1\nBol,500,1", "b.csv": "Vendor,Food,Price\nA,Maize,350\nB,Maize,380"}
    )
    camps, prices = (control_figures(reading.taken_from(block), "USD") for block in reading.blocks)
    assert "2 camps, 1,500 people in January 2027" in camps
    assert "Maize 350 to 380 USD a tonne" in prices


def again(answers, name, text):
    return read_uploads([Upload(name, text.encode())], Dialogue(answers))


def test_answers_serve_a_file_of_the_same_shape_only():
    library = Library()
    library.keep_answers(read({"ipc January.csv": PHASES}, date="The latest", Phase=("3",)).questions)
    later = PHASES.replace("2027-04", "2027-07").replace(",40\n", ",41\n")
    assert again(library.answers(), "ipc July.csv", later).scenario["camps"]["people"].tolist() == [41, 41]
    assert not again(library.answers(), "ipc July.csv", later.replace("Number", "Amount")).is_settled


def test_a_chosen_date_is_not_chosen_again_when_there_is_a_later_one():
    answers = answers_given(read({"ipc.csv": PHASES}, date="2027-04", Phase=("3",)).questions)
    assert not again(answers, "ipc.csv", PHASES.replace("2027-01", "2027-07")).is_settled


@pytest.fixture
def two_carriers(tiny, tmp_path):
    routes = "Carrier,From,To,Rate\nA,Port,Depot,99\nB,Port,Depot,50\nA,Market,Depot,20\n"
    files = changed(tiny, {"routes.csv": routes + "A,Depot,North camp,30\nA,Depot,South camp,40"})
    (tmp_path / "data").mkdir()
    for name, text in files.items():
        (tmp_path / "data" / name).write_text(text)
    (tmp_path / "recipe.json").write_bytes(recipe_bytes(read(files, rule="Take the cheapest").questions))
    return tmp_path / "data", tmp_path / "recipe.json"


def test_recipe_on_the_command_line(two_carriers, capsys):
    data, recipe = map(str, two_carriers)
    assert main(["solve", data]) != 0
    assert "on several rows" in capsys.readouterr().err
    assert main(["solve", data, "--recipe", recipe, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["total_cost"] == pytest.approx(12_380)


@pytest.mark.parametrize(("text", "words"), [("[]", "not a recipe"), ('{"recipe": 3, "answers": {}}', "newer")])
def test_faulty_recipe_is_refused(two_carriers, text, words):
    data, recipe = two_carriers
    recipe.write_text(text)
    with pytest.raises(ScenarioError, match=words):
        load(data, recipe)


def test_an_answer_that_is_no_longer_offered_is_asked_afresh():
    answers = answers_given(read({"ipc.csv": PHASES}, date="The latest", Phase=("3",)).questions)
    assert "Which should count?" in said(again(answers, "ipc.csv", PHASES.replace(",3,", ",Crisis,")))


def test_market_prices_go_to_the_nearest_camp_for_cash(tiny):
    placed = tiny.replace(camps=tiny["camps"].assign(latitude=[10, 20], longitude=30))
    text = "date,market,latitude,longitude,commodity,unit,pricetype,currency,price\n" + "".join(
        f"2027-01-15,{market},{latitude},30,Maize,KG,Retail,USD,{price}\n"
        for market, latitude, price in (("Near", 10.1, 0.6), ("Further", 10.3, 0.4))
    )
    reading = read({"a.csv": text}, placed, "merge", kind="Market prices, as retail prices at the nearest camps")
    assert rows_of(reading.scenario, "retail_prices", "camp", "price_per_mt") == [["North camp", 600]]
    assert "No market within 50 km has a price for South camp" in said(reading)
