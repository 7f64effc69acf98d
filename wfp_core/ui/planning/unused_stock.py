"""The note on stock that the plan leaves unused, or lets expire."""

from functools import partial

from streamlit.delta_generator import DeltaGenerator

from wfp_core.analysis.extra_room import ExtraRoom, extra_room
from wfp_core.plan.model import Plan
from wfp_core.reports.stock_findings import unused_finding
from wfp_core.solver.result import Result
from wfp_core.ui.background.waiting import outcome_or_none
from wfp_core.ui.common.escaping import safe


def show(line: DeltaGenerator, part: Plan, room: ExtraRoom | None = None) -> None:
    if finding := unused_finding(part, room):
        line.info(safe(finding), icon=":material/warehouse:")


def add_saving(line: DeltaGenerator, result: Result, part: Plan) -> None:
    """What a store would save takes a second solve, so a page asks for it last."""
    if part.tonnage.unused or part.whole.tonnage.expired:
        work = partial(extra_room, result)
        show(line, part, outcome_or_none("extra room", ("extra room", result), work, lambda _: "Pricing more room"))
