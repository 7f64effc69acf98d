"""Recheck a proposal from the scenario and the flows alone, sharing no model with the solver."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from wfp_core.arrays import Flags, Floats, pick, positions, totals
from wfp_core.plan.ledger import PARTS, Ledger, content_per_gram, legs_of, look_up, rated_path_costs
from wfp_core.plan.proposal import GRAMS_PER_TONNE, Proposal

TOLERANCE = 1e-6
A_MILLIGRAM = 1e-9


@dataclass(frozen=True)
class CostSplit:
    procurement: float
    transport: float
    handling: float

    @property
    def total(self) -> float:
        return self.procurement + self.transport + self.handling


@dataclass(frozen=True)
class Audit:
    """Each check's statement with whether it holds, and the cost as the audit adds it up."""

    checks: tuple[tuple[str, bool], ...]
    cost: CostSplit

    @property
    def failures(self) -> list[str]:
        return [statement for statement, holds in self.checks if not holds]

    @property
    def passed(self) -> bool:
        return not self.failures

    def __str__(self) -> str:
        return f"passed all {len(self.checks)} checks" if self.passed else f"failed: {'; '.join(self.failures)}"


def audit(proposal: Proposal) -> Audit:
    scenario, mt = proposal.scenario, proposal.flows["mt"].to_numpy(float)
    ledger = look_up(scenario, proposal.flows)
    if proposal.rated_paths is None:
        cost = CostSplit(*(float((mt * getattr(ledger, part)).sum()) for part in PARTS))
        shape = ("No food travels in a circle", _is_acyclic(proposal, ledger))
    else:
        costs = rated_path_costs(scenario, proposal.rated_paths)
        cost = CostSplit(*(float(costs[part].sum(skipna=False)) for part in PARTS))
        shape = ("The flows are those of the listed paths", _follows_paths(proposal, proposal.rated_paths))
    budget = scenario.settings.budget
    checks = (
        ("Food moves only on open, priced routes", _is_allowed(proposal, ledger, mt) and bool(np.isfinite(cost.total))),
        ("Each hub sends on exactly what it receives", _hubs_balance(proposal, ledger, mt)),
        ("Each camp receives exactly its ration", _camps_are_fed(proposal, ledger, mt)),
        ("No supplier, offer, hub or route is over capacity", _within_capacity(proposal, ledger, mt)),
        ("The ration gives the stated share of each nutrient", _nourishes(proposal)),
        ("The ration keeps to its food and food-group limits", _within_ration_limits(proposal)),
        shape,
        ("The flows add up to the stated cost", _equal(cost.total, proposal.claimed_cost, 1e-6)),
        ("The cost is within any budget", budget is None or _at_most(cost.total, budget)),
    )
    return Audit(checks, cost)


def _at_most(amount: Floats | float, limit: Floats | float, margin: float = A_MILLIGRAM) -> bool:
    """A NaN limit is no limit."""
    return bool(np.all(np.isnan(limit) | (amount <= limit * (1 + TOLERANCE) + margin)))


def _equal(a: Floats | float, b: Floats | float, margin: float = A_MILLIGRAM) -> bool:
    return bool(np.all(np.abs(a - b) <= TOLERANCE * np.abs(b) + margin))


def _is_allowed(proposal: Proposal, ledger: Ledger, mt: Floats) -> bool:
    def is_open(table: str, rows: np.ndarray) -> Flags:
        return np.asarray(pick(proposal.scenario[table]["open"].to_numpy(), rows, False))

    leaves = is_open("suppliers", ledger.supplier) | is_open("hubs", ledger.from_hub)
    enters = is_open("hubs", ledger.to_hub) | (ledger.camp >= 0)
    is_real = (ledger.commodity >= 0) & (ledger.origin != ledger.destination) & (mt >= 0)
    return bool((leaves & enters & is_real & is_open("routes", ledger.route)).all())


def _by_commodity(proposal: Proposal, ledger: Ledger, rows: np.ndarray, mt: Floats, table: str) -> Floats:
    shape = len(proposal.scenario[table]), len(proposal.grams)
    cells = np.where((rows >= 0) & (ledger.commodity >= 0), rows * shape[1] + ledger.commodity, -1)
    return totals(cells, mt, shape[0] * shape[1]).reshape(shape)


def _hubs_balance(proposal: Proposal, ledger: Ledger, mt: Floats) -> bool:
    received, sent = (_by_commodity(proposal, ledger, rows, mt, "hubs") for rows in (ledger.to_hub, ledger.from_hub))
    return _equal(sent, received)


def _camps_are_fed(proposal: Proposal, ledger: Ledger, mt: Floats) -> bool:
    due = np.outer(proposal.people_fed * proposal.scenario.settings.days / GRAMS_PER_TONNE, proposal.grams)
    may_leave_out = proposal.goal == "best-coverage" or not proposal.camps_left_out
    return may_leave_out and _equal(_by_commodity(proposal, ledger, ledger.camp, mt, "camps"), due)


def _within_capacity(proposal: Proposal, ledger: Ledger, mt: Floats) -> bool:
    used = {"suppliers": ledger.supplier, "hubs": ledger.to_hub, "routes": ledger.route, "offers": ledger.offer}
    limits = {table: proposal.scenario[table]["capacity_mt"].to_numpy() for table in used}
    return all(_at_most(totals(used[table], mt, len(limit)), limit, 1e-7) for table, limit in limits.items())


def _between(amount: Floats, table: pd.DataFrame, low: str, high: str, share: Floats | float) -> bool:
    least = np.nan_to_num(table[low].to_numpy()) * share
    return _at_most(least, amount, 1e-12) and _at_most(amount, table[high].to_numpy(), 1e-7)


def _nourishes(proposal: Proposal) -> bool:
    nutrients = proposal.scenario["nutrients"]
    if proposal.goal == "least-cost" and (proposal.share != 1 or proposal.nutrients_left_out):
        return False
    share = proposal.share * np.array([name not in proposal.nutrients_left_out for name in nutrients["name"].tolist()])
    supplied = content_per_gram(proposal.scenario) @ proposal.grams
    # A fixed ration claims no share: its plan reports what it gives.
    return proposal.scenario.settings.fixed_ration or _between(supplied, nutrients, "min_per_day", "max_per_day", share)


def _within_ration_limits(proposal: Proposal) -> bool:
    foods, groups = proposal.scenario["commodities"], proposal.scenario["food_groups"]
    by_group = totals(positions(foods["group"], groups["name"]), proposal.grams, len(groups))
    groups_hold = proposal.scenario.settings.fixed_ration or _between(
        by_group, groups, "min_g", "max_g", proposal.share
    )
    return groups_hold and _between(proposal.grams, foods, "min_g", "max_g", proposal.share)


def _is_acyclic(proposal: Proposal, ledger: Ledger) -> bool:
    between_hubs = (ledger.from_hub >= 0) & (ledger.to_hub >= 0) & (ledger.commodity >= 0)
    if not between_hubs.any():
        return True
    hubs = len(proposal.scenario["hubs"])
    size, offset = hubs * len(proposal.grams), ledger.commodity[between_hubs] * hubs
    ends = offset + ledger.from_hub[between_hubs], offset + ledger.to_hub[between_hubs]
    graph = sparse.csr_array((np.ones(len(offset)), ends), shape=(size, size))
    return bool(connected_components(graph, connection="strong")[0] == size)


def _follows_paths(proposal: Proposal, paths: pd.DataFrame) -> bool:
    keys = ["from", "to", "commodity"]
    frames = legs_of(proposal.scenario, paths), proposal.flows
    implied, stated = (frame.astype(dict.fromkeys(keys, "str")).groupby(keys)["mt"].sum() for frame in frames)
    implied, stated = implied.align(stated, fill_value=0.0)
    return _equal(stated.to_numpy(), implied.to_numpy())
