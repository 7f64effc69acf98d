"""The changes to the rations' limits that let every diet exist."""

from collections.abc import Collection

import numpy as np
from scipy import sparse

from wfp_core.analysis.diagnosis.change import Cell, Change
from wfp_core.analysis.diagnosis.diets import Diet, asking_less, diets_of
from wfp_core.analysis.diagnosis.rounding import rounded
from wfp_core.analysis.naming import limit_amount
from wfp_core.arrays import Floats
from wfp_core.solver.compiling import Compiled, unobtainable_nutrients
from wfp_core.solver.control import Control, SolverFailure
from wfp_core.solver.problem.rations import Requirement
from wfp_core.solver.programs.glop import Program, minimise
from wfp_core.wording import listing

# A nutrient minimum is what the ration is for, so it gives way only if no other limit can.
NUTRIENT_PENALTY = 1e4
_DIGITS = 4


def loosenings(compiled: Compiled, control: Control) -> list[Change]:
    missing = unobtainable_nutrients(compiled.problem)
    changes = [_waiving(compiled, missing)] if missing else []
    if failing := [diet for diet in diets_of(asking_less(compiled, missing)) if not diet.exists(control)]:
        limits = list(dict.fromkeys(limit for diet in failing for limit in diet.spec.requirements))
        shares = _least_slack(failing, limits, control)
        changes += [_loosening(compiled, *each) for each in zip(limits, shares, strict=True) if each[1] > 1e-10]
    return changes


def _waiving(compiled: Compiled, nutrients: Collection[str]) -> Change:
    limits = dict.fromkeys(compiled.problem.rations.requirements)
    own = (limit for limit in limits if limit.is_minimum and limit.about == "nutrients" and limit.name in nutrients)
    cells = tuple(Cell.at(compiled.scenario, limit.table, limit.row, limit.column, 0.0) for limit in own)
    return Change(f"Until you add a food that does, set the minimum for {listing(nutrients)} to 0.", cells)


def _least_slack(diets: list[Diet], limits: list[Requirement], control: Control) -> Floats:
    """The smallest total change, each limit's as a share of itself. Diets that share a limit share its slack.

    minimums:  amounts @ R / limit + target * slack >= target
    maximums:  amounts @ R / limit - slack <= 1
    """
    rows = [limit for diet in diets for limit in diet.spec.requirements]
    is_minimum = np.array([limit.is_minimum for limit in rows])
    target = np.array([diet.target for diet in diets for _ in diet.spec.requirements])
    held = np.where(is_minimum, target, [float(limit.amount > 0) for limit in rows])
    grams = sparse.block_diag([diet.spec.amounts / diet.spec.scale[:, None] for diet in diets])
    cells = np.arange(len(rows)), [limits.index(limit) for limit in rows]
    slack = sparse.csr_array((np.where(is_minimum, target, -1.0), cells), shape=(len(rows), len(limits)))
    penalties = [NUTRIENT_PENALTY if limit.is_minimum and limit.about == "nutrients" else 1.0 for limit in limits]
    is_barred = np.isinf(np.concatenate([diet.barred for diet in diets]))
    program = Program(
        np.append(np.zeros(len(is_barred)), penalties),
        sparse.csr_array(sparse.hstack([grams, slack])),
        np.where(is_minimum, held, -np.inf),
        np.where(is_minimum, np.inf, held),
        np.zeros(len(is_barred) + len(limits)),
        np.append(np.where(is_barred, 0.0, np.inf), np.full(len(limits), np.inf)),
    )
    if (optimum := minimise(program, control)) is None:
        raise SolverFailure("GLOP found no ration even with every limit loosened.")
    return optimum.values[len(is_barred) :]


def _loosening(compiled: Compiled, limit: Requirement, share: float) -> Change:
    scenario = compiled.scenario
    if limit.is_minimum:
        value = rounded(limit.amount * round(1 - share, 12), up=False, digits=_DIGITS)
    else:
        value = rounded(limit.amount + share * (limit.amount or 1.0), up=True, digits=_DIGITS)
    verb = "Lower the minimum" if limit.is_minimum else "Raise the maximum"
    old, new = (limit_amount(scenario, limit, each) for each in (limit.amount, value))
    is_own = limit.table == "ration_limits" and len(compiled.caseloads.rations) > 1
    whose = f" for {scenario.array('ration_limits', 'ration')[limit.row]}" if is_own else ""
    cell = Cell.at(scenario, limit.table, limit.row, limit.column, value)
    return Change(f"{verb} for {limit.name} from {old} to {new} a day{whose}.", (cell,))
