import io
import re
import zipfile
from datetime import date

import openpyxl
import pptx
import pytest
from hypothesis import given
from PIL import Image
from pptx.enum.shapes import MSO_SHAPE_TYPE

from benchmarks.scenarios import generate
from tests.support.awkward import CAMPS, FOOD, TITLE, awkward
from tests.support.effort import tries
from tests.support.months import random_months
from tests.support.networks import random_scenario, seeds
from tests.support.tables import with_tables
from tests.support.uploads import settled
from wfp_core import ScenarioError, analysis, load, solve
from wfp_core.cli import main
from wfp_core.reports.cover import Cover, as_logo
from wfp_core.reports.formats import REPORTS
from wfp_core.reports.story import Story
from wfp_core.resources import DATA
from wfp_core.scenario.editing import edit_table

DAY = date(2026, 3, 1)


def made(suffix, story):
    return io.BytesIO(REPORTS[suffix](story))


def words(suffix, story):
    if suffix == ".html":
        return made(suffix, story).read().decode().partition("<script>")[0]
    if suffix == ".xlsx":
        return " ".join(str(cell) for row in openpyxl.load_workbook(made(suffix, story)).active.values for cell in row)
    slides = pptx.Presentation(made(suffix, story)).slides
    return " ".join(shape.text_frame.text for slide in slides for shape in slide.shapes if shape.has_text_frame)


@pytest.mark.parametrize("suffix", REPORTS)
def test_each_report_says_what_it_is(tiny, suffix):
    text = words(suffix, Story(solve(tiny), day=DAY))
    assert "1 March 2026" in text or "2026-03-01" in text
    for expected in (
        "Two camps on paper",
        "10 days",
        "12,380 USD",
        "are illustrative",
        "passed all 9 checks",
        "50% of the food",
        "would save 130 USD",
    ):
        assert expected in text


@pytest.mark.parametrize("suffix", REPORTS)
def test_each_report_states_a_shortfall(tiny, suffix):
    text = words(suffix, Story(solve(tiny, goal="best-coverage", budget=4410)))  # the market's 12 t: 300 g each
    assert "1,050 kcal a day (50% of the need)" in text
    assert "energy 1,050 kcal (50%) and protein 24 g (40%)" in text


def test_workbook_tables_and_reload(chad):
    scenario = awkward(chad)
    result = solve(scenario)
    content = made(".xlsx", Story(result))
    book = openpyxl.load_workbook(content)
    assert settled({"report.xlsx": content.getvalue()}) == scenario
    deliveries = book["Plan - Deliveries"]
    assert (deliveries.freeze_panes, deliveries.auto_filter.ref[:3], deliveries["D1"].value) == (
        "A2",
        "A1:",
        "Cost (USD)",
    )
    assert sum(cell.value for cell in deliveries["D"][1:]) == pytest.approx(result.total_cost)
    assert [cell.value for cell in deliveries["A"][1:6]] == CAMPS
    assert deliveries["D2"].number_format == "#,##0"
    assert not [cell for sheet in book for row in sheet.rows for cell in row if cell.data_type == "f"]


def test_slides_have_native_charts_with_the_plans_numbers(tiny):
    deck = pptx.Presentation(made(".pptx", Story(solve(tiny))))
    assert deck.slide_width / deck.slide_height == pytest.approx(16 / 9)
    shapes = [shape for slide in deck.slides for shape in slide.shapes]
    charts = [shape.chart for shape in shapes if shape.has_chart]
    assert charts[0].plots[0].series[0].values == pytest.approx((240, 1740, 10_400))
    assert sum(shape.shape_type == MSO_SHAPE_TYPE.LINE for shape in shapes) == 4
    assert not [shape for shape in shapes if shape.shape_type == MSO_SHAPE_TYPE.PICTURE]


def test_extras_keep_the_deck_to_ten_slides(tiny):
    result = solve(tiny.with_settings(budget=20_000))
    comparison = analysis.compare(solve(analysis.close(tiny, ["Market"])), result)
    extras = [comparison, analysis.funding_curve(result.scenario), analysis.stress_test(result)]
    assert [len(pptx.Presentation(made(".pptx", Story(result, *extras[:n]))).slides) for n in range(4)] == [
        9,
        10,
        10,
        10,
    ]
    for suffix in (".html", ".pptx"):
        text = words(suffix, Story(result, *extras))
        assert all(
            finding in text
            for finding in ("1,560 USD (11.2%) less", "buys 2,100 kcal a day, a full ration", "The worst loss")
        )


def test_names_stay_text_in_slides_and_their_sheets(chad):
    story = Story(solve(awkward(chad)))
    assert TITLE in words(".pptx", story)
    archive = zipfile.ZipFile(made(".pptx", story))
    books = [
        openpyxl.load_workbook(io.BytesIO(archive.read(name))) for name in archive.namelist() if name.endswith(".xlsx")
    ]
    cells = [cell for book in books for row in book.active.rows for cell in row]
    assert FOOD in [cell.value for cell in cells]
    assert not [cell for cell in cells if cell.data_type == "f"]


def test_a_thousand_camps_are_grouped():
    slides = pptx.Presentation(made(".pptx", Story(solve(generate("country"))))).slides
    assert max(len(slide.shapes) for slide in slides) < 1000


@tries(10)
@given(seeds)
def test_any_plan_can_be_reported(seed):
    result = solve(random_scenario(seed), goal="best-coverage")
    assert result.plan is None or all("passed all 9 checks" in words(suffix, Story(result)) for suffix in REPORTS)


def test_command(tmp_path, capsys):
    source = str(DATA / "examples" / "tiny")
    assert main(["report", source, str(tmp_path / "a.html"), "--goal", "best-coverage", "--budget", "4410"]) == 0
    assert "1,050 kcal a day (50% of the need)" in (tmp_path / "a.html").read_text("utf-8")
    assert main(["report", source, str(tmp_path / "b.html"), "--budget", "1"]) == 1
    assert main(["report", source, str(tmp_path / "c.pdf")]) == 2
    assert main(["report", source, str(tmp_path / "d.xlsx")]) == 0
    assert main(["report", str(tmp_path / "d.xlsx"), str(tmp_path / "d.xlsx")]) == 2
    assert "would overwrite" in capsys.readouterr().err
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.html", "d.xlsx"]


def test_every_report_carries_the_pipeline_and_the_orders(quarter, tmp_path):
    scenario = with_tables(
        quarter, stocks="site,commodity,mt;Depot,Maize,47", commodities="name,price_per_mt;Maize,400"
    )
    story = Story(solve(scenario))
    arrivals, orders = ["Arrivals", "–", "33", "40"], ["Maize", "–", "33", "40"]

    brief = REPORTS[".html"](story).decode()
    rows = [re.findall(r">([^<>]+)<", row) for row in re.findall(r"<tr>.*?</tr>", brief)]
    assert [arrivals in rows, orders in rows] == [True, True]

    shapes = [
        shape for slide in pptx.Presentation(io.BytesIO(REPORTS[".pptx"](story))).slides for shape in slide.shapes
    ]
    rows = [[cell.text for cell in row.cells] for shape in shapes if shape.has_table for row in shape.table.rows]
    assert [arrivals in rows, orders in rows] == [True, True]

    (tmp_path / "plan.xlsx").write_bytes(REPORTS[".xlsx"](story))
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert list(book["Plan - Pipeline"].values)[2] == ("Maize", "Arrivals", 0, pytest.approx(33), pytest.approx(40))
    assert list(book["Plan - Order calendar"].values)[1] == ("Port", "Maize", 0, pytest.approx(33), pytest.approx(40))
    assert load(tmp_path / "plan.xlsx") == scenario


@tries(6)
@given(seeds)
def test_any_plan_by_month_can_be_reported(seed):
    result = solve(random_months(seed), goal="best-coverage")
    if result.plan:
        assert all(len(make(Story(result))) > 5000 for make in REPORTS.values())


@pytest.mark.parametrize("suffix", REPORTS)
def test_control_characters_break_no_report(quarter, suffix):
    scenario = quarter.with_settings(name="a\x01b", notes="c\x0bd", currency="U\x02S", budget=30_000)
    for table in ("suppliers", "hubs", "camps", "commodities", "nutrients", "periods"):
        scenario = edit_table(scenario, table, scenario[table].assign(name=scenario[table]["name"] + "\x07x")).scenario
    assert "30,000" in words(suffix, Story(solve(scenario, goal="best-coverage")))


@pytest.mark.parametrize("suffix", [".html", ".pptx"])
def test_a_report_for_a_donor(chad, suffix):
    logo = io.BytesIO()
    Image.new("RGB", (40, 20), "red").save(logo, "JPEG")
    result, cover = solve(chad), Cover("Relief <b>", "Our own words.", as_logo("a.jpg", logo.getvalue()))
    story = Story(result, cover=cover)
    body, _, annex = words(suffix, story).partition("Annex: method")
    for expected in ("Relief", "Our own words.", f"{result.total_cost / 1e6:.1f} million USD", "The plan by camp"):
        assert expected in body
    assert "formulation" in annex
    assert not re.search(f"formulation|audit|<b>x|{result.total_cost:,.0f}", body)
    assert f"{result.total_cost:,.0f} USD" in words(".xlsx", story)
    assert not re.search(
        "by camp|Annex|The plan orders", words(suffix, Story(result, left_out=frozenset(["Camps", "Annex", "Map"])))
    )


def test_a_logo_that_is_no_picture_is_refused():
    with pytest.raises(ScenarioError, match="PNG or JPEG"):
        as_logo("a.png", b"<svg/>")
