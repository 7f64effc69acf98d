"""Look each flow and stock up in the scenario's own tables: which rows it uses, and what they say in its period."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wfp_core.arrays import Flags, Floats, Ints, pick, positions
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import lead_times, order_leads, periods_of
from wfp_core.scenario.stock_dates import arrival_periods, use_by_periods


@dataclass(frozen=True, eq=False)
class Ledger:
    """One entry a flow. Sites count suppliers, hubs and camps in turn; other indexes are table rows, -1 for none.

    Costs are for a tonne, and NaN where none is quoted. `is_open` covers the route and both its ends. `use_by` is the
    last period in which the food may be eaten, or the number of periods if it outlasts them. `grant` pays for it.
    """

    origin: Ints
    destination: Ints
    commodity: Ints
    mt: Floats
    supplier: Ints
    from_hub: Ints
    to_hub: Ints
    camp: Ints
    route: Ints
    ordered: Ints
    leaves: Ints
    arrives: Ints
    is_open: Flags
    procurement: Floats
    transport: Floats
    handling: Floats
    use_by: Ints
    grant: Ints

    def __getitem__(self, kept: Flags | Ints) -> "Ledger":
        return Ledger(**{name: values[kept] for name, values in vars(self).items()})


@dataclass(frozen=True, eq=False)
class StockLedger:
    """One entry a stock. `room` is its site's store, and `storage` the cost of keeping a tonne there for a period."""

    site: Ints
    commodity: Ints
    period: Ints
    mt: Floats
    room: Floats
    storage: Floats
    use_by: Ints
    grant: Ints


@dataclass(frozen=True, eq=False)
class CashLedger:
    """One entry a purchase with cash. `cost` is for a tonne, with the fee, and NaN where the market has no price."""

    site: Ints
    commodity: Ints
    period: Ints
    mt: Floats
    cost: Floats
    on_sale: Floats
    grant: Ints


class Terms:
    """What the tables say of a site, route or offer in a period, once any change is applied. NaN is a blank."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.periods = periods_of(scenario)
        self.sites = scenario.index()
        self.foods = scenario.index(("commodities",))

    def legs(self, table: str) -> Ints:
        return self.scenario.rows_named(table, "from") * len(self.sites) + self.scenario.rows_named(table, "to")

    def offers(self, table: str) -> Ints:
        """Negative for a list price."""
        supplier, food = (self.scenario.rows_named(table, column) for column in ("supplier", "commodity"))
        return supplier * len(self.foods) + food

    def of_site(self, column: str, site: Ints, period: Ints) -> Floats:
        """`open` or `capacity_mt`. A camp has neither."""
        usual = np.concatenate([self.scenario.array(table, column).astype(float) for table in ("suppliers", "hubs")])
        values = pick(usual, np.where(site < len(usual), site, -1), np.nan)
        if not self.scenario.has("site_changes"):
            return values
        changes = self.scenario["site_changes"]
        return self._changed(values, changes, column, positions(changes["site"], self.sites), site, period)

    def of_route(self, column: str, route: Ints, period: Ints) -> Floats:
        values = pick(self.scenario.array("routes", column).astype(float), route, np.nan)
        if not self.scenario.has("route_changes"):
            return values
        changes = self.scenario["route_changes"]
        return self._changed(
            values, changes, column, _row(self.legs("route_changes"), self.legs("routes")), route, period
        )

    def of_offer(self, column: str, supplier: Ints, food: Ints, period: Ints) -> Floats:
        wanted = supplier * len(self.foods) + food
        values = pick(self.scenario.array("offers", column), _row(wanted, self.offers("offers")), np.nan)
        if not self.scenario.has("price_changes"):
            return values
        return self._changed(
            values, self.scenario["price_changes"], column, self.offers("price_changes"), wanted, period
        )

    def price(self, supplier: Ints, food: Ints, period: Ints) -> Floats:
        listed = self.scenario.array("commodities", "price_per_mt")[food]
        if self.scenario.has("price_changes"):
            changes = self.scenario["price_changes"]
            subject = self.offers("price_changes")
            listed = self._changed(listed, changes, "price_per_mt", subject, food - len(self.foods), period)
        listed = np.where(self.scenario.array("suppliers", "offers_only")[supplier], np.nan, listed)
        offered = self.of_offer("price_per_mt", supplier, food, period)
        return np.where(np.isnan(offered), listed, offered)

    def _changed(
        self, usual: Floats, changes: pd.DataFrame, column: str, subject: Ints, wanted: Ints, period: Ints
    ) -> Floats:
        row, held_in = self.periods.in_force(changes)
        cells = changes[column].map({"yes": 1.0, "no": 0.0}) if column == "open" else changes[column]
        found = _row(wanted * len(self.periods) + period, subject[row] * len(self.periods) + held_in)
        values = pick(cells.to_numpy(float)[row], found, np.nan)
        return np.where(np.isnan(values), usual, values)


def _within(sites: Ints, start: int, count: int) -> Ints:
    return np.where((sites >= start) & (sites < start + count), sites - start, -1)


def _row(wanted: Ints, keys: Ints) -> Ints:
    return positions(wanted, keys) if len(keys) else np.full(len(wanted), -1)


def look_up(scenario: Scenario, flows: pd.DataFrame) -> Ledger:
    terms = Terms(scenario)
    suppliers = scenario.size("suppliers")
    hubs = scenario.size("hubs")
    sites = terms.sites
    foods = terms.foods
    origin = positions(flows["from"], sites)
    destination = positions(flows["to"], sites)
    food = positions(flows["commodity"], foods)
    legs = origin * len(sites) + destination
    supplier = _within(origin, 0, suppliers)
    to_hub = _within(destination, suppliers, hubs)
    route = _row(legs, terms.legs("routes"))

    leaves = flows["period"].to_numpy(np.int64)
    ordered = leaves - np.where(supplier >= 0, order_leads(scenario)[supplier, food], 0)
    arrives = leaves + pick(lead_times(scenario, "routes"), route, 0)
    is_open = terms.of_route("open", route, leaves) == 1
    is_open &= terms.of_site("open", origin, ordered) == 1
    is_open &= terms.of_site("open", destination, arrives) != 0

    transport = terms.of_route("cost_per_mt", route, leaves)
    if scenario.has("route_costs"):
        priced = terms.legs("route_costs") * len(foods) + scenario.rows_named("route_costs", "commodity")
        own = _row(legs * len(foods) + food, priced)
        transport = np.where(own >= 0, scenario.array("route_costs", "cost_per_mt")[own], transport)
    bought = supplier >= 0
    procurement = np.zeros(len(flows))
    procurement[bought] = terms.price(supplier[bought], food[bought], ordered[bought])
    return Ledger(
        origin=origin,
        destination=destination,
        commodity=food,
        mt=flows["mt"].to_numpy(float),
        supplier=supplier,
        from_hub=_within(origin, suppliers, hubs),
        to_hub=to_hub,
        camp=_within(destination, suppliers + hubs, len(sites)),
        route=route,
        ordered=ordered,
        leaves=leaves,
        arrives=arrives,
        is_open=is_open,
        procurement=procurement,
        transport=transport,
        handling=pick(np.nan_to_num(scenario.array("hubs", "handling_cost_per_mt")), to_hub, 0.0),
        use_by=_use_by(scenario, flows),
        grant=_grant(flows),
    )


def _grant(rows: pd.DataFrame) -> Ints:
    return rows["grant"].to_numpy(np.int64) if "grant" in rows else np.full(len(rows), -1)


def _use_by(scenario: Scenario, rows: pd.DataFrame) -> Ints:
    return rows["use_by"].to_numpy(np.int64) if "use_by" in rows else np.full(len(rows), scenario.size("periods") or 1)


def look_up_stock(scenario: Scenario, stocks: pd.DataFrame) -> StockLedger:
    if stocks.empty:
        no_index = np.zeros(0, np.int64)
        no_figure = np.zeros(0)
        return StockLedger(no_index, no_index, no_index, no_figure, no_figure, no_figure, no_index, no_index)
    site = positions(stocks["site"], scenario.names())

    def of_store(column: str) -> Floats:
        stores = (scenario.column(table, column).to_numpy() for table in ("hubs", "camps"))
        return np.nan_to_num(pick(np.concatenate([np.zeros(scenario.size("suppliers")), *stores]), site, 0.0))

    food = positions(stocks["commodity"], scenario["commodities"]["name"])
    period = stocks["period"].to_numpy(np.int64)
    mt = stocks["mt"].to_numpy(float)
    store = of_store("storage_mt"), of_store("storage_cost_per_mt")
    return StockLedger(site, food, period, mt, *store, _use_by(scenario, stocks), _grant(stocks))


def look_up_cash(scenario: Scenario, cash: pd.DataFrame) -> CashLedger:
    if cash.empty:
        no_index = np.zeros(0, np.int64)
        no_figure = np.zeros(0)
        return CashLedger(no_index, no_index, no_index, no_figure, no_figure, no_figure, no_index)
    terms = Terms(scenario)
    prices = scenario["retail_prices"]

    def keys(site: Ints, food: Ints, period: Ints) -> Ints:
        return (site * len(terms.foods) + food) * len(terms.periods) + period

    row, held_in = terms.periods.in_force(prices)
    quoted = keys(
        positions(prices["camp"], terms.sites)[row], positions(prices["commodity"], terms.foods)[row], held_in
    )
    site = positions(cash["site"], terms.sites)
    food = positions(cash["commodity"], terms.foods)
    period = cash["period"].to_numpy(np.int64)
    found = _row(keys(site, food, period), quoted)
    price, on_sale = (pick(prices[name].to_numpy()[row], found, np.nan) for name in ("price_per_mt", "capacity_mt"))
    cost = price * (1 + scenario.settings.cash_fee)
    return CashLedger(site, food, period, cash["mt"].to_numpy(float), cost, on_sale, _grant(cash))


def stock_on_hand(scenario: Scenario) -> StockLedger:
    """The stocks table, row by row."""
    rows = scenario["stocks"].assign(period=arrival_periods(scenario), use_by=use_by_periods(scenario))
    return look_up_stock(scenario, rows)
