import io

import openpyxl
import pytest

from tests.support.tables import with_tables
from wfp_core import Scenario, load, solve
from wfp_core.files import reference
from wfp_core.files.reference import with_foods, with_group_ranges, with_ration, with_requirements
from wfp_core.files.template import template_bytes


def test_foods_and_requirements_meet_in_either_order():
    for scenario in (
        with_foods(with_requirements(Scenario()), ["Rice"]),
        with_requirements(with_foods(Scenario(), ["Rice"])),
    ):
        assert scenario["nutrition"].loc[0, ["Energy", "Protein"]].tolist() == [365, 7.13]  # USDA SR28, NDB 20444
        assert with_group_ranges(scenario)["food_groups"]["name"].tolist() == ["Cereals"]


def test_the_scenarios_own_names_units_and_figures_hold():
    own = with_tables(Scenario(), nutrients="name,unit,min_per_day;Calories,kJ,9000;iron,g,0.02;Zinc,mg,1;Fat,,40")
    scenario = with_foods(own, ["Rice"])
    assert scenario["nutrition"].loc[0, ["Calories", "iron"]].tolist() == pytest.approx([365 * 4.184, 0.0008])
    assert scenario["nutrition"][["Zinc", "Fat"]].isna().all(axis=None)
    assert "Energy" not in set(with_requirements(scenario)["nutrients"]["name"])


def test_filled_in_template_gives_a_plan(tiny, tmp_path):
    book = openpyxl.load_workbook(io.BytesIO(template_bytes()))
    assert "commodities!$A$2:$A$2001" in [rule.formula1 for rule in book["offers"].data_validations.dataValidation]
    for table in book.sheetnames[1:]:
        book[table].delete_rows(1, 50)
        for row in [list(tiny[table]), *tiny[table].astype(object).where(tiny[table].notna()).to_numpy().tolist()]:
            book[table].append([None if cell != cell else cell for cell in row])
    book.save(tmp_path / "filled.xlsx")
    assert solve(load(tmp_path / "filled.xlsx")).total_cost == pytest.approx(12_380)


def test_untouched_template_opens(tmp_path):
    (tmp_path / "template.xlsx").write_bytes(template_bytes())
    scenario = load(tmp_path / "template.xlsx")
    assert (len(scenario["nutrients"]), scenario.version) == (11, 1)
    assert "storage_mt" not in [cell.value for cell in openpyxl.load_workbook(tmp_path / "template.xlsx")["hubs"][1]]


def test_a_ready_ration_takes_the_scenarios_units():
    in_kilojoules = with_tables(Scenario(), nutrients="name,unit,min_per_day;Calories,kJ,9000")
    limits = with_ration(in_kilojoules, "School meals")["ration_limits"].set_index("name")
    assert limits.loc["Calories", "min"] == pytest.approx(700 * 4.184)


def test_a_ready_ration_says_which_limits_it_cannot_bring(tiny):
    in_points = tiny.replace(nutrients=tiny["nutrients"].assign(unit=["points", "g"]))
    name = "School meals"
    assert reference.limits_left_out(tiny, name) == []
    assert reference.limits_left_out(in_points, name) == ["Energy"]
    assert "Energy" not in reference.with_ration(in_points, name)["ration_limits"]["name"].tolist()
