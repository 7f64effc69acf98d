"""`Plan`: an audited answer and its result tables, the same whichever formulation found it."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, wraps
from typing import Literal

import numpy as np
import pandas as pd

from wfp_core.arrays import totals
from wfp_core.plan.attribution import carried_costs
from wfp_core.plan.audit import Audit, CostSplit
from wfp_core.plan.ledger import PARTS, Ledger, look_up, rated_path_costs
from wfp_core.plan.nutrition import nutrient_coverage, nutrient_sources
from wfp_core.plan.proposal import GRAMS_PER_TONNE, Goal, Proposal
from wfp_core.plan.tracing import PATH_COLUMNS, trace_paths
from wfp_core.scenario.model import Scenario

_NAMES = {"from": "str", "to": "str", "commodity": "str"}


def _table(build: Callable[[Plan], pd.DataFrame]) -> Callable[[Plan], pd.DataFrame]:
    """Build a table on first use, and hand out copies."""

    @wraps(build)
    def copy(plan: Plan) -> pd.DataFrame:
        if build.__name__ not in plan._tables:
            plan._tables[build.__name__] = build(plan).reset_index(drop=True)
        return plan._tables[build.__name__].copy(deep=False)

    return copy


@dataclass(frozen=True, eq=False, repr=False)
class Plan:
    """Quantities are tonnes (`mt`) for the whole period; costs are in the scenario's currency."""

    _proposal: Proposal
    audit: Audit
    _tables: dict[str, pd.DataFrame] = field(default_factory=dict)

    def __repr__(self) -> str:
        return f"<Plan for {self.scenario.settings.name!r}: {self.total_cost:,.2f} {self.scenario.settings.currency}>"

    @property
    def scenario(self) -> Scenario:
        return self._proposal.scenario

    @property
    def goal(self) -> Goal:
        return self._proposal.goal

    @cached_property
    def coverage(self) -> float:
        """The share of every minimum that each person fed receives. A fixed ration is judged by its nutrients."""
        if not self.scenario.settings.fixed_ration:
            return self._proposal.share
        short = self.nutrition.query("shortfall > 0")["coverage"]
        return float(short.to_numpy().min(initial=self._proposal.share))

    @cached_property
    def mean_coverage(self) -> float:
        """The mean over nutrients of the share of the minimum given, each capped at 100%."""
        return float(np.nan_to_num(self.nutrition["coverage"].clip(upper=1).mean(), nan=1.0))

    @property
    def camps_left_out(self) -> tuple[str, ...]:
        return self._proposal.camps_left_out

    @property
    def nutrients_left_out(self) -> tuple[str, ...]:
        return self._proposal.nutrients_left_out

    @property
    def is_full(self) -> bool:
        """Whether everyone receives every minimum."""
        return self.coverage == 1 and not self.camps_left_out and not self.nutrients_left_out

    @property
    def cost(self) -> CostSplit:
        return self.audit.cost

    @property
    def total_cost(self) -> float:
        return self.audit.cost.total

    @cached_property
    def people(self) -> float:
        """How many people are fed."""
        return float(self._proposal.people_fed.sum())

    @property
    def people_left_out(self) -> float:
        return float(self.scenario["camps"]["people"].sum()) - self.people

    @property
    def tonnes(self) -> float:
        return float(self._proposal.grams.sum()) * self._person_days / GRAMS_PER_TONNE

    @property
    def cost_per_person_day(self) -> float:
        return self.total_cost / self._person_days if self._person_days else math.nan

    @property
    def _person_days(self) -> float:
        return self.people * self.scenario.settings.days

    @cached_property
    def _ledger(self) -> Ledger:
        return look_up(self.scenario, self._proposal.flows)

    @property
    @_table
    def ration(self) -> pd.DataFrame:
        """commodity, group, grams (per person per day), mt; largest first."""
        foods, grams = self.scenario["commodities"], self._proposal.grams
        mt = grams * self._person_days / GRAMS_PER_TONNE
        table = pd.DataFrame({"commodity": foods["name"], "group": foods["group"], "grams": grams, "mt": mt})
        return table[grams > 0].sort_values("grams", ascending=False, kind="stable")

    @property
    @_table
    def flows(self) -> pd.DataFrame:
        """from, to, commodity, mt."""
        return self._proposal.flows.astype(_NAMES)

    @property
    @_table
    def purchases(self) -> pd.DataFrame:
        """supplier, origin, commodity, mt, price_per_mt, cost."""
        ledger = self._ledger
        origin = self.scenario["suppliers"]["origin"].to_numpy()[ledger.supplier]
        bought = self.flows.assign(origin=origin, price_per_mt=ledger.procurement)[ledger.supplier >= 0]
        by_offer = bought.rename(columns={"from": "supplier"}).groupby(["supplier", "origin", "commodity"])
        table = by_offer.agg({"mt": "sum", "price_per_mt": "first"}).reset_index()
        return table.assign(cost=table["mt"] * table["price_per_mt"])

    @property
    @_table
    def paths(self) -> pd.DataFrame:
        """path, supplier, last_hub, camp, commodity, mt, cost. Where flows merge, one of several valid splits."""
        if self._proposal.rated_paths is None:
            return trace_paths(self.flows, self._ledger)
        costs = rated_path_costs(self.scenario, self._proposal.rated_paths)
        return costs[PATH_COLUMNS].assign(cost=costs[list(PARTS)].sum(axis=1))

    @property
    @_table
    def deliveries(self) -> pd.DataFrame:
        """camp, commodity, mt."""
        delivered = self.flows[self._ledger.camp >= 0].rename(columns={"to": "camp"})
        return delivered.groupby(["camp", "commodity"], sort=False)["mt"].sum().reset_index()

    @property
    @_table
    def camps(self) -> pd.DataFrame:
        """camp, people, mt, cost, cost_per_person_day; for every camp, fed or not."""
        camps = self.scenario["camps"]
        borne = self.cost_by("camp").set_index("camp").reindex(camps["name"], fill_value=0.0)
        table = pd.DataFrame({"camp": camps["name"], "people": camps["people"]})
        table = table.assign(mt=borne["mt"].to_numpy(), cost=borne["cost"].to_numpy())
        person_days = pd.Series(self._proposal.people_fed * self.scenario.settings.days)
        return table.assign(cost_per_person_day=table["cost"] / person_days.where(person_days > 0))

    @property
    @_table
    def hubs(self) -> pd.DataFrame:
        """hub, mt, capacity_mt, use (a share of capacity), cost (handling)."""
        hubs = self.scenario["hubs"]
        mt = totals(self._ledger.to_hub, self._proposal.flows["mt"].to_numpy(float), len(hubs))
        capacity, cost = hubs["capacity_mt"], mt * hubs["handling_cost_per_mt"].fillna(0.0)
        return pd.DataFrame(
            {"hub": hubs["name"], "mt": mt, "capacity_mt": capacity, "use": mt / capacity, "cost": cost}
        )

    @property
    @_table
    def nutrition(self) -> pd.DataFrame:
        """nutrient, unit, minimum, maximum, supplied, coverage, shortfall; per person per day."""
        return nutrient_coverage(self.scenario, self._proposal.grams)

    @property
    @_table
    def nutrient_sources(self) -> pd.DataFrame:
        """nutrient, commodity, supplied, coverage: what each food gives of each nutrient."""
        return nutrient_sources(self.scenario, self._proposal.grams)

    def cost_by(self, what: Literal["commodity", "supplier", "camp"]) -> pd.DataFrame:
        """`what`, mt, procurement, transport, handling, cost; dearest first. Each adds up to the total cost."""
        if what not in self._tables:
            table = self._costs_borne(what).groupby(what)[["mt", *PARTS]].sum().reset_index()
            table = table.assign(cost=table[list(PARTS)].sum(axis=1))
            self._tables[what] = table.sort_values("cost", ascending=False, kind="stable", ignore_index=True)
        return self._tables[what].copy(deep=False)

    def _costs_borne(self, what: str) -> pd.DataFrame:
        if self._proposal.rated_paths is not None:
            return rated_path_costs(self.scenario, self._proposal.rated_paths)
        ledger, flows = self._ledger, self.flows.rename(columns={"from": "supplier", "to": "camp"})
        ends = (ledger.to_hub, ledger.from_hub) if what == "supplier" else (ledger.from_hub, ledger.to_hub)
        costs = carried_costs(ledger, flows["mt"].to_numpy(float), *ends)
        return flows.assign(**dict(zip(PARTS, np.transpose(costs), strict=True)))[ends[1] < 0]
