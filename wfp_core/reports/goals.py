"""The goals, as a planner reads them."""

from wfp_core.scenario.model import Scenario
from wfp_core.scenario.priorities import has_reduced_targets
from wfp_core.scenario.tables import Goal

GOAL_TITLES: dict[Goal, str] = {
    "least-cost": "Full ration at least cost",
    "fair-shares": "Fair shares",
    "best-coverage": "Best coverage",
}
GOAL_HELP = (
    "In a shortage, fair shares gives each camp all it can get. Best coverage keeps one ration for all, so the camp "
    "that is hardest to reach sets it."
)


def goal_titles(scenario: Scenario) -> dict[Goal, str]:
    """A ration planned at 60% is not called full."""
    return (
        {**GOAL_TITLES, "least-cost": "Planned ration at least cost"} if has_reduced_targets(scenario) else GOAL_TITLES
    )
