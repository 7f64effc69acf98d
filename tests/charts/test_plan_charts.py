import json

import pandas as pd
import pytest
from hypothesis import given

from benchmarks.scenarios import generate
from tests.support.effort import tries
from tests.support.networks import random_scenario, seeds
from tests.support.tables import with_cell
from wfp_core import solve
from wfp_core.charts.cost_by import cost_by
from wfp_core.charts.cost_split import cost_split
from wfp_core.charts.flow_map import flow_map
from wfp_core.charts.funding import funding
from wfp_core.charts.hub_use import hub_use
from wfp_core.charts.network.layout import lay_out
from wfp_core.charts.nutrition import nutrition
from wfp_core.charts.ration import ration
from wfp_core.charts.sankey import sankey
from wfp_core.charts.style import alt_text, food_paints, footnote, plain


@pytest.fixture(scope="module")
def plan(chad):
    return solve(chad).plan


def drawn(chart):
    return sum(sum(trace.x) for trace in chart.data if trace.type == "bar")


def test_cost_charts_add_up_even_when_grouped(plan):
    for chart in (cost_split(plan), *(cost_by(plan, what) for what in ("commodity", "supplier", "camp"))):
        assert drawn(chart) == pytest.approx(plan.total_cost)
    assert cost_by(plan, "camp").layout.yaxis.ticktext[-1] == "14 other camps"


def test_sankey_carries_every_tonne(plan):
    link = sankey(plan).data[0].link
    assert sum(mt for to, mt in zip(link.target, link.value, strict=True) if to not in link.source) == pytest.approx(
        plan.tonnes
    )


def test_commodity_filter(plan):
    link = sankey(plan, "Sugar").data[0].link
    sugar = 15 * 900_000 * 30 / 1e6
    assert sum(mt for at, mt in zip(link.source, link.value, strict=True) if at not in link.target) == pytest.approx(
        sugar
    )
    assert "Maize" not in flow_map(plan, "Sugar").to_json()


def test_a_food_keeps_its_colour(plan):
    paints = food_paints(plan)
    assert len({paint.colour for paint in paints.values()}) == len(plan.ration)
    assert ration(plan).data[0].marker.color[0] == nutrition(plan).data[0].marker.color == paints["Maize"].colour


def test_map_needs_no_other_host(plan):
    chart = flow_map(plan)
    assert {trace["type"] for trace in json.loads(chart.to_json())["data"]} == {"scatter"}
    assert chart.data[0].fill == "toself"
    assert "neither implies any endorsement" in footnote(chart)


def test_without_coordinates_there_is_a_diagram(tiny):
    layout = lay_out(tiny, solve(tiny).plan.flows)
    assert not layout.is_map
    assert layout.sites["x"].to_dict() == {"Port": 0, "Market": 0, "Depot": 0.5, "North camp": 1, "South camp": 1}


def test_a_site_missing_from_the_map_is_named(chad):
    assert "Adré" in footnote(flow_map(solve(with_cell(chad, "camps", 0, "latitude", None)).plan))


def test_labels_are_not_html():
    assert plain("<b>x</b> & $y$") == "&lt;b&gt;x&lt;/b&gt; &amp; &#36;y&#36;"


@tries(25)
@given(seeds)
def test_any_plan_can_be_drawn(seed):
    if plan := solve(random_scenario(seed), goal="best-coverage").plan:
        for draw in (flow_map, sankey, cost_split, ration, nutrition, hub_use):
            assert alt_text(draw(plan))
        assert drawn(cost_by(plan, "camp")) == pytest.approx(plan.total_cost, abs=1e-6)


def test_the_map_names_countries_and_has_a_scale_and_a_closer_view(plan):
    chart = flow_map(plan)
    whole, closer = (
        {text for trace in chart.data if trace.xaxis == axis for text in trace.text or ()} for axis in (None, "x2")
    )
    assert "CHAD" in whole
    assert any(text.endswith(" km") for text in whole)
    assert {"Adré", "Bredjing", "Metché"} <= closer


def test_the_sankey_shows_every_hub_on_the_way(plan):
    trace = sankey(plan).data[0]
    legs = {
        (trace.node.label[a], trace.node.label[b]) for a, b in zip(trace.link.source, trace.link.target, strict=True)
    }
    hubs = set(plan.scenario["hubs"]["name"])
    assert {(a, b) for a, b in plan.flows[["from", "to"]].to_numpy() if {a, b} <= hubs} <= legs
    assert len(set(trace.link.color)) == len(plan.foods)


def test_grouped_camps_get_no_closer_view():
    chart = flow_map(solve(generate("country")).plan)
    assert "Camps are grouped" in footnote(chart)
    assert {trace.xaxis for trace in chart.data} == {None}


def test_a_nutrient_that_is_short_all_year_is_not_short_at_times(year):
    drawing = nutrition(solve(year).plan).to_json()
    assert ("(short)" in drawing, "at times" in drawing) == (True, False)


def test_less_than_the_smallest_whole_ration_buys_nothing():
    curve = pd.DataFrame({"budget": [0, 40, 40, 90], "coverage": [0, 0.1, 0.2, 1], "is_today": False})
    assert funding(curve, "USD").data[0].y == (0, 0, 0.2, 1)
    assert funding(curve.assign(budget=[0, 20, 40, 90]), "USD").data[0].y == (0, 0.1, 0.2, 1)
