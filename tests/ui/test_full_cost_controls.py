"""Entering the full cost on the Costs page. `quarter` costs 59,700, for 120 t in three months."""

from tests.support.reading import Pages
from tests.support.tables import with_cell


def field(pages, label):
    [found] = [each for each in pages.app.text_input if each.label.replace("\\", "").startswith(label)]
    return found


def enter(pages, label, text):
    field(pages, label).set_value(text)
    return pages.open("costs")


def test_the_budget_appears_once_a_cost_is_entered_and_goes_with_it(quarter):
    pages = Pages(quarter)
    assert "Operational costs" not in pages.open("costs")
    assert "Direct support (5%) | 2,985" in enter(pages, "Direct support", "5%")
    assert field(pages, "Direct support").value == "5"
    assert "Operational costs" not in enter(pages, "Direct support", "")


def test_each_field_reaches_its_line(quarter):
    pages = Pages(quarter)
    pages.open("costs")
    for label, text in {"Distribution": "10", "Other costs": "5", "Fixed costs": "1,000"}.items():
        enter(pages, label, text)
    text = enter(pages, "Indirect support", "6.5")
    for line in ("Distribution | 1,200", "Other costs | 600", "Fixed costs | 3,000", "Total cost | 68,69"):
        assert line in text


def test_a_cost_that_breaks_the_budget_can_be_taken_back(quarter):
    pages = Pages(quarter.with_settings(budget=60_000))
    pages.open("costs")
    assert "There is no plan" in enter(pages, "Direct support", "5")
    assert "The plan spends 59,700" in enter(pages, "Direct support", "")


def test_figures_that_differ_by_camp_stay_and_a_wrong_percentage_is_refused(quarter):
    pages = Pages(with_cell(quarter.in_format(3), "camps", 0, "distribution_cost_per_mt", 10))
    pages.open("costs")
    assert field(pages, "Distribution").placeholder == "Varies by camp"
    text = enter(pages, "Direct support", "500")
    assert ("Distribution | 300" in text, "Total cost | 60,000" in text) == (True, True)
