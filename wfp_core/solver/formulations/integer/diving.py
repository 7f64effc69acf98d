"""A quick choice of lumps, by diving: pin those that the relaxed plan gets wrong, solve again, and repeat.

It proves nothing, and may find no plan where one exists.
"""

from dataclasses import replace

import numpy as np

from wfp_core.arrays import Flags, Floats
from wfp_core.solver.problem.flows import Flows
from wfp_core.solver.problem.network import Network
from wfp_core.solver.programs.solution import Formulation, Solution
from wfp_core.solver.programs.stage import Stage

MOST_DIVES = 40
# A lump with at least this share of the flow that it calls for is raised to 1, and any other is dropped.
NEARLY_ENOUGH = 0.5
_A_TRACE_MT = 1e-7
_ROUNDING = 1e-7


def dive(flows: Formulation, stage: Stage, relaxed: Solution) -> Floats | None:
    """A value for each lump, and NaN for the other decisions."""
    network = flows.problem.network
    pinned = np.full(len(network.decisions), np.nan)
    plan: Solution | None = relaxed
    for _ in range(MOST_DIVES):
        if plan is None:
            break
        is_needed, highest = _called_for(network, plan.flows)
        is_wrong = is_needed & (highest < 1 - _ROUNDING) & np.isnan(pinned)
        if not is_wrong.any():
            return np.where(network.decisions.is_lump, is_needed, np.nan)
        for values in (highest >= NEARLY_ENOUGH, True, False):
            if plan := flows.optimise(replace(stage, decided=np.where(is_wrong, values, pinned))):
                pinned = np.where(is_wrong, values, pinned)
                break
    return None


def without_idle(network: Network, flows: Flows) -> Floats:
    """The lumps of a plan, less any that no flow needs."""
    return np.where(network.decisions.is_lump, _called_for(network, flows)[0] & (flows.decided > 0.5), np.nan)


def _called_for(network: Network, flows: Flows) -> tuple[Flags, Floats]:
    """For each lump, whether these flows need it above 0, and the highest value that they allow it."""
    limits = network.limits
    is_lump = network.decisions.is_lump
    terms = limits.of_decision.tocoo()
    can_be_made_up = np.isin(terms.col, terms.col[~is_lump[terms.row]])
    lump, limit, weight = (part[is_lump[terms.row] & ~can_be_made_up] for part in (terms.row, terms.col, terms.data))
    room = (limits.most - limits.used(replace(flows, decided=np.zeros(0))))[limit]
    highest = np.ones(len(is_lump))
    np.minimum.at(highest, lump[weight > 0], (room / weight)[weight > 0])
    return np.bincount(lump[(weight < 0) & (room < -_A_TRACE_MT)], minlength=len(is_lump)) > 0, highest
