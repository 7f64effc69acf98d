"""The periods, and what differs from one to the next."""

from dataclasses import replace

from wfp_core.scenario.schema import Column, Table, words
from wfp_core.scenario.tables.columns import (
    COMMODITY,
    COST,
    FROM,
    PRICE,
    SUPPLIER,
    TO,
    reserve_column,
)

MOST_PERIODS = 120
WHEN = (
    Column(
        "period",
        "From period",
        "The first period in which the row holds. If both this and until are blank, it always holds.",
        refers_to=("periods",),
        feature="months",
    ),
    Column(
        "until",
        "Until",
        "The last period in which the row holds. Blank means only the first.",
        refers_to=("periods",),
        feature="months",
    ),
)
_UNCHANGED = "Blank changes nothing."
# Unlike the flag that it changes, this one can be blank.
_OPEN = Column("open", "Open", f"No closes it, and yes opens it. {_UNCHANGED}", choices=("yes", "no"))
_CAPACITY = Column(
    "capacity_mt", "Capacity", f"The capacity in each of these periods. {_UNCHANGED}", "number", "tonnes"
)

PERIODS = Table(
    "periods",
    "Periods",
    "period",
    f"The plan's periods in time order, usually months. At most {MOST_PERIODS}.",
    (
        Column("name", "Name", "Such as 2027-01.", required=True),
        Column("days", "Days", "Its length. Blank means the days setting.", "number", low=0.001, high=36_600),
        Column(
            "funding",
            "Funding",
            "Money that arrives at its start. If any period has some, spending may never pass the funding so far.",
            "number",
            "{currency}",
        ),
        reserve_column("Days of food to keep in the hubs at its end. Blank means the reserve_days setting."),
        Column(
            "fixed_cost",
            "Fixed cost",
            "Staff and offices in this period, whatever the plan.",
            "number",
            "{currency}",
            synonyms=words("fixed costs, overheads, coûts fixes"),
            feature="full_cost",
        ),
    ),
    feature="months",
)

CASELOADS = Table(
    "caseloads",
    "Caseloads",
    "caseload",
    "People by camp, ration and period. A row for the camp's own ration replaces its people; any other adds to them.",
    (
        Column("camp", "Camp", "A name from the camps table.", required=True, refers_to=("camps",)),
        Column("ration", "Ration", "Blank means the camp's own ration.", feature="rations"),
        Column("people", "People", "How many people get this ration here.", "number", required=True),
        *WHEN,
    ),
    key=("camp", "ration", "period", "until"),
    feature="caseloads",
)

STOCKS = Table(
    "stocks",
    "Stocks",
    "stock row",
    "Food already paid for, on hand or on its way. Rows add up. The plan uses what it can, and reports the rest.",
    (
        Column("site", "Site", "The hub or camp that holds it.", required=True, refers_to=("hubs", "camps")),
        COMMODITY,
        Column("mt", "Stock", "How much there is.", "number", "tonnes", required=True),
        replace(WHEN[0], label="Arrives in", help="The period at whose start it arrives. Blank means on hand now."),
        Column(
            "use_by",
            "Use by",
            "The last period in which it may be eaten. Blank, or a month after the plan's end, is no limit.",
            refers_to=("periods",),
            synonyms=words(
                "best before, best before date, best used before, bbd, bubd, expiry, expiry date, expiration date, "
                "expires, use by date, date de péremption, péremption, dluo, ddm, تاريخ الانتهاء"
            ),
            feature="use_by",
            may_be_unlisted=True,
        ),
    ),
    key=("site", "commodity", "period", "use_by"),
    synonyms=words("opening stock, stock on hand, inventory, stock balance, stock initial, المخزون"),
    feature="stock",
    rows_add_up=True,
)

PRICE_CHANGES = Table(
    "price_changes",
    "Price changes",
    "price change",
    "Prices by period of order. With a supplier, a row is that supplier's offer; without, it changes the list price.",
    (
        replace(SUPPLIER, required=False, help="Blank changes the list price."),
        COMMODITY,
        replace(PRICE, required=False, help=f"The price in these periods. {_UNCHANGED}"),
        _CAPACITY,
        *WHEN,
    ),
    key=("supplier", "commodity", "period", "until"),
    feature="months",
)

ROUTE_CHANGES = Table(
    "route_changes",
    "Route changes",
    "route change",
    "A route's cost, capacity or closure, by the period in which a shipment leaves.",
    (
        FROM,
        TO,
        replace(COST, required=False, help=f"A row of route_costs still wins for its commodity. {_UNCHANGED}"),
        _CAPACITY,
        _OPEN,
        *WHEN,
    ),
    key=("from", "to", "period", "until"),
    feature="months",
)

SITE_CHANGES = Table(
    "site_changes",
    "Site changes",
    "site change",
    "A supplier's or hub's capacity or closure, by period. A closed hub keeps its stock.",
    (
        Column("site", "Site", "A supplier or a hub.", required=True, refers_to=("suppliers", "hubs")),
        _CAPACITY,
        _OPEN,
        *WHEN,
    ),
    key=("site", "period", "until"),
    feature="months",
)

RETAIL_PRICES = Table(
    "retail_prices",
    "Retail prices",
    "retail price",
    "What people can buy at a camp with cash or vouchers. The plan gives cash wherever that is cheaper than food.",
    (
        CASELOADS["camp"],
        COMMODITY,
        replace(PRICE, help="What the food costs in the market there."),
        replace(_CAPACITY, help="The most that the market can sell in a period. Blank means no limit."),
        *WHEN,
    ),
    key=("camp", "commodity", "period", "until"),
    feature="cash",
)
