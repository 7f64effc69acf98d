"""The result for the open scenario, solved in the background."""

import math
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from wfp_core.analysis.diagnosis import Diagnosis, diagnose
from wfp_core.plan.model import Plan
from wfp_core.reports import summary
from wfp_core.reports.cautions import ration_cautions
from wfp_core.reports.nourishment import shortfalls
from wfp_core.scenario.checks import validate
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.problems import errors
from wfp_core.solver.control import Watch
from wfp_core.solver.result import Result
from wfp_core.solver.run import Options, find_plan
from wfp_core.solver.warm_start import WarmStart
from wfp_core.ui.background.waiting import outcome_of
from wfp_core.ui.common import widgets
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.frame import sidebar
from wfp_core.ui.state import session
from wfp_core.wording import count, money, percent

SLOW_ARC_VARIABLES = 100_000
# A program with fewer rows is solved afresh, so that of several equally cheap plans it always shows the same one.
WORTH_A_WARM_START = 500


def options() -> Options:
    return Options(st.session_state.get("formulation") or "auto", st.session_state.get("goal") or "least-cost")


def may_start(scenario: Scenario, chosen: Options) -> bool:
    """Whether to go ahead. A very large arc program waits for the user's word, once for each scenario."""
    variables = scenario.size("routes") * scenario.size("commodities") * max(scenario.size("periods"), 1)
    agreed = st.session_state.setdefault("slow", set())
    if chosen.formulation != "arc" or variables < SLOW_ARC_VARIABLES or session.workspace().revision.id in agreed:
        return True
    st.warning(
        f"This formulation would have about {variables:,} variables here. It may take minutes and a lot of memory. "
        "Automatic finds a plan of the same cost much sooner.",
        icon=":material/hourglass_top:",
    )
    st.button("Solve it anyway", on_click=agreed.add, args=(session.workspace().revision.id,))
    return False


def warm_start() -> WarmStart | None:
    """What the last plan shown in this tab left behind."""
    return st.session_state.get("warm_start")


def result_of(scenario: Scenario, chosen: Options, slot: str = "plan") -> Result:
    def describe(watch: Watch) -> str:
        progress = watch.progress
        currency = scenario.settings.currency
        if math.isfinite(progress.cost):
            cost = money(progress.cost, currency)
            bound = money(progress.bound, currency)
            return f"Best cost so far {cost}; no plan can cost under {bound}; gap {percent(progress.gap)}"
        return f"Solving: no plan can cost under {money(progress.bound, currency)}" if progress.bound else "Solving"

    # The Model page sets the formulations' times side by side, so neither gets a head start.
    start = None if slot in ("arc", "path") else warm_start()
    work = partial(find_plan, scenario, chosen, start=start)
    result = outcome_of(slot, ("plan", scenario, chosen), work, describe)
    if slot == "plan" and result.plan:
        st.session_state["warm_start"] = result._start if result.constraints >= WORTH_A_WARM_START else None
    return result


def require_valid() -> Scenario:
    """The open scenario. If it has errors, list them and end the page."""
    scenario = session.scenario()
    if found := errors(validate(scenario)):
        widgets.lead(f"There is no plan yet: the tables have {count(len(found), 'error')}.")
        widgets.problems(found)
        st.page_link("pages/tables.py", label="Mend them in the tables", icon=":material/edit:")
        st.stop()
    return scenario


def diagnosis_of(result: Result) -> Diagnosis:
    return outcome_of("diagnosis", ("diagnosis", result), lambda _: diagnose(result), lambda _: "Looking for the cause")


def show_status(scenario: Scenario) -> None:
    """The plan in one line. The previous line is cleared first, so that a stale plan is never on show."""
    line = st.empty()
    if not may_start(scenario, options()):
        return
    result = result_of(scenario, options())
    if result.plan is None:
        line.error(safe(f"No plan. {diagnosis_of(result).causes[0]} See the overview."), icon=":material/block:")
    elif result.plan.is_full and (cautions := ration_cautions(result.plan)):
        line.warning(safe(f"{summary.headline(result.plan)} {cautions[0]}"), icon=":material/no_meals:")
    elif result.plan.is_full:
        line.success(safe(summary.headline(result.plan)), icon=":material/check_circle:")
    else:
        show_shortfall(result, line)


def show_shortfall(result: Result, where: DeltaGenerator | None = None, name: str = "") -> None:
    if lines := shortfalls(result):
        text = " ".join(lines)
        (where or st).warning(safe(f"{name}: {text}" if name else text), icon=":material/warning:")


def show_cautions(plan: Plan) -> None:
    if cautions := ration_cautions(plan):
        st.warning(widgets.bullets(cautions), icon=":material/no_meals:")


def show_no_plan(result: Result, *, may_mend: bool = True) -> None:
    diagnosis = diagnosis_of(result)
    widgets.lead(f"There is no plan. {diagnosis.causes[0]}")
    if diagnosis.causes[1:]:
        st.markdown(widgets.bullets(diagnosis.causes[1:]))
    if diagnosis.mended is None:
        st.page_link("pages/tables.py", label="Go to the tables", icon=":material/edit:")
        return
    mend, cover = st.columns(2, border=True)
    mend.markdown("**The smallest mend**")
    mend.markdown(widgets.bullets(diagnosis.mends))
    if may_mend:
        arguments = (diagnosis.mended, "Applied the mend")
        save = session.saving(session.workspace().save)
        mend.button(
            "Apply the mend", type="primary", on_click=save, args=arguments, help="You can undo it in the tables."
        )
    if result.goal == "least-cost":
        cover.markdown("**Or make the best of it**")
        cover.markdown("Leave the tables as they are, and give each camp as much of the ration as it can get.")
        cover.button("Plan for fair shares", on_click=sidebar.set_goal, args=("fair-shares",))


def current_result() -> Result:
    """The open scenario's result. If it cannot be solved yet, say why and end the page."""
    scenario = require_valid()
    with st.container():
        if not may_start(scenario, options()):
            st.stop()
        return result_of(scenario, options())


def require_plan() -> tuple[Result, Plan]:
    """The open scenario's plan, with a warning if it is under 100%. If there is none, say why and end the page."""
    result = current_result()
    if result.plan is None:
        show_no_plan(result)
        st.stop()
    if result.status == "feasible":
        st.info(safe(summary.assurance(result)), icon=":material/timer:")
    show_shortfall(result)
    return result, result.plan
