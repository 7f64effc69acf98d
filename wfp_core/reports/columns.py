"""How the columns of result tables are headed and rounded, on pages and in reports."""

from typing import NamedTuple

import pandas as pd

from wfp_core.plan.cost_parts import PART_LABELS
from wfp_core.plan.measures.tonnage import LABELS
from wfp_core.scenario.tables import GRAMS, PER_TONNE


class Shown(NamedTuple):
    heading: str
    decimals: int = 2
    is_share: bool = False


_COLUMNS = {
    "mt": Shown("Tonnes"),
    "grams": Shown(f"Ration ({GRAMS})", 1),
    "people": Shown("People", 0),
    "group": Shown("Food group"),
    "price_per_mt": Shown(f"Price ({PER_TONNE})"),
    "cost": Shown("Cost ({currency})", 0),
    **{part: Shown(f"{label} ({{currency}})", 0) for part, label in PART_LABELS.items()},
    "value": Shown("Value ({currency})", 0),
    "with_losses_mt": Shown("With losses (tonnes)"),
    "with_reserve_mt": Shown("With the closing reserve (tonnes)"),
    "with_losses_and_reserve_mt": Shown("With losses and the closing reserve (tonnes)"),
    "in_kind_mt": Shown(f"{LABELS['handed_out']} (tonnes)"),
    "cash_mt": Shown(f"{LABELS['by_cash']} (tonnes)"),
    "transfer_per_person": Shown("Transfer per person ({currency})"),
    "flip_price_per_mt": Shown(f"Cash is cheaper below ({PER_TONNE})"),
    "packs": Shown("Packs", 0),
    "pack_kg": Shown("Pack (kg)", 1),
    "trucks": Shown("Trucks", 0),
    "kg_per_person": Shown("Per person (kg)", 3),
    "kg_per_household": Shown("Per household (kg)"),
    "kcal": Shown("kcal a day", 0),
    "energy": Shown("Share of energy need", 1, True),
    "people_short": Shown("People with less", 0),
    "person_days_lost": Shown("Person-days of food lost", 0),
    "funding": Shown("Funding ({currency})", 0),
    "first": Shown("First period"),
    "last": Shown("Last period"),
    "granted": Shown("Amount ({currency})", 0),
    "unspent": Shown("Unspent ({currency})", 0),
    "saving": Shown("Saving ({currency})", 0),
    "more_people_fed": Shown("Food gained, in people fed", 0),
    "spent": Shown("Spent ({currency})", 0),
    "lapses": Shown("Of which lapses ({currency})", 0),
    "spent_so_far": Shown("Spent so far ({currency})", 0),
    "funding_so_far": Shown("Funding so far ({currency})", 0),
    "storage_mt": Shown("Room (tonnes)", 1),
    "stock_mt": Shown("Stock (tonnes)"),
    "target_mt": Shown("Target (tonnes)"),
    "reserve_mt": Shown("In store (tonnes)"),
    "gap_mt": Shown("Missing (tonnes)"),
    "target_days": Shown("Target (days)", 1),
    "cover_days": Shown("Days of cover", 1),
    **{f"{name}_mt": Shown(f"{label} (tonnes)") for name, label in LABELS.items()},
    "share_of_food": Shown("Share of the food eaten", 1, True),
    "available_so_far": Shown("Available so far ({currency})", 0),
    "cost_per_person_day": Shown("Per person per day ({currency})", 3),
    "capacity_mt": Shown("Capacity (tonnes)", 1),
    "use": Shown("Capacity used", 1, True),
    "minimum": Shown("Daily minimum"),
    "maximum": Shown("Daily maximum"),
    "supplied": Shown("In the ration"),
    "coverage": Shown("Share of minimum", 1, True),
    "target": Shown("Planned at", 1, True),
    "rules_set_aside": Shown("Rules that cannot be kept"),
    "reserve_lost_mt": Shown("Reserve lost (tonnes)"),
    "table": Shown("Kind"),
    "saving_per_mt": Shown("Saving per extra tonne ({currency})"),
    "saving_per_unit": Shown("Saving per unit loosened ({currency})"),
    "saving_per_percent": Shown("Saving per 1% loosened ({currency})", 0),
    "reserve_per_mt": Shown("Fall in reserve gap per extra tonne (tonnes)"),
    "reserve_per_percent": Shown("Fall in reserve gap per 1% loosened (tonnes)"),
    "entry_price_per_mt": Shown(f"Enters below ({PER_TONNE})"),
    "cut_per_mt": Shown(f"Cut needed ({PER_TONNE})"),
    "marginal_per_person_day": Shown("One more person, per day ({currency})", 3),
    "budget": Shown("Budget ({currency})", 0),
    "share": Shown("Share of a full ration", 1, True),
    "people_cut_off": Shown("People cut off", 0),
    "ration_lost": Shown("Share of all food lost", 1, True),
    "mean_coverage": Shown("Mean nutrient coverage", 1, True),
    "extra_cost": Shown("Extra cost ({currency})", 0),
    "share_counted": Shown("Share", 1, True),
    "rank": Shown("Rank", 0),
    "before_mt": Shown("Before (tonnes)"),
    "after_mt": Shown("After (tonnes)"),
    "change_mt": Shown("Change (tonnes)"),
    "basket_coverage": Shown("In use, share of minimum", 1, True),
    "plan_coverage": Shown("Planned, share of minimum", 1, True),
    "basket_shortfall": Shown("In use, shortfall"),
}


def shown(column: str, currency: str) -> Shown:
    style = _COLUMNS.get(column, Shown(column.replace("_", " ").capitalize()))
    return style._replace(heading=style.heading.format(currency=currency))


def number_format(column: str) -> str:
    """For a workbook."""
    style = shown(column, "")
    return "#,##0" + ("." + "0" * style.decimals if style.decimals else "") + "%" * style.is_share


def as_measure(table: pd.DataFrame, measure: str) -> pd.DataFrame:
    """With its `mt` headed as one of the named measures."""
    return table.rename(columns={"mt": f"{measure}_mt"})


def with_headings(table: pd.DataFrame, currency: str) -> pd.DataFrame:
    return table.rename(columns=lambda column: shown(column, currency).heading)
