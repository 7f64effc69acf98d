import re

from tests.support.dashboard import enter, latest, pick, shows, stored, visit


def test_enter_support_costs_and_read_the_budget(page, server, quarter):
    visit(page, "/costs" + stored(server, quarter))
    pick(page, "Staff, distribution and support costs, for a donor budget")
    enter(page, re.compile("^Direct support"), "5")
    enter(page, "Indirect support", "7%")
    shows(page, "The donor budget is 67,073 USD, or 16.77 USD a person")
    pick(page, "By month")
    shows(page, "22,358")
    settings = latest(server).settings
    assert (settings.direct_support, settings.indirect_support) == (0.05, 0.07)
