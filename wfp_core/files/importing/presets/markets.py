"""Market prices as HDX, HAPI and FEWS NET export them: the markets become suppliers, and their prices offers."""

from dataclasses import replace

import numpy as np
import pandas as pd

from wfp_core.files.importing.block import Block, for_each_distinct
from wfp_core.files.importing.draft import Draft, Records
from wfp_core.files.importing.presets import by_month, fields
from wfp_core.files.importing.presets.fields import also
from wfp_core.files.importing.presets.preset import Preset
from wfp_core.files.importing.spelling.words import fold, key_of, tokens
from wfp_core.files.importing.steps.assigning_columns import best_columns
from wfp_core.files.importing.steps.converting_units import convert_units
from wfp_core.scenario.schema import Column, words
from wfp_core.scenario.tables import SITES, TABLES
from wfp_core.wording import count, listing

_OFFERS = TABLES["offers"]
MARKET = replace(_OFFERS["supplier"], label="Market", synonyms=words("market, market name, mkt name, marché"))
FOOD = also(_OFFERS["commodity"], "cm name")
PRICE = replace(_OFFERS["price_per_mt"], synonyms=words("price, value, mp price, prix"))
FIELDS = (MARKET, FOOD, PRICE, replace(fields.UNIT, required=True), fields.CURRENCY)
POSITION = TABLES["suppliers"].columns[1:3]
_FLAG = Column("flag", "", "", synonyms=words("priceflag, price flag"))
_DISTRICT = Column("district", "", "", synonyms=words("admin2, admin2 name, admin 2, admin1, adm1 name"))
_NEW = "Add as a new commodity"
_LEAVE_OUT = "Leave out"


def prepare(draft: Draft, block: Block, *, as_suppliers: bool = True) -> Block:
    dollars = [header for header in block.headers if key_of(header) in ("usdprice", "dollarprice")]
    found = best_columns(block, [*FIELDS, _FLAG, _DISTRICT], skip=dollars)
    if not {"supplier", "commodity"} <= found.keys():
        return block
    if (is_average := for_each_distinct(block.texts(found["supplier"]), fold) == "national average").any():
        draft.dialogue.note(block.source, "Left out the national average, which is no market.")
        block = block.only(~is_average)
    block = block.with_column("supplier", found["supplier"], _market_names(block, found))
    if as_suppliers:
        _add_suppliers(draft, block)
    if dollars:
        block = _in_one_currency(draft, block, dollars[0], found.get("price_per_mt"))
    if "flag" in found and (is_forecast := block.texts(found["flag"]) == "forecast").any():
        draft.dialogue.note(block.source, f"Left out {count(is_forecast.sum(), 'forecast')}.")
        block = block.only(~is_forecast)
    matched = _match_foods(draft, block, sorted(block.distinct(found["commodity"])))
    foods = for_each_distinct(block.texts(found["commodity"]), lambda food: matched.get(food, ""))
    return block.with_column("commodity", found["commodity"], foods).only(foods != "")


def _market_names(block: Block, found: dict[str, str]) -> np.ndarray:
    """Markets of one name in two districts are told apart."""
    names = pd.Series(block.texts(found["supplier"]))
    if "district" not in found:
        return names.to_numpy(object)
    districts = pd.Series(block.texts(found["district"]))
    return names.mask(districts.groupby(names).transform("nunique") > 1, names + " (" + districts + ")").to_numpy(
        object
    )


def _add_suppliers(draft: Draft, block: Block) -> None:
    """A supplier that the scenario has keeps its own terms."""
    header = block.pinned["supplier"]
    places = block.only(~pd.Series(block.texts(header)).duplicated().to_numpy() & (block.texts(header) != ""))
    headers = {"name": header} | best_columns(places, POSITION)
    preset = Preset("", "suppliers", (TABLES["suppliers"]["name"], *POSITION), keeps_notes=False)
    records = convert_units(draft, places, preset.fields, headers, preset)
    is_new = ~records.text("name").map(fold).isin(list(map(fold, draft.names("suppliers")))).to_numpy()
    is_taken = records.text("name").map(fold).isin(list(map(fold, draft.base.names(SITES[1:])))).to_numpy()
    if is_taken.any():
        draft.dialogue.warn(
            block.source,
            f"Markets with the name of a hub or camp: {listing(records.text('name')[is_taken])}.",
            "Rename one of each.",
        )
    draft.add(
        "suppliers", records.holding(records.rows[is_new].assign(origin="local", offers_only="yes"), implied=True)
    )
    draft.dialogue.note(
        block.source, f"{count(is_new.sum(), 'market')} became local suppliers that sell only what they quote."
    )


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
    matched = {}
    for food in listed:
        same = [name for name in known if sorted(tokens(name)) == sorted(tokens(food))]
        alike = same or [name for name in known if key_of(name) == key_of(fold(food).partition("(")[0])]
        default = alike[0] if alike else _LEAVE_OUT if known else _NEW
        answer = draft.dialogue.choose(
            "names", block.place, food, food, [*known, _NEW, _LEAVE_OUT], default, is_offered=True
        )
        if answer and answer != _LEAVE_OUT:
            matched[food] = food if answer == _NEW else answer
    if renamed := [f"{food} as {name}" for food, name in matched.items() if food != name]:
        draft.dialogue.note(block.source, f"Read {listing(renamed, 12)}.")
    if unmatched := [food for food in listed if food not in matched]:
        draft.dialogue.note(block.source, f"Left out, as they match no commodity: {listing(unmatched, 12)}.")
    return matched


def deliver(preset: Preset, draft: Draft, records: Records) -> None:
    rows = records.rows[pd.to_numeric(records.rows["price_per_mt"], errors="coerce").gt(0).to_numpy()]
    if len(rows) < len(records.rows):
        draft.dialogue.note(
            records.block.source, f"Left out {count(len(records.rows) - len(rows), 'row')} with no usable price."
        )
    by_month.deliver(preset, draft, records.holding(rows))
    new = rows[~rows["commodity"].isin(draft.names("commodities")).to_numpy()].drop_duplicates("commodity")
    if len(new):
        draft.add(
            "commodities", records.holding(new[["commodity"]].rename(columns={"commodity": "name"}), implied=True)
        )
