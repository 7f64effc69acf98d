"""WFP's market-price export from HDX, as suppliers and offers."""

from dataclasses import replace

import pandas as pd

from wfp_core.files.importing.blocks import Block
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.layouts import fields
from wfp_core.files.importing.layouts.prices import grams_in
from wfp_core.files.importing.mapping import LEAVE_OUT, guess_columns
from wfp_core.files.importing.quantities import exchange_rate, read_column
from wfp_core.files.importing.vocabulary import fold, key_of, tokens
from wfp_core.scenario.schema import Column
from wfp_core.scenario.tables import FIRST_TABLES
from wfp_core.wording import count, listing

_OFFERS, _SUPPLIERS = FIRST_TABLES["offers"], FIRST_TABLES["suppliers"]
_PRICE = Column("price", "Price", "", "number", required=True)
_COLUMNS = (
    replace(_OFFERS["supplier"], name="market"),
    _OFFERS["commodity"],
    *(fields.DATE, fields.PRICE_TYPE, fields.UNIT, fields.CURRENCY, _PRICE),
    *(_SUPPLIERS["latitude"], _SUPPLIERS["longitude"]),
    Column("usdprice", "USD price", "", "number"),
    *(Column(name, name, "") for name in ("priceflag", "admin2")),
)
_EITHER, _NEW = "Any (wholesale first)", "Add as a new commodity"


def _choose(draft: Draft, block: Block, what: str, options: list[str]) -> str | None:
    prompt = f"Which {what} should the prices be taken from?"
    answer = (
        draft.dialogue.ask(block.source, what, prompt, options, options[0] if len(options) == 1 else None)
        if options
        else None
    )
    if answer is None:
        message = (
            f"These are market prices, and a {what} must be chosen: {listing(options, joint='or') or 'none is given'}."
        )
        draft.dialogue.error(block.source, None, "", message, "Choose it on the dashboard's Import page.")
    return answer


def _frame(draft: Draft, block: Block) -> pd.DataFrame:
    headers = guess_columns(block, _COLUMNS)
    cells = {c.name: read_column(draft, block, headers[c.name][0], c) for c in _COLUMNS if c.name in headers}
    if not block.rows:
        return pd.DataFrame()
    frame = pd.DataFrame(cells).reindex(columns=[column.name for column in _COLUMNS], fill_value="")
    frame["month"] = frame["date"].map({date: _month(date) for date in frame["date"].unique()})
    is_shared = frame.groupby("market")["admin2"].transform("nunique") > 1
    frame["market"] = frame["market"].mask(is_shared, frame["market"] + " (" + frame["admin2"] + ")")
    return frame


def _month(date: str) -> str:
    """`2023-05` where the date leaves no doubt. Otherwise the date as written, for the user to pick."""
    parts = [int(part) for part in tokens(date)[:3] if part.isdecimal() and len(part) < 5]
    if len(parts) > 1 and parts[0] > 1900:
        return f"{parts[0]}-{parts[1]:02}"
    return f"{parts[2]}-{min(parts[:2]):02}" if len(parts) == 3 and parts[2] > 1900 and max(parts[:2]) > 12 else date


def read_market_prices(draft: Draft, block: Block) -> None:
    everything = _frame(draft, block)
    if everything.empty:
        return
    kinds = sorted(everything["pricetype"].unique())
    has_dollars = (everything["usdprice"] != "").any()
    sizes = everything["month"].value_counts().sort_index(ascending=False)
    months = {f"{month} ({count(size, 'price')})": month for month, size in sizes.items()}
    month = months.get(_choose(draft, block, "month", list(months)) or "")
    kind = _choose(draft, block, "price type", kinds + [_EITHER] * (len(kinds) > 1))
    currency = _choose(draft, block, "currency", sorted({*everything["currency"], *["USD"] * bool(has_dollars)} - {""}))
    if month is None or kind is None or currency is None:
        return
    prices = everything[(everything["month"] == month) & ((everything["pricetype"] == kind) | (kind == _EITHER))]
    quoted = (
        prices["usdprice"]
        if currency == "USD" and has_dollars
        else prices["price"].where(prices["currency"] == currency)
    )
    prices = prices.assign(quoted=pd.to_numeric(quoted, errors="coerce"))
    prices = prices[(prices["quoted"] > 0) & (prices["priceflag"] != "forecast")]
    left_out = count(len(everything) - len(prices), "row")
    draft.dialogue.note(
        block.source, f"Left out {left_out}: other months, price types or currencies, forecasts and blanks."
    )

    prices = prices.assign(
        food=prices["commodity"].map(_match_foods(draft, block, sorted(prices["commodity"].unique())))
    )
    prices = prices.dropna(subset="food")
    weights = _weights(draft, block, prices)
    rate = exchange_rate(draft, block.source, "price", currency)
    prices = prices.assign(
        grams=[weights[sold] for sold in zip(prices["commodity"], prices["unit"], strict=True)]
    ).dropna(subset="grams")
    prices = prices.assign(
        per_mt=prices["quoted"] * rate * 1e6 / prices["grams"], is_retail=prices["pricetype"] != "Wholesale"
    )
    best = prices.sort_values(["is_retail", "per_mt"], kind="stable").drop_duplicates(["market", "food"]).sort_index()
    if len(best) < len(prices):
        draft.dialogue.note(
            block.source, "Where a market has several prices for one food, the lowest was taken, wholesale first."
        )
    _add(draft, block, everything.drop_duplicates("market"), best)


def _add(draft: Draft, block: Block, markets: pd.DataFrame, offers: pd.DataFrame) -> None:
    def add(table: str, frame: pd.DataFrame, **columns: object) -> None:
        cells = pd.DataFrame(columns, index=frame.index)
        rows = replace(
            block, rows=[block.rows[at] for at in frame.index], numbers=[block.numbers[at] for at in frame.index]
        )
        draft.add(table, rows, {name: cells[name].tolist() for name in columns}, {}, implied=table == "commodities")

    places = {name: markets[name] for name in ("latitude", "longitude")}
    add("suppliers", markets, name=markets["market"], **places, origin="local", offers_only="yes")

    add("offers", offers, supplier=offers["market"], commodity=offers["food"], price_per_mt=offers["per_mt"])
    new = offers[~offers["food"].isin(draft.names("commodities"))].drop_duplicates("food")
    if len(new):
        add("commodities", new, name=new["food"])
    idle = markets["market"][~markets["market"].isin(offers["market"])]
    made = f"{count(len(markets), 'market')} became local suppliers, with {count(len(offers), 'offer')} per tonne."
    draft.dialogue.note(block.source, made)
    if len(idle):
        message = f"{len(idle):,} of the markets have no offer: {listing(idle)}."
        draft.dialogue.say("warning", block.source, None, "", message, "Another month or price type may have more.")


def _match_foods(draft: Draft, block: Block, listed: list[str]) -> dict[str, str]:
    known, matched = draft.names("commodities", "nutrition"), {}
    for food in listed:
        same = [name for name in known if sorted(tokens(name)) == sorted(tokens(food))]
        alike = same or [name for name in known if key_of(name) == key_of(fold(food).partition("(")[0])]
        default = alike[0] if alike else LEAVE_OUT if known else _NEW
        answer = draft.dialogue.ask(block.source, food, food, [*known, _NEW, LEAVE_OUT], default, "name")
        if answer and answer != LEAVE_OUT:
            matched[food] = food if answer == _NEW else answer
    if renamed := [f"{food} as {name}" for food, name in matched.items() if food != name]:
        draft.dialogue.note(block.source, f"Matched {listing(renamed, len(renamed))}.")
    if unmatched := [food for food in listed if food not in matched]:
        draft.dialogue.note(
            block.source, f"Left out, as they match no commodity: {listing(unmatched, len(unmatched))}."
        )
    return matched


def _weights(draft: Draft, block: Block, prices: pd.DataFrame) -> dict[tuple[str, str], float]:
    """Grams in each food's selling unit; NaN where the user has yet to say."""
    weights = {}
    for food, unit in prices[["commodity", "unit"]].drop_duplicates().itertuples(index=False):
        prompt = f"How many kg is “{unit}” of {food}? Without a weight it is left out."
        grams = grams_in(unit) or 1e3 * (
            draft.dialogue.ask_number(block.source, f"{food} per {unit}", prompt, optional=True) or 0
        )
        weights[food, unit] = grams or float("nan")
        if not grams:
            draft.dialogue.say(
                "warning",
                block.source,
                None,
                "unit",
                f"Left out {food}, which is priced per “{unit}”.",
                "Give its weight to use it.",
            )
    return weights
