"""Stock that is short: when it runs out, what is borrowed, and the money that it could hide."""

import pytest

from tests.support import oracle
from tests.support.tables import with_cell, with_tables
from wfp_core import solve
from wfp_core.analysis import diagnose
from wfp_core.analysis.diagnosis.causes import money_left

LOAN = ", from a loan or an earlier order."


def diagnosed(scenario):
    diagnosis = diagnose(solve(scenario))
    assert oracle.least_cost(diagnosis.mended) is not None
    return diagnosis


def late(quarter, lead, stock):
    """The camps eat 40 t a month, and nothing can be delivered in the first `lead` months."""
    scenario = with_cell(quarter, "suppliers", 0, "lead_periods", lead)
    return with_tables(scenario, stocks=f"site,commodity,mt;Depot,Maize,{stock}")


def funded(scenario, amount):
    return scenario.replace(periods=scenario["periods"].assign(funding=[amount, 0, 0]))


@pytest.mark.parametrize(("lead", "stock", "month"), [(2, 65, "February"), (3, 105, "March")])
def test_a_stock_is_short_in_the_month_in_which_it_runs_out(quarter, lead, stock, month):
    diagnosis = diagnosed(late(quarter, lead, stock))
    assert diagnosis.causes == (
        f"The stock of Maize at Depot runs out in {month} 2027: it is short by 15 tonnes, "
        "and no order can bring more in time.",
    )
    assert diagnosis.mends == (f"Have 15 tonnes more of Maize at Depot in {month} 2027{LOAN}",)


def test_each_part_of_a_loan_is_asked_for_when_it_is_needed(quarter):
    diagnosis = diagnosed(late(quarter, 3, 65))
    assert "runs out in February 2027: it is short by 55 tonnes" in diagnosis.causes[0]
    assert diagnosis.mends == (
        f"Have 15 tonnes more of Maize at Depot in February 2027 and another 40 tonnes in March 2027{LOAN}",
    )


def test_no_loan_is_asked_for_at_a_site_while_it_is_cut_off(quarter):
    scenario = with_tables(late(quarter, 2, 65), route_changes="from,to,period,open;Port,Depot,2027-02,no")
    assert diagnosed(scenario).mends == (f"Have 15 tonnes more of Maize at Depot in January 2027{LOAN}",)


def test_a_short_stock_does_not_hide_a_lack_of_funding(quarter):
    # January's 40 t are free at the depot, and cost 1,500 to deliver. The other two months cost 19,900 each.
    # Food is paid for when it is ordered, so 37,400 is spent by the end of February.
    diagnosis = diagnosed(funded(late(quarter, 1, 25), 30_000))
    assert diagnosis.causes[1:] == (
        "The funding runs out in February 2027 at the latest: by March 2027 a full ration needs at least 11,300 USD "
        "more than has arrived, even once the rest is mended.",
    )
    assert diagnosis.mends[1:] == (
        "Find more funding: 7,400 USD by February 2027, rising to 11,300 USD by March 2027.",
    )
    assert diagnosis.earliest == " ".join(diagnosis.causes)


def test_a_lack_of_money_is_felt_before_a_stock_that_runs_out_later(quarter):
    # 19,050 is spent by the end of February, and 3,900 in March.
    diagnosis = diagnosed(funded(late(quarter, 2, 65), 20_000))
    stock, funding = diagnosis.causes
    assert funding.startswith("The funding runs out in March 2027")
    assert diagnosis.earliest == f"{funding} {stock}"


def cut_off_and_poor(quarter):
    """Without South camp's February, 30 t at 500, the 59,700 fall to 44,700. A store there is free."""
    closed = with_tables(quarter, route_changes="from,to,period,open;Depot,South camp,2027-02,no")
    return closed.with_settings(budget=50_000)


def test_a_camp_that_is_cut_off_does_not_hide_a_small_budget(quarter):
    assert diagnosed(cut_off_and_poor(quarter)).causes[1:] == (
        "A full ration costs at least 9,700 USD more than the budget of 50,000 USD, even once the rest is mended.",
    )


def test_money_is_named_without_a_figure_if_none_is_proved(quarter, monkeypatch):
    monkeypatch.setattr(money_left, "money_causes", lambda *_, **__: [])
    assert diagnosed(cut_off_and_poor(quarter)).causes[1:] == (
        "No full ration fits within the budget, even once the rest is mended.",
    )


def test_a_little_more_is_borrowed_to_spare_a_great_deal_of_capacity(quarter):
    # Each month needs 84 million kcal and 2 t of fat. The port's 30 t of maize give 63 million and 0.6 t, so 2.5 t of
    # oil make up both, and January has 0.5 t. With maize at its most, 60 t, only 0.8 t of oil would be needed.
    scenario = with_tables(
        quarter,
        suppliers="name,capacity_mt,offers_only,lead_periods;Port,30,yes,0;Abroad,,yes,1",
        offers="supplier,commodity,price_per_mt;Port,Maize,400;Abroad,Oil,400",
        routes="from,to,cost_per_mt;Port,Depot,50;Abroad,Depot,50;Depot,North camp,30;Depot,South camp,40",
        commodities="name,max_g;Maize,1500;Oil,",
        nutrients="name,unit,min_per_day;Energy,kcal,2100;Fat,g,50",
        nutrition="commodity,Energy,Fat;Maize,210,2;Oil,840,100",
        stocks="site,commodity,mt;Depot,Oil,0.5",
    )
    # A tonne of oil stands for 50 t of maize in fat, which is worth borrowing, and for 4 t in energy, which is not.
    # So 2,100 M + 8,400 O = 84,000 and 0.02 M + O = 2 meet at M = 34.783 and O = 1.3043.
    assert diagnosed(scenario).mends == (
        "Raise the capacity of the supplier Port from 30 to 34.79 tonnes in January 2027.",
        f"Have 0.805 tonnes more of Oil at Depot in January 2027{LOAN}",
    )


def test_no_more_of_a_dear_food_is_borrowed_to_spare_the_money(quarter):
    # Maize at 20 times the price of the other offers, which feed nobody, would be worth borrowing at a flat weight.
    scenario = with_tables(
        late(quarter, 1, 25),
        commodities="name,price_per_mt;Maize,400;Salt,20;Tea,20",
        nutrition="commodity,Energy;Maize,210;Salt,0;Tea,0",
        routes="from,to,cost_per_mt;Port,Depot,5;Depot,North camp,5;Depot,South camp,5",
    )
    # 40 t delivered at 5, and 80 t at 400 + 5 + 10 + 5.
    assert diagnosed(scenario.with_settings(budget=1_000)).mends == (
        f"Have 15 tonnes more of Maize at Depot in January 2027{LOAN}",
        "Raise the budget to 33,800 USD.",
    )
