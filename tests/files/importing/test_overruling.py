"""What the reader guesses about a table's bounds, names and repeats is right, and can be overruled."""

import pytest

from tests.support.uploads import changed, open_questions, read, rows_of, said, settled, workbook
from wfp_core.files.importing.presets.catalogue import PRESETS
from wfp_core.scenario.tables import SITES, TABLES

DISHES = [(f"Stew number {number}", 100 + number) for number in range(305)]


@pytest.mark.parametrize(
    ("header", "line"),
    [
        ("ref,aisle,label_text", "R{energy},Aisle {group},{name}"),
        ("aisle,label_text", "Aisle {group},{name}"),
        ("Code,Name of the dish in English", "C{energy},{name}"),
    ],
)
def test_long_food_table_is_named_by_the_column_that_tells_its_rows_apart(header, line):
    lines = (line.format(name=name, energy=energy, group=energy % 3) + f",{energy},5" for name, energy in DISHES)
    files = {"a.csv": "\n".join([f"{header},Energy (kcal),Protein (g)", *lines])}
    [question] = open_questions(read(files))
    assert list(question.options) == [name for name, _ in DISHES]
    scenario = settled(files, **{"| foods": ("Stew number 7",)})
    assert rows_of(scenario, "nutrition", "commodity", "Energy") == [["Stew number 7", 107]]
    [question] = open_questions(read(files, commodity=header.split(",")[0]))
    assert "Stew number 7" not in question.options


def test_food_listed_twice_is_asked_about():
    lines = "".join(f"{name},{energy},5\n" for name, energy in [*DISHES, ("Stew number 7", 222)])
    files, pick = {"a.csv": f"Food,Energy (kcal),Protein (g)\n{lines}"}, {"| foods": ("Stew number 7",)}
    assert "rows 9 and 307" in open_questions(read(files, **pick))[0].prompt
    assert settled(files, **pick, rule="last")["nutrition"]["Energy"].tolist() == [222]


def test_requirements_by_group_stay_upright_and_can_be_turned():
    files = {"Requirements.csv": ",Nutrient,Infants,Elders\n1,Energy,700,1850\n2,Protein,12,50"}
    assert [each.subject for each in open_questions(read(files))] == ["min_per_day"]
    scenario = settled(files, min_per_day="Elders")
    assert rows_of(scenario, "nutrients", "name", "min_per_day") == [["Energy", 1850], ["Protein", 50]]
    assert "“Elders”" not in said(read(files, across="nutrients"))


def test_limits_under_a_food_table_are_left_out_with_a_word(tiny):
    files = {"a.csv": "Food,State,Energy,Protein\nMaize,raw,352,9\n,Daily need,2100,52"}
    [question] = open_questions(read(files, tiny, "merge"))
    reading = read(files, tiny, "merge", blank_Food="Nothing: leave those rows out")
    assert rows_of(reading.scenario, "nutrition", "commodity", "Energy") == [["Maize", 352], ["Beans", 350]]
    assert "Left out, with no Food: row 3" in said(reading)
    assert "blank in 1 row" in question.prompt


def test_townships_with_needs_and_targets():
    files = {"a.csv": "District,Township,PIN,Target\nEast,Ari,90,60\nEast,Bol,70,45"}
    assert [each.subject for each in open_questions(read(files))] == ["people"]
    assert rows_of(settled(files, people="Target"), "camps", "name", "people") == [["Ari", 60], ["Bol", 45]]


def test_workings_under_a_grand_total():
    files = {"a.csv": "Camp,People\nAri,10\nBol,25\nGrand total,35\n,\nLast count,33\nDifference,2"}
    assert settled(files).names().tolist() == ["Ari", "Bol"]
    assert len(settled(files, totals="keep").names()) == 4


def test_two_camps_of_one_name():
    files = {"a.csv": "State,Camp,People\nEast,Ari,10\nWest,Ari,25\nWest,Bol,7"}
    camps = rows_of(settled(files, rule="apart by State"), "camps", "name", "people")
    assert camps == [["Ari (East)", 10], ["Ari (West)", 25], ["Bol", 7]]


def test_two_camps_of_one_name_by_month():
    scenario = settled({"a.csv": "State,Camp,Jan-27,Feb-27\nEast,Ari,1,2\nWest,Ari,3,4"}, rule="apart by State")
    assert rows_of(scenario, "caseloads", "camp", "people")[1:3] == [["Ari (East)", 2], ["Ari (West)", 3]]


def test_one_of_two_counts():
    files = {"a.csv": "Camp,People,Counted by\nAri,10,us\nAri,14,them\nBol,20,us\nBol,26,them"}
    assert not read(files).is_settled
    assert settled(files, rule="Take the rows where Counted by is them")["camps"]["people"].tolist() == [14, 26]


def test_corner_says_what_a_matrix_holds_and_it_can_be_turned(tiny):
    files = {"a.csv": "Rate per kg,Depot,North camp\nPort,0.06,\nDepot,,0.02"}
    routes = rows_of(settled(files, tiny, "replace"), "routes", "from", "to", "cost_per_mt")
    assert routes == [["Port", "Depot", 60], ["Depot", "North camp", 20]]
    assert rows_of(settled(files, tiny, "replace", across="origins"), "routes", "from", "to")[0] == ["Depot", "Port"]


def test_market_called_total_among_ids():
    files = {"a.csv": "market_id,market,lat,lon\n7,Ari,1.5,30\n8,Total,2.5,31\n9,Bol,3.5,32"}
    assert settled(files).names(SITES).tolist() == ["Ari", "Total", "Bol"]


def test_subtotals_of_stock_name_nothing():
    stock = [["Ari", "Maize", 5], ["Ari", "Beans", 2], ["Ari", "Total", 7], ["Bol", "Maize", 3], ["Bol", "Total", 3]]
    sheets = {
        "Warehouses": [["Warehouse", "Storage"], ["Ari", 50], ["Bol", 20], ["Total", 70]],
        "Stock": [["Warehouse", "Food", "MT"], *stock],
    }
    scenario = settled({"a.xlsx": workbook(sheets)})
    assert scenario.names().tolist() == ["Ari", "Bol"]
    assert scenario["stocks"]["mt"].tolist() == [5, 2, 3]


@pytest.mark.parametrize("quoted", [[2], [0, 1, 2]])
def test_lines_wholly_in_quotes(quoted):
    lines = ["Vendor,Food,Price", "Port,Maize,310", 'Port,"Beans, red",820']
    lines = ['"' + line.replace('"', '""') + '"' if at in quoted else line for at, line in enumerate(lines)]
    offers = rows_of(settled({"a.csv": "\n".join(lines)}), "offers", "commodity", "price_per_mt")
    assert offers == [["Maize", 310], ["Beans, red", 820]]


@pytest.mark.parametrize("gap", ["", "\n"])
@pytest.mark.parametrize("header", ["Camp,People", "name,people"])
def test_second_table_under_its_own_title(header, gap):
    scenario = settled({"camps.csv": f"{header}\nAri,10\nBol,25\n{gap}Warehouses\nWarehouse,Handling\nDepot,8"})
    assert rows_of(scenario, "camps", "name", "people") == [["Ari", 10], ["Bol", 25]]
    assert rows_of(scenario, "hubs", "name", "handling_cost_per_mt") == [["Depot", 8]]


def test_match_of_a_name_outlasts_a_change_of_shape(tiny):
    offers = "Supplier,Food,Jan-27,Feb-27,Usual\nPort,Maize meal,410,430,420"
    files = changed(tiny, {"offers.csv": offers, "nutrition.csv": "Food,Energy,Protein\nMaize meal,1,2\nBeans,3,4"})
    reading = read(files, Maize_meal="Maize", **{"offers.csv | across": "Nothing: one value a row"})
    assert reading.scenario["nutrition"]["commodity"].tolist() == ["Maize", "Beans"]


def test_new_scenario_may_have_a_settings_table_with_no_rows(tiny):
    assert settled(changed(tiny, {"settings.csv": "setting,value"})).settings.days == 30


def test_every_declared_column_is_a_field():
    for name, table in TABLES.items():
        assert set(table.names) <= {field.name for field in PRESETS[name].fields}
