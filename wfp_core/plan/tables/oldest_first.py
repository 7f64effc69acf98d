"""Which use-by date each tonne has, if every store gives out its oldest food first.

The solver keeps apart only the dates that fall within the plan, and may send a later one first where that does no harm.
A storekeeper goes by every date. So the solver's own lots are followed only for a food that would otherwise be late.
"""

from collections import defaultdict
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

import numpy as np
import pandas as pd

from wfp_core.arrays import Floats, Ints, grouped, totals
from wfp_core.plan.ledger import stock_on_hand
from wfp_core.plan.proposal import Proposal
from wfp_core.plan.tables.moves import Moves
from wfp_core.plan.tolerance import TOLERANCE
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.stock_dates import use_by_periods

# Amounts of one food, each with the rank of its date, the oldest first.
Pile = list[tuple[int, float]]


def left_of_each_row(proposal: Proposal) -> Floats:
    """The tonnes that the plan does not take of each row of the stocks table."""
    mt = proposal.scenario.figures("stocks", "mt")
    if not len(mt):
        return mt
    of_row, of_taken = _lots(proposal)
    taken = totals(of_taken, proposal.taken.mt, len(of_row) + len(of_taken))[of_row]
    oldest_first = np.argsort(_ranked_dates(proposal.scenario)[1], kind="stable")
    so_far = pd.Series(mt).iloc[oldest_first].groupby(of_row[oldest_first]).cumsum().sort_index().to_numpy()
    left = np.minimum(so_far - taken, mt)
    return np.where(left > TOLERANCE * so_far, left, 0.0)


def by_date(proposal: Proposal, moves: Moves, amounts: Floats, pack_mt: Floats | None = None) -> pd.DataFrame:
    """move, rank, use_by, amount: each move's amount, split by date. Food with no date has a blank and ranks last.

    The amounts are tonnes or, given each commodity's `pack_mt`, whole packs.
    """
    scenario = proposal.scenario
    dates, rank = _ranked_dates(scenario)
    last = np.full(len(dates), len(proposal.periods))
    last[rank] = use_by_periods(scenario)

    def followed(through: Moves, foods: Ints) -> pd.DataFrame:
        chosen = np.flatnonzero(np.isin(moves.commodity, foods))
        stock_of = _stock_piles(proposal, rank, pack_mt) if len(chosen) else {}
        return _followed(through, chosen, amounts, stock_of, len(dates) - 1)

    dated = scenario.rows_named("stocks", "commodity")[rank < len(dates) - 1]
    try:
        mixed = followed(_whatever_the_date(moves), dated)
        is_late = (moves.after < 0)[mixed["move"]] & (last[mixed["rank"]] < moves.period[mixed["move"]])
        kept_apart = moves.commodity[mixed["move"][is_late]]
        parts = [mixed[~np.isin(moves.commodity[mixed["move"]], kept_apart)], followed(moves, kept_apart)]
    except CycleError:  # food of two dates passes on the road
        parts = [followed(moves, dated)]
    rest = np.flatnonzero(~np.isin(moves.commodity, dated))
    parts.append(pd.DataFrame({"move": rest, "rank": len(dates) - 1, "amount": amounts[rest]}))
    table = pd.concat(parts).groupby(["move", "rank"], as_index=False).sum()
    return table.assign(use_by=pd.Series(np.array(dates)[table["rank"]], dtype="str"))


def _whatever_the_date(moves: Moves) -> Moves:
    """With one pool for each site, period and food."""
    enters = moves.after >= 0
    joined = np.full(moves.after.max(initial=-1) + 2, -1)
    joined[moves.after[enters]] = grouped(moves.destination, moves.period, moves.commodity)[enters]
    return replace(moves, before=joined[moves.before], after=joined[moves.after])


def _followed(moves: Moves, chosen: Ints, amounts: Floats, stock_of: dict[int, Pile], undated: int) -> pd.DataFrame:
    piles: dict[int, Pile] = defaultdict(list)
    parts = []
    for move in _in_order(moves, chosen) if len(chosen) else ():
        source = piles[moves.before[move]] if moves.before[move] >= 0 else stock_of.get(move, [])
        drawn = _draw(source, amounts[move], undated)
        parts += [(move, *part) for part in drawn]
        if moves.after[move] >= 0:
            piles[moves.after[move]] = sorted(piles[moves.after[move]] + drawn)
    return pd.DataFrame(parts, columns=["move", "rank", "amount"]).astype({"move": int, "rank": int, "amount": float})


def _ranked_dates(scenario: Scenario) -> tuple[list[str], Ints]:
    """The dates from the oldest, ending with a blank; and each stock row's place among them."""
    written = scenario.array("stocks", "use_by").tolist() if scenario.has_periods else [""] * scenario.size("stocks")
    dated = sorted({(last, date) for last, date in zip(use_by_periods(scenario), written, strict=True) if date})
    dates = [*(date for _, date in dated), ""]
    return dates, np.array([dates.index(date) for date in written], np.int64)


def _lots(proposal: Proposal) -> list[Ints]:
    """A number for each lot as the solver knows it: for the rows of the stocks table, and for what the plan takes."""
    there = stock_on_hand(proposal.scenario)
    keys = ("period", "site", "commodity", "use_by")
    lot = grouped(*(np.append(getattr(there, key), getattr(proposal.taken, key)) for key in keys))
    return np.split(lot, [len(there.mt)])


def _stock_piles(proposal: Proposal, rank: Ints, pack_mt: Floats | None) -> dict[int, Pile]:
    """For each move that takes stock, the rows that it draws on."""
    scenario = proposal.scenario
    amounts = scenario.figures("stocks", "mt")
    if pack_mt is not None:
        amounts = np.floor(amounts / pack_mt[scenario.rows_named("stocks", "commodity")] + TOLERANCE)
    of_row, of_taken = _lots(proposal)
    piles: dict[int, Pile] = defaultdict(list)
    for row in np.argsort(rank, kind="stable"):
        piles[of_row[row]].append((rank[row], amounts[row]))
    return {move: piles[lot] for move, lot in enumerate(of_taken, len(proposal.shipped.mt))}


def _in_order(moves: Moves, chosen: Ints) -> list[int]:
    """A pool is filled before it is drawn on: first for what is eaten soonest, and last for what stays."""
    pools: TopologicalSorter[int] = TopologicalSorter()
    for before, after in zip(moves.before[chosen].tolist(), moves.after[chosen].tolist(), strict=True):
        pools.add(before)
        if after >= 0:
            pools.add(after, before)
    place = {pool: at for at, pool in enumerate(pools.static_order())}
    at_the_end = np.where(moves.after < 0, moves.mt * moves.period, 0.0)
    eaten_in = moves.carried(at_the_end[:, None], forwards=False)[:, 0] / moves.mt
    stays = moves.stays
    return sorted(chosen.tolist(), key=lambda move: (place[int(moves.before[move])], stays[move], eaten_in[move]))


def _draw(pile: Pile, amount: float, undated: int) -> Pile:
    """Take it off the top. What rounding asks beyond the pile has the date of the last of it."""
    dust = 1e-9 * amount
    drawn: Pile = []
    while len(pile) > 1 and pile[0][1] < amount - dust:
        drawn.append(pile.pop(0))
        amount -= drawn[-1][1]
    rank, there = pile[0] if pile else (undated, 0.0)
    pile[:1] = [(rank, max(there - amount, 0.0))]
    return [part for part in [*drawn, (rank, amount)] if part[1] > dust]
