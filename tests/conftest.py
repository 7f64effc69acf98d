import pytest
from hypothesis import HealthCheck, Phase, settings

from wfp_core.files.examples import example

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    phases=[Phase.explicit, Phase.generate],
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def own_library(tmp_path, monkeypatch):
    monkeypatch.setenv("WFP_PLANNER_HOME", str(tmp_path / "home"))


@pytest.fixture(scope="session")
def tiny():
    """Costs 12,380, as docs/model.md works out on paper."""
    return example("tiny")


@pytest.fixture(scope="session")
def chad():
    return example("eastern-chad")
