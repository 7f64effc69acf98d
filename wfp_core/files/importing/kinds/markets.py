"""Market prices as HDX, HAPI and FEWS NET export them: the markets become suppliers, and their prices offers."""

from dataclasses import replace

import numpy as np
import pandas as pd

from wfp_core.files.importing.block import Block, for_each_distinct
from wfp_core.files.importing.dialogue import NONE, worded
from wfp_core.files.importing.draft import Draft, Records
from wfp_core.files.importing.kinds import by_month
from wfp_core.files.importing.presets.catalogue import PRESETS
from wfp_core.files.importing.presets.fields import OF_MARKETS, POSITION
from wfp_core.files.importing.spelling.words import fold, key_of, tokens
from wfp_core.files.importing.steps.assigning_columns import best_columns
from wfp_core.files.importing.steps.converting_units import convert_units
from wfp_core.scenario.schema import Column, words
from wfp_core.scenario.tables import SITES
from wfp_core.wording import count, listing

_FLAG = Column("flag", "", "", synonyms=words("priceflag, price flag"))
_DISTRICT = Column("district", "", "", synonyms=words("admin2, admin2 name, admin 2, admin1, adm1 name"))
_AVERAGE = r"(?i)\b(?:national|regional|country) average\b"
# Words that leave a food what it is. Any other, such as green or paddy, may not.
_SAME_FOOD = set(words("white, yellow, red, black, brown, mixed, dry, dried, grain, local, imported, milled, food"))


def laid_out(draft: Draft, block: Block) -> Block:
    """With the scenario's foods, in one currency, and without forecasts."""
    dollars = [header for header in block.headers if key_of(header) in ("usdprice", "dollarprice")]
    found = best_columns(block, [*OF_MARKETS, _FLAG], skip=dollars)
    if not {"supplier", "commodity"} <= found.keys():
        return block
    block = _with_markets_apart(block, found["supplier"])
    if dollars:
        block = _in_one_currency(draft, block, dollars[0], found.get("price_per_mt"))
    if "flag" in found and (is_forecast := block.texts(found["flag"]) == "forecast").any():
        draft.dialogue.note(block.source, f"Left out {count(is_forecast.sum(), 'forecast')}.")
        block = block.only(~is_forecast)
    matched = _match_foods(draft, block, sorted(block.distinct(found["commodity"])))
    foods = for_each_distinct(block.texts(found["commodity"]), lambda food: matched.get(food, ""))
    return block.with_column("commodity", found["commodity"], foods).only(foods != "")


def _with_markets_apart(block: Block, header: str) -> Block:
    """Markets of one name in two districts are told apart."""
    names = pd.Series(block.texts(header))
    districts = pd.Series(block.texts(best_columns(block, [_DISTRICT]).get("district", header)))
    names = names.mask(districts.groupby(names).transform("nunique") > 1, names + " (" + districts + ")")
    return block.with_column("supplier", header, names.to_numpy(object))


def _in_one_currency(draft: Draft, block: Block, dollars: str, local: str | None) -> Block:
    """The export gives each price twice."""
    default = local if local and draft.currency.upper() not in ("", "USD") else dollars
    options = [dollars, *([local] if local else [])]
    if draft.dialogue.choose("columns", block.place, "prices", "Take the prices from", options, default) != dollars:
        return replace(block, columns={name: cells for name, cells in block.columns.items() if name != dollars})
    block = block.with_column("price_per_mt", dollars, block.columns[dollars])
    return block.with_column("currency", "Its currency", np.full(len(block), "USD", object))


def _match_foods(draft: Draft, block: Block, listed: list[str]) -> dict[str, str]:
    known = draft.names("commodities", "nutrition")
    options = worded(known) | {"(new)": "Add as a new commodity", NONE: "Leave out"}
    matched = {}
    for food in listed:
        said = set(map(key_of, tokens(food)))
        alike = [name for name in known if said - _SAME_FOOD <= set(map(key_of, tokens(name))) <= said]
        default = max(alike, key=len, default=NONE if known else "(new)")
        answer = draft.dialogue.choose("names", block.place, food, food, options, default, is_offered=True)
        if answer and answer != NONE:
            matched[food] = food if answer == "(new)" else answer
    if renamed := [f"{food} as {name}" for food, name in matched.items() if food != name]:
        draft.dialogue.note(block.source, f"Read {listing(renamed, 12)}.")
    if unmatched := [food for food in listed if food not in matched]:
        draft.dialogue.note(block.source, f"Left out, as they match no commodity: {listing(unmatched, 12)}.")
    return matched


def as_tables(draft: Draft, records: Records, listed: Block) -> list[Records]:
    """`listed` has every market, whichever rows were chosen."""
    block = records.block
    rows = records.rows.reindex(columns=list(dict.fromkeys([*records.rows, "commodity", "price_per_mt"])))
    is_priced = pd.to_numeric(rows["price_per_mt"], errors="coerce").gt(0).to_numpy()
    if not is_priced.all():
        draft.dialogue.note(block.source, f"Left out {count((~is_priced).sum(), 'row')} with no usable price.")
    is_average = records.text("supplier").astype(str).str.contains(_AVERAGE).to_numpy()
    offers = rows[is_priced & ~is_average]
    tables = by_month.as_tables(PRESETS["market prices"], records.holding(offers))
    if (averages := rows[is_priced & is_average].rename(columns={"commodity": "name"})).size:
        prompt = f"{listing(averages['supplier'].unique())} is no market. Should its prices count?"
        options = {NONE: "Leave them out", "list": "Yes, as the list prices"}
        default = NONE if len(offers) else None
        if draft.dialogue.choose("rows", block.place, "averages", prompt, options, default, is_offered=True) == "list":
            tables += by_month.as_tables(PRESETS["commodities"], records.implying("commodities", averages))
        else:
            draft.dialogue.note(block.source, f"Left out {listing(averages['supplier'].unique())}, which is no market.")
    if len(new := offers[~offers["commodity"].isin(draft.names("commodities")).to_numpy()]):
        tables.append(records.implying("commodities", new["commodity"].drop_duplicates().to_frame("name")))
    if not any(len(each.rows) for each in tables):
        return []
    return [_suppliers(draft, _with_markets_apart(listed, records.headers["supplier"])), *tables]


def _suppliers(draft: Draft, block: Block) -> Records:
    """A supplier that the scenario has keeps its own terms."""
    header = block.pinned["supplier"]
    names = pd.Series(block.texts(header)).astype(str)
    is_new = ~names.map(fold).isin(["", *map(fold, draft.names("suppliers"))])
    places = block.only((is_new & ~names.duplicated() & ~names.str.contains(_AVERAGE)).to_numpy())
    headers = {"name": header} | best_columns(replace(places, pinned={}), POSITION)
    records = convert_units(draft, places, headers, replace(PRESETS["suppliers"], keeps_notes=False))
    others = set(map(fold, draft.base.names(SITES[1:])))
    if taken := listing(name for name in places.distinct(header) if fold(name) in others):
        draft.dialogue.warn(block.source, f"Markets with the name of a hub or camp: {taken}.", "Rename one of each.")
    message = f"{count(len(places), 'market')} became local suppliers that sell only what they quote."
    draft.dialogue.note(block.source, message)
    return records.implying("suppliers", records.rows.assign(origin="local", offers_only="yes"))
