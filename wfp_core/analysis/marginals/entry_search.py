"""Find the price cut at which a food enters a plan with a reserve, by solving at trial prices.

Dual prices are not enough here. A new food needs a reserve of its own, and whether the plan keeps that depends on the
food's price. Each trial that gains something gives the next by Newton's method, within a bracket.
"""

import math

import numpy as np

from wfp_core.analysis.marginals.prices import prices_on
from wfp_core.analysis.marginals.sensitivity import Sensitivity
from wfp_core.scenario.model import Scenario
from wfp_core.solver.compiling import Compiled, compile_scenario
from wfp_core.solver.programs.coupling import Coupling

MOST_TRIALS = 30
# Of the food's dearest price.
CUT_WITHIN = 1e-3
# Of the plan's cost.
LEAST_GAIN = 1e-9
_PRICED = {"commodities": "name", "offers": "commodity", "price_changes": "commodity", "retail_prices": "commodity"}


def cut_that_enters(sensitivity: Sensitivity, food: int, guess: float) -> float:
    """Infinite if the food stays out even when free, and NaN if a solve fails."""
    free = float(prices_on(sensitivity.compiled).quoted[food].max())
    margin = CUT_WITHIN * free
    stays_out, enters, root = 0.0, math.inf, free
    trial = min(guess + margin, free)
    for _ in range(MOST_TRIALS):
        gain, slope = _gain(sensitivity, food, trial)
        if math.isnan(gain):
            break
        if gain > LEAST_GAIN * sensitivity.plan.total_cost and slope > 0:
            enters, root = trial, trial - gain / slope
        else:
            stays_out = trial
        if stays_out >= free:
            return math.inf
        if enters - stays_out <= 3 * margin:
            return min(max(root, stays_out), enters)
        beside = (
            each for each in (root + margin, root - margin) if stays_out < each - margin / 4 < enters - margin / 2
        )
        trial = free if math.isinf(enters) else next(beside, (stays_out + enters) / 2)
    return math.nan


def _gain(sensitivity: Sensitivity, food: int, cut: float) -> tuple[float, float]:
    """How far the objective falls with this cut, and how much of that the last unit of the cut brings."""
    near = 1 - CUT_WITHIN / 10
    cheaper, dearer = (_compiled(sensitivity, food, each).problem for each in (cut, near * cut))
    found, _ = sensitivity.again(cheaper)
    if not (found and (today := sensitivity.unchanged)):
        return math.nan, math.nan
    stage = sensitivity.stage
    rise = dearer.network.cost_by_account(found.flows) - cheaper.network.cost_by_account(found.flows)
    missed = [Coupling(problem.network, stage).missed(found.flows) for problem in (cheaper, dearer)]
    slope = (sensitivity.weights_at(found.duals) @ rise + missed[1] - missed[0]) / ((1 - near) * cut or 1.0)
    return today.objective(sensitivity.problem, stage) - found.objective(cheaper, stage), float(slope)


def _compiled(sensitivity: Sensitivity, food: int, cut: float) -> Compiled:
    compiled = sensitivity.compiled
    scenario = _with_cut(compiled.scenario, compiled.labels.foods[food], cut)
    return compile_scenario(scenario, compiled.choice, sensitivity.plan.goal)


def _with_cut(scenario: Scenario, food: str, cut: float) -> Scenario:
    """No price falls below 0."""
    changed = {}
    for name in filter(scenario.has, _PRICED):
        table = scenario[name]
        prices = table["price_per_mt"] - cut * (table[_PRICED[name]] == food)
        changed[name] = table.assign(price_per_mt=np.maximum(prices, 0.0))
    return scenario.replace(**changed)
