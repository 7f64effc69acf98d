"""The elastic program: full rations, where a limit may be passed at a penalty.

    minimise  the sum over limits l of  penalty_l * excess_l,    where  use_l <= limit_l + excess_l

The limits are the capacities and the funds. A penalty of 0 lifts a limit, and an infinite one keeps it as it is. Rules
are always kept, and so is dated stock, since a loan has no date. A reserve may be missed at no penalty.
"""

from dataclasses import dataclass, replace

import numpy as np

from wfp_core.arrays import Flags, Floats, totals
from wfp_core.solver.compiling import Compiled
from wfp_core.solver.compiling.funds import compile_funds
from wfp_core.solver.compiling.labels import KINDS_OF_LIMIT
from wfp_core.solver.control import Control
from wfp_core.solver.formulations import by_the_gram
from wfp_core.solver.problem.funds import Funds
from wfp_core.solver.programs.stage import Stage
from wfp_core.solver.warm_start import formulation_for

LIFTED = 0.0
KEPT = np.inf
ROOM = ("stores", "hubs", "routes")
SUPPLY = ("suppliers", "offers", "retail_prices")
# For a tonne over each kind of capacity, where it is not 1. Stock would bypass every other capacity at once. A store's
# extra room counts in each period that uses it, though it is added once.
_PENALTIES = {"stocks": 100.0, "stores": 0.3} | dict.fromkeys(
    ("dated_stocks", "reserves", "rules", "rents", "minimum_orders", "fixed_costs"), KEPT
)
_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class Overrun:
    """A full plan: its `excess` tonnes over each capacity, and what it has `spent` by the end of each period.

    `value` is the sum of its penalties, and no plan's is under `bound`. `grams` holds the least and the most of each
    food in its whole rations, if it has any.
    """

    excess: Floats
    spent: Floats
    value: float
    bound: float
    grams: tuple[Floats, Floats] | None

    @property
    def is_proved(self) -> bool:
        return self.bound >= self.value


class Elastic:
    """Solves share their paths and their effort. Without `whole`, rations are by the gram, which is a relaxation."""

    def __init__(self, compiled: Compiled, control: Control, *, whole: bool = False) -> None:
        self.compiled = compiled
        formulation = formulation_for(compiled, control)
        self._formulation = formulation if whole else by_the_gram(formulation)

    def least(self, penalties: Floats, funds: Funds | None = None, on_money: float = KEPT) -> Overrun | None:
        """None if the limits that are kept leave no plan.

        `penalties` is by capacity. `on_money` is for overdrawing all the `funds` by the cost of a typical tonne.
        """
        problem = self.compiled.problem
        network = problem.network
        labels = self.compiled.labels
        funds = funds or Funds()
        every = np.append(penalties, np.full(len(funds), on_money / max(len(funds), 1)))
        solution = self._formulation.optimise(Stage("elastic", funds=funds, penalties=every))
        if solution is None:
            return None
        spending = solution.spent(problem)
        excess = excess_over(network.limits.most, network.limits.used(solution.flows))
        overdrawn = excess_over(funds.most, funds.drawn(spending)) / network.typical_cost
        value = float(np.where(every == KEPT, 0.0, every) @ np.append(excess, overdrawn))
        bound = value * max(1 - solution.gap, 0.0)
        so_far = np.cumsum(totals(labels.account_period, spending, len(labels.periods)))
        return Overrun(np.where(penalties == KEPT, 0.0, excess), so_far, value, bound, solution.bounds)

    def least_of_all(self, funds: Funds | None = None) -> Overrun | None:
        """Any limit may be passed, but stock only if nothing else will do: it is free, and would stand in for money."""
        penalties = usual_penalties(self.compiled)
        is_stock = is_of_kind(self.compiled, "stocks")
        without_loans = self.least(np.where(is_stock, KEPT, penalties), funds, on_money=1.0)
        return without_loans or self.least(penalties, funds, on_money=1.0)


def excess_over(limits: Floats, used: Floats) -> Floats:
    return np.where(used - limits > _ROUNDING * (1 + np.abs(limits)), used - limits, 0.0)


def usual_penalties(compiled: Compiled) -> Floats:
    return np.array([_PENALTIES.get(kind, 1.0) for kind in KINDS_OF_LIMIT])[compiled.labels.limits[0]]


def is_of_kind(compiled: Compiled, *kinds: str) -> Flags:
    """For each limit."""
    return np.isin(compiled.labels.limits[0], [KINDS_OF_LIMIT.index(kind) for kind in kinds])


def is_capacity(compiled: Compiled) -> Flags:
    """For each limit, whether it is one on room or supply, and so neither a stock, a reserve nor a rule."""
    return is_of_kind(compiled, *ROOM, *SUPPLY)


def without_limits(compiled: Compiled, lifted: Flags) -> Compiled:
    """Nothing draws on the `lifted` ones."""
    network = compiled.problem.network
    network = replace(network, limits=network.limits.without(lifted))
    return replace(compiled, problem=replace(compiled.problem, network=network))


def funding_and_budget(compiled: Compiled, budget: float | None) -> Funds:
    """Unlike `Compiled.funds`, a limit for each, since each is mended apart."""
    labels = compiled.labels
    funding = compile_funds(compiled.scenario, labels, None)
    return Funds(budget, funding.most, funding.rows(len(labels.account_period)))
