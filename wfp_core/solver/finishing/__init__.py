"""From a formulation's solution to an audited plan."""

from wfp_core.plan.audit import audit
from wfp_core.plan.model import Plan
from wfp_core.scenario.tables import Goal
from wfp_core.solver.compiling import Compiled
from wfp_core.solver.control import SolverFailure
from wfp_core.solver.finishing.proposing import propose
from wfp_core.solver.programs.solution import Solution


def audited(compiled: Compiled, goal: Goal, solution: Solution) -> Plan:
    proposal = propose(compiled, goal, solution)
    checked = audit(proposal)
    if not checked.passed:
        raise SolverFailure(f"its answer did not pass the audit ({'; '.join(checked.failures).lower()}).")
    return Plan(proposal, checked)
