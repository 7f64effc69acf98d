"""The questions that follow a plan. The names below are public; see docs/python.md."""

from wfp_core.analysis.cash import flip_prices, food_alone, transfers
from wfp_core.analysis.comparison import Comparison, compare
from wfp_core.analysis.diagnosis import Diagnosis, diagnose
from wfp_core.analysis.dispatch import Dispatch, dispatch_lists
from wfp_core.analysis.funding import funding_curve
from wfp_core.analysis.marginals.camps import camp_costs
from wfp_core.analysis.marginals.capacities import bottlenecks
from wfp_core.analysis.marginals.entry import entry_prices
from wfp_core.analysis.marginals.requirements import limit_costs
from wfp_core.analysis.pipeline_report import pipeline
from wfp_core.analysis.placed_ahead import prepositioning
from wfp_core.analysis.rolling import roll_forward
from wfp_core.analysis.shortages import shortages
from wfp_core.analysis.stress import stress_test
from wfp_core.analysis.what_if import (
    ban,
    basket_nutrition,
    close,
    hold_ration,
    protect_energy,
    scale_people,
    scale_prices,
    scale_transport,
)
from wfp_core.scenario.calendar import plan_by_month

__all__ = [
    "Comparison",
    "Diagnosis",
    "Dispatch",
    "ban",
    "basket_nutrition",
    "bottlenecks",
    "camp_costs",
    "close",
    "compare",
    "diagnose",
    "dispatch_lists",
    "entry_prices",
    "flip_prices",
    "food_alone",
    "funding_curve",
    "hold_ration",
    "limit_costs",
    "pipeline",
    "plan_by_month",
    "prepositioning",
    "protect_energy",
    "roll_forward",
    "scale_people",
    "scale_prices",
    "scale_transport",
    "shortages",
    "stress_test",
    "transfers",
]
