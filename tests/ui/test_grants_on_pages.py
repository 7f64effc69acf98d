"""Every page and report opens on a plan with grants, a rent and a minimum order, whether it is full or short."""

import pytest

from tests.support.reading import Pages, html_text
from tests.support.tables import with_tables
from tests.test_one_figure import PAGES
from wfp_core import solve
from wfp_core.reports.formats import maker_for
from wfp_core.reports.story import Story

LAPSE = "of Early after January 2027"


@pytest.fixture
def granted(quarter):
    """Three months cost 59,700, and 3,000 in rent. January takes 20,900 of Early, and nothing can be stored."""
    return with_tables(
        quarter.with_settings(format=3),
        suppliers="name,min_order_mt;Port,5",
        hubs="name,handling_cost_per_mt,fixed_cost;Depot,10,1000",
        camps="name,people;North camp,1000;South camp,3000",
        grants="name,amount,last;Early,30000,2027-01;Core,50000,;North only,5000,",
        earmarks="grant,kind,name;North only,camp,North camp",
    )


def test_a_full_plan(granted):
    pages = Pages(granted)
    texts = {name: pages.open(name) for name in PAGES}
    assert "The plan spends 62,700 USD of 85,000 USD in grants" in texts["costs"]
    assert "The plan pays rent for Depot" in texts["costs"]
    assert LAPSE in texts["funding"]
    assert "not priced" in texts["bottlenecks"]
    story = Story(solve(granted))
    assert LAPSE in html_text(maker_for("brief.html")(story).decode())
    assert all(maker_for(name)(story) for name in ("slides.pptx", "plan.xlsx"))


@pytest.mark.parametrize("goal", ["least-cost", "fair-shares"])
def test_grants_that_are_too_small(granted, goal):
    """February and March cost 41,800, and 25,000 is left for them."""
    grants = granted["grants"].assign(amount=[30_000, 20_000, 5_000])
    pages = Pages(granted.replace(grants=grants).with_settings(goal=goal))
    texts = {name: pages.open(name) for name in PAGES}
    assert "16,801 USD" in texts["overview"] + texts["bottlenecks"]
