"""Each marginal value against two solves by HiGHS."""

import pytest

from tests.support import oracle
from tests.support.tables import with_cell, with_rows, with_tables
from wfp_core import solve
from wfp_core.analysis import bottlenecks, camp_costs, entry_prices, limit_costs
from wfp_core.analysis.marginals import sensitivity
from wfp_core.analysis.naming import row_names


def saving(scenario, table, row, column, step):
    changed = with_cell(scenario, table, row, column, scenario[table][column][row] + step)
    return (oracle.least_cost(scenario) - oracle.least_cost(changed)) / abs(step)


@pytest.fixture(scope="module")
def result(chad):
    return solve(chad)


@pytest.mark.parametrize("formulation", ["arc", "path", "auto"])
def test_bottleneck_on_paper(tiny, formulation):
    found = bottlenecks(solve(tiny, formulation)).to_numpy().tolist()
    assert found == [["offers", "Maize from Market", 12, pytest.approx(450 - 320), True]]


def test_every_capacity(chad, result):
    found = bottlenecks(result).set_index(["table", "name"])["saving_per_mt"]
    assert len(found) > 5
    for table in ("suppliers", "hubs", "routes", "offers"):
        for row in chad[table]["capacity_mt"].dropna().index:
            expected = saving(chad, table, row, "capacity_mt", 0.01)
            assert found.get((table, row_names(chad, table)[row]), 0) == pytest.approx(expected, abs=1e-3)


def test_limits_that_bind_together_promise_nothing(tiny, monkeypatch):
    result = solve(with_cell(tiny, "routes", 1, "capacity_mt", 12))
    assert bottlenecks(result).empty
    monkeypatch.setattr(sensitivity, "CONFIRMED_UP_TO_ARC_VARIABLES", 0)
    assert bottlenecks(result)["confirmed"].tolist() == [False]


def test_limit_costs(chad, result):
    found = limit_costs(result)
    assert set(chad["nutrients"].query("priority != 'reported'")["name"]) < set(found["name"])
    for table, name, kind, amount, per_unit in found[
        ["table", "name", "limit", "amount", "saving_per_unit"]
    ].to_numpy():
        column, step = (
            kind[:3] + ("_per_day" if table == "nutrients" else "_g"),
            amount * (-1e-5 if kind == "minimum" else 1e-5),
        )
        assert per_unit == pytest.approx(
            saving(chad, table, row_names(chad, table).index(name), column, step), rel=1e-3, abs=1e-2
        )


@pytest.mark.parametrize("confirmed_up_to", [0, 10**6])
def test_a_food_enters_at_its_entry_price(chad, result, confirmed_up_to, monkeypatch):
    monkeypatch.setattr(sensitivity, "CONFIRMED_UP_TO_ARC_VARIABLES", confirmed_up_to)
    cuts = entry_prices(result).set_index("commodity")["cut_per_mt"]
    assert len(cuts) == 15 - len(result.plan.ration)

    def cost_after(food, cut):
        tables = {"commodities": "name", "offers": "commodity"}
        return oracle.least_cost(
            chad.replace(
                **{
                    t: chad[t].assign(price_per_mt=chad[t]["price_per_mt"] - cut * (chad[t][key] == food))
                    for t, key in tables.items()
                }
            )
        )

    for food, cut in cuts.items():
        assert cost_after(food, cut - 0.5) == pytest.approx(result.total_cost, abs=1e-3)
        assert cost_after(food, cut + 0.5) < result.total_cost - 0.01


def test_foods_that_no_price_would_bring_in(tiny):
    scenario = with_tables(
        tiny,
        commodities="name,price_per_mt,max_g;Maize,400,;Beans,900,;Sand,50,;Banned,50,0;Unsold,,",
        nutrition="commodity,Energy,Protein;Maize,350,8;Beans,350,20;Sand,0,0;Banned,350,20;Unsold,350,20",
    )
    found = entry_prices(solve(scenario))
    assert found["entry_price_per_mt"].isna().all()
    assert found["remark"].tolist() == [
        "Not worth including even if free",
        "A maximum of 0 keeps it out",
        "Nobody sells it",
    ]


def test_one_more_person(chad, result):
    found = camp_costs(result).set_index("camp")["marginal_per_person_day"]
    for row in (0, 12, 24):
        assert found[chad["camps"]["name"][row]] == pytest.approx(
            -saving(chad, "camps", row, "people", 1) / 30, rel=1e-4
        )


def test_a_short_plan_has_no_savings(tiny):
    with pytest.raises(ValueError, match="full ration"):
        bottlenecks(solve(tiny, goal="best-coverage", budget=5000))


def test_entry_price_is_that_of_the_supplier_who_would_deliver(tiny):
    scenario = with_rows(
        with_rows(tiny, "commodities", "name,price_per_mt;Peas,1500"),
        "nutrition",
        "commodity,Energy,Protein;Peas,350,20",
    )
    scenario = with_rows(
        with_rows(scenario, "suppliers", "name,offers_only;Far,yes"), "routes", "from,to,cost_per_mt;Far,Depot,1200"
    )
    found = entry_prices(solve(with_rows(scenario, "offers", "supplier,commodity,price_per_mt;Far,Peas,400")))
    assert found.loc[0, ["price_per_mt", "entry_price_per_mt"]].tolist() == pytest.approx([1500, 900])
