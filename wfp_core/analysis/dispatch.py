"""Dispatch lists: the plan in whole packs and trucks.

Each commodity is a flow through the plan's own shipments and stores. Rounded to packs it is a network problem again,
so GLOP's answer is whole: every hub balances, and every camp gets at least what it eats.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

from wfp_core.arrays import Floats, Ints, grouped, pick, totals
from wfp_core.plan.audit.balances import eaten, in_kind, lots
from wfp_core.plan.model import Plan
from wfp_core.plan.tables.moves import MARKET, Moves
from wfp_core.plan.tables.oldest_first import by_date
from wfp_core.solver.control import Control, SolverFailure
from wfp_core.solver.programs.glop import Program, minimise

HOUSEHOLD_SIZE = 5.0
# A food with no pack is rounded to the kilogram.
LOOSE_KG = 1.0
# A pack past the next whole one costs this many times as much, and one that the stock lacks this many times again.
RELUCTANCE = 100.0
_ROUNDING = 1e-6


@dataclass(frozen=True, eq=False)
class Dispatch:
    """`shipments` has from, period (of leaving), to, commodity, mt, packs, pack_kg, trucks, arrives. The trucks for a
    whole load stand on its first row. Where stock is dated there is a row for each use_by, the oldest first.

    `receipts` has camp, period, ration, people, commodity, kg_per_person and kg_per_household: what is handed out.
    `extra_mt` is what the rounding adds, and `stock_lacking` (site, commodity, mt) what it asks beyond the stock.
    """

    shipments: pd.DataFrame
    receipts: pd.DataFrame
    extra_mt: float
    stock_lacking: pd.DataFrame
    household_size: float


def dispatch_lists(plan: Plan, household_size: float = HOUSEHOLD_SIZE) -> Dispatch:
    plan = plan.whole
    scenario = plan.scenario
    proposal = plan.proposal
    moves = plan.moves
    pack_kg = scenario.column("commodities", "pack_kg").to_numpy()
    pack_mt = np.nan_to_num(pack_kg, nan=LOOSE_KG)[moves.commodity] / 1000
    shipped = proposal.shipped
    is_shipment = np.arange(len(moves.mt)) < len(shipped.mt)
    # Cash, and stock that is eaten where it lies, are not packed.
    is_packed = is_shipment | ((moves.origin != MARKET) & ((moves.before >= 0) | (moves.after >= 0)))
    is_stock = is_packed & ~is_shipment & (moves.before < 0)
    there = np.zeros(len(moves.mt))
    there[len(shipped.mt) : len(shipped.mt) + len(proposal.taken.mt)] = lots(proposal, proposal.taken)[1]
    most = np.where(is_stock, there, np.inf) / pack_mt
    packs = np.zeros(len(moves.mt))
    packs[is_packed] = _whole_packs(moves[is_packed], (moves.mt / pack_mt)[is_packed], most[is_packed])

    sites = scenario.names().to_numpy()
    foods = scenario.array("commodities", "name")
    beyond = np.where(is_stock, (packs - np.minimum(packs, most)) * pack_mt, 0.0)
    lacking = pd.DataFrame({"site": sites[moves.destination], "commodity": foods[moves.commodity], "mt": beyond})
    is_eaten = is_packed & (moves.after < 0)
    return Dispatch(
        shipments=_shipments(plan, packs, pack_kg),
        receipts=_receipts(plan, household_size),
        extra_mt=float((packs * pack_mt - moves.mt)[is_eaten].sum()),
        stock_lacking=lacking[beyond > _ROUNDING].groupby(["site", "commodity"], as_index=False).sum(),
        household_size=household_size,
    )


def _whole_packs(moves: Moves, planned: Floats, most: Floats) -> Floats:
    """packs = the planned number rounded down + one more + any more - fewer + more than the stock has."""
    if not len(planned):
        return planned
    pools = int(max(moves.before.max(), moves.after.max())) + 1
    is_eaten = moves.after < 0
    places = np.column_stack([moves.destination, moves.period, moves.commodity])[is_eaten]
    place = np.unique(places, axis=0, return_inverse=True)[1].ravel()
    needed = np.ceil(totals(place, planned[is_eaten], place.max() + 1) - _ROUNDING)
    ends = moves.after.copy()
    ends[is_eaten] = pools + place
    balance = _marking(ends, pools + len(needed)) - _marking(moves.before, pools + len(needed))

    most = np.floor(most + _ROUNDING)
    down = np.minimum(np.floor(planned + _ROUNDING), most)
    room = most - down
    wanted = np.append(np.zeros(pools), needed) - balance @ down
    one = np.ones(len(planned))
    cost = np.concatenate([1 - (planned - down).clip(0, 0.99), RELUCTANCE * one, RELUCTANCE * one, RELUCTANCE**2 * one])
    high = np.concatenate([np.minimum(room, 1), np.maximum(room - 1, 0), down, np.where(np.isinf(most), 0, np.inf)])
    matrix = sparse.csr_array(sparse.hstack([balance, balance, -balance, balance]))
    found = minimise(Program(cost, matrix, wanted, wanted, np.zeros(len(cost)), high), Control())
    if found is None:
        raise SolverFailure("the plan could not be rounded to whole packs.")
    packs = down + np.array([1, 1, -1, 1]) @ found.values.round().reshape(4, -1)
    if (balance @ (packs - down) != wanted).any():
        raise SolverFailure("the plan in whole packs does not balance.")
    return np.asarray(packs)


def _marking(rows: Ints, height: int) -> sparse.csr_array:
    columns = np.flatnonzero(rows >= 0)
    return sparse.csr_array((np.ones(len(columns)), (rows[columns], columns)), shape=(height, len(rows)))


def _shipments(plan: Plan, packs: Floats, pack_kg: Floats) -> pd.DataFrame:
    """`packs` is by move."""
    scenario = plan.scenario
    sites = scenario.names().to_numpy()
    periods = np.array(plan.proposal.periods.names)
    pack_mt = np.nan_to_num(pack_kg, nan=LOOSE_KG) / 1000
    parts = by_date(plan.proposal, plan.moves, packs, pack_mt)
    every = plan.proposal.shipped
    parts = parts[parts["move"] < len(every.mt)]
    consignment = grouped(every.origin, every.destination, every.leaves, every.commodity)[parts["move"]]
    parts = parts.groupby([consignment, "rank"], sort=False).agg({"move": "first", "use_by": "first", "amount": "sum"})
    parts = parts.reset_index("rank").reset_index(drop=True)
    shipped = every[parts["move"].to_numpy()]
    kg = pack_kg[shipped.commodity]
    table = pd.DataFrame(
        {
            "from": sites[shipped.origin],
            "period": periods[shipped.leaves],
            "to": sites[shipped.destination],
            "commodity": scenario.array("commodities", "name")[shipped.commodity],
            **({"use_by": parts["use_by"]} if any(parts["use_by"]) else {}),
            "mt": (parts["amount"] * pack_mt[shipped.commodity]).round(6),
            "packs": parts["amount"].mask(np.isnan(kg)),
            "pack_kg": kg,
            "trucks": pick(scenario.column("routes", "truck_mt").to_numpy(), shipped.route, np.nan),
            "arrives": periods[shipped.arrives],
        }
    )
    order = np.lexsort((-table["mt"], parts["rank"], shipped.destination, shipped.leaves, shipped.origin))
    table = table.iloc[order].query("mt > 0")
    load = ["from", "period", "to"]
    trucks = np.ceil(table.groupby(load)["mt"].transform("sum") / table["trucks"] - _ROUNDING)
    return table.assign(trucks=pd.Series(trucks).mask(table.duplicated(load))).reset_index(drop=True)


def _receipts(plan: Plan, household_size: float) -> pd.DataFrame:
    """Where part of a food comes by cash, each ration gets the same share of it in kind."""
    proposal = plan.proposal
    foods = plan.scenario.array("commodities", "name")
    caseloads = proposal.caseloads
    shares = plan.camp_shares
    is_fed = proposal.basket_of >= 0
    kg = proposal.baskets[proposal.basket_of[is_fed]] * proposal.periods.days[caseloads.period[is_fed], None] / 1000
    place = caseloads.camp[is_fed], caseloads.period[is_fed]
    handed_out = in_kind(proposal)[place]
    every = eaten(proposal, proposal.baskets, proposal.basket_of)[place]
    row, food = np.nonzero(handed_out * kg)
    each = kg[row, food] * handed_out[row, food] / every[row, food]
    table = shares[is_fed].iloc[row][["camp", "period", "ration", "people"]].reset_index(drop=True)
    return table.assign(commodity=foods[food], kg_per_person=each, kg_per_household=each * household_size)
