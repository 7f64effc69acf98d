"""Plan the least-cost ration and its delivery. The names below are the public API; see docs/python.md.

Each is imported on first use, so that the command can answer --help, or explain a missing library, without the solver.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from wfp_core import analysis
    from wfp_core.api import solve
    from wfp_core.files.reading import load
    from wfp_core.files.writing import save
    from wfp_core.plan.model import Plan
    from wfp_core.scenario.checks import validate
    from wfp_core.scenario.model import Scenario
    from wfp_core.scenario.problems import Problem, ScenarioError
    from wfp_core.solver.result import Result

__all__ = ["Plan", "Problem", "Result", "Scenario", "ScenarioError", "analysis", "load", "save", "solve", "validate"]

_HOMES = {
    "Plan": "plan.model",
    "Problem": "scenario.problems",
    "Result": "solver.result",
    "Scenario": "scenario.model",
    "ScenarioError": "scenario.problems",
    "load": "files.reading",
    "save": "files.writing",
    "solve": "api",
    "validate": "scenario.checks",
}


def __getattr__(name: str) -> Any:
    if name == "analysis":
        return import_module("wfp_core.analysis")
    if name in _HOMES:
        return getattr(import_module(f"wfp_core.{_HOMES[name]}"), name)
    raise AttributeError(f"module 'wfp_core' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
