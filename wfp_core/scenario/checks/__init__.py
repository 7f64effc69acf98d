"""Validation: every problem of a scenario at once."""

from weakref import WeakKeyDictionary

from wfp_core.scenario.checks import (
    grants,
    names,
    network,
    periods,
    plausibility,
    policy,
    rations,
    stocks,
    values,
    versions,
)
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.problems import Problem, ScenarioError, errors
from wfp_core.scenario.tables import TABLES

_FAMILIES = (values, versions, names, network, periods, rations, stocks, policy, grants, plausibility)
_found: WeakKeyDictionary[Scenario, tuple[Problem, ...]] = WeakKeyDictionary()


def validate(scenario: Scenario) -> tuple[Problem, ...]:
    """Errors first, then warnings, each in table and row order."""
    found = _found.get(scenario)
    if found is None:
        order = list(TABLES)
        unsorted = (problem for family in _FAMILIES for problem in family.check(scenario))
        found = _found[scenario] = tuple(sorted(unsorted, key=lambda p: (p.severity, order.index(p.table), p.row or 0)))
    return found


def require_valid(scenario: Scenario) -> None:
    if errors(problems := validate(scenario)):
        raise ScenarioError(problems)
