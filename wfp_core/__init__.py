"""Plan the least-cost ration and its delivery. The names below are the public API; see docs/python.md."""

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
