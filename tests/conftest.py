import gc

import pytest
from hypothesis import HealthCheck, Phase, settings
from hypothesis.internal.conjecture import providers

from tests.support.effort import how_many
from tests.support.tables import with_tables
from wfp_core.files.examples import example
from wfp_core.scenario.portions import without_portions

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=how_many(60),
    phases=[Phase.explicit, Phase.generate],
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
# Hypothesis also draws from the numbers in whatever modules are loaded, which would tie examples to the tests' order.
providers._get_local_constants = providers.Constants


def pytest_collection_finish():
    """The libraries' million objects never go, so the collector need not look at them again."""
    gc.freeze()


@pytest.fixture(autouse=True)
def own_library(tmp_path, monkeypatch):
    monkeypatch.setenv("WFP_PLANNER_HOME", str(tmp_path / "home"))


@pytest.fixture(scope="session")
def tiny():
    """Costs 12,380, as docs/model.md works out on paper."""
    return example("tiny")


@pytest.fixture(scope="session")
def default_example():
    return example("eastern-chad")


@pytest.fixture(scope="session")
def chad(default_example):
    """By the gram, so that it is quick and has marginal values."""
    return without_portions(default_example)


@pytest.fixture(scope="session")
def year():
    return example("eastern-chad-year")


@pytest.fixture(scope="session")
def quarter(tiny):
    """Three months of one food, small enough for paper. North camp eats 10 t a month and South camp 30 t.

    A tonne costs 400 + 50 + 10 to bring to the depot, then 30 to North camp or 40 to South camp: 19,900 a month.
    """
    return with_tables(
        tiny.with_settings(format=2),
        periods="name,days;2027-01,10;2027-02,10;2027-03,10",
        suppliers="name;Port",
        offers="supplier",
        hubs="name,handling_cost_per_mt,storage_mt,storage_cost_per_mt;Depot,10,100,2",
        camps="name,people,storage_mt,storage_cost_per_mt;North camp,1000,15,5;South camp,3000,,",
        routes="from,to,cost_per_mt;Port,Depot,50;Depot,North camp,30;Depot,South camp,40",
        commodities="name,price_per_mt;Maize,400",
        nutrients="name,unit,min_per_day;Energy,kcal,2100",
        nutrition="commodity,Energy;Maize,210",
    )
