"""The result for the open scenario, solved in the background."""

from collections.abc import Callable, Hashable, Mapping
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from wfp_core.analysis.diagnosis import Diagnosis, explain
from wfp_core.analysis.diagnosis.causes.money import fixed_cost_causes
from wfp_core.analysis.idle_food import hungry_people
from wfp_core.analysis.rules.rule import minimums_in_tonnes
from wfp_core.analysis.what_if import with_goal
from wfp_core.plan.model import Plan
from wfp_core.reports import summary
from wfp_core.reports.cautions import ration_cautions
from wfp_core.reports.nourishment import shortfalls
from wfp_core.reports.rule_findings import binding_minimums_finding
from wfp_core.scenario.checks import validate
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.problems import errors
from wfp_core.scenario.tables import Goal
from wfp_core.solver.compiling import fastest_equivalent
from wfp_core.solver.control import Watch
from wfp_core.solver.result import Result
from wfp_core.solver.run import Options, find_plan
from wfp_core.solver.warm_start import WarmStart
from wfp_core.ui.background import idle_food, remedies
from wfp_core.ui.background.progress import progress_line, watch_for
from wfp_core.ui.background.waiting import outcome_if_ready, outcome_of, outcome_or_none, outcome_so_far
from wfp_core.ui.common import widgets
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.common.labels import labelled
from wfp_core.ui.state import session
from wfp_core.wording import count

SLOW_ARC_VARIABLES = 100_000


def options() -> Options:
    return Options(st.session_state.get("formulation") or "auto", st.session_state.get("goal") or "least-cost")


def _arc_variables(scenario: Scenario) -> int:
    return scenario.size("routes") * scenario.size("commodities") * max(scenario.size("periods"), 1)


def options_for(scenario: Scenario, goal: Goal) -> Options:
    """For a plan beside the open one: the tab's formulation, unless that would need the user's word."""
    chosen = options().formulation
    is_large = _arc_variables(scenario) >= SLOW_ARC_VARIABLES
    return Options(fastest_equivalent(scenario, chosen) if is_large else chosen, goal)


def may_start(scenario: Scenario, chosen: Options) -> bool:
    """Whether to go ahead. A very large arc program waits for the user's word, once for each scenario."""
    variables = _arc_variables(scenario)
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


def _plan_job(
    scenario: Scenario, chosen: Options, start: WarmStart | None
) -> tuple[Hashable, Callable[[Watch], Result]]:
    """One key for these tables and options, so that every page gets one result. Its scenario has the chosen goal."""
    scenario = with_goal(scenario, chosen.goal)
    return ("plan", scenario, chosen), lambda watch: find_plan(
        scenario, chosen, watch_for(chosen.goal, watch), start=start
    )


def result_of(scenario: Scenario, chosen: Options, slot: str = "plan") -> Result:
    def describe(watch: Watch) -> str:
        return progress_line(watch.progress, scenario.settings.currency)

    # The Model page sets the formulations' times side by side, so neither gets a head start.
    start = None if slot in ("arc", "path") else warm_start()
    result = outcome_of(slot, *_plan_job(scenario, chosen, start), describe)
    if slot == "plan" and result.plan:
        st.session_state["warm_start"] = result.start
    return result


def require_valid() -> Scenario:
    """The open scenario. If it has errors, list them and end the page."""
    scenario = session.scenario()
    if found := errors(validate(scenario)):
        widgets.lead(f"There is no plan yet: the tables have {count(len(found), 'error')}.")
        widgets.problems(list(map(labelled, found)))
        st.page_link("pages/tables.py", label="Mend them in the tables", icon=":material/edit:")
        st.stop()
    return scenario


def diagnosis_of(result: Result, slot: str = "diagnosis", doing: str = "Looking for the cause") -> Diagnosis:
    """It has no causes if the user cancels the search, and the page then goes on."""
    found = outcome_or_none(slot, ("diagnosis", result), partial(explain, result), lambda _: doing)
    return found or Diagnosis((), (), None)


def show_status(scenario: Scenario) -> None:
    """The plan in one line. The previous line is cleared first, so that a stale plan is never on show."""
    line = st.empty()
    if not may_start(scenario, options()):
        return
    result = result_of(scenario, options())
    if result.plan is None:
        causes = diagnosis_of(result, doing="There is no plan. Looking for the cause").causes
        line.error(safe(" ".join(["No plan.", *causes[:1], "See the overview."])), icon=":material/block:")
    elif result.plan.meets_targets and (cautions := ration_cautions(result.plan)):
        line.warning(safe(f"{summary.headline(result.plan)} {cautions[0]}"), icon=":material/no_meals:")
    elif result.plan.meets_targets:
        line.success(safe(summary.headline(result.plan)), icon=":material/check_circle:")
    else:
        show_shortfall(result, line)


def show_shortfall(result: Result, where: DeltaGenerator | None = None, name: str = "") -> None:
    if lines := shortfalls(result):
        text = " ".join(lines)
        (where or st).warning(safe(f"{name}: {text}" if name else text), icon=":material/warning:")


def _fair_job(result: Result) -> tuple[Hashable, Callable[[Watch], Result]]:
    return _plan_job(result.scenario, options_for(result.scenario, "fair-shares"), warm_start())


def fair_result_so_far(result: Result) -> Result | None:
    """What `show_idle_food` has found under fair shares, if it has looked and finished."""
    return outcome_so_far("fair shares", *_fair_job(result)) if hungry_people(result) else None


def show_idle_food(result: Result, try_fair_shares: Callable[[], None] | None = None) -> None:
    """Where best coverage leaves people hungry, fair shares is planned too, while the page goes on."""
    if result.plan and hungry_people(result):
        doing = "Checking whether fair shares would feed people better"
        fair = partial(outcome_if_ready, "fair shares", *_fair_job(result), doing)
        idle_food.show(result, result.plan, fair, try_fair_shares)


def show_cautions(plan: Plan) -> None:
    if cautions := ration_cautions(plan):
        st.warning(widgets.bullets(cautions), icon=":material/no_meals:")


def _show_sharing(result: Result, where: DeltaGenerator, try_fair_shares: Callable[[], None] | None) -> None:
    """Fair shares is not offered where it is known to have no plan. Only fixed costs and rules can leave it none."""
    if result.status != "infeasible" or fixed_cost_causes(result.scenario):
        return
    if minimums := minimums_in_tonnes(result.scenario):
        doing = "Checking whether fair shares has a plan"
        fair = result if result.goal == "fair-shares" else outcome_if_ready("fair shares", *_fair_job(result), doing)
        if fair and fair.status == "infeasible":
            with where.container(border=True):
                st.markdown("**A smaller ration does not help**")
                st.markdown(safe(binding_minimums_finding(minimums)))
            return
    if result.goal == "least-cost":
        with where.container(border=True):
            st.markdown("**Make the best of it**")
            st.markdown("Leave the tables as they are, and give each camp as much of the ration as it can get.")
            remedies.offer_fair_shares(result.scenario, try_fair_shares)


def show_no_plan(result: Result, try_fair_shares: Callable[[], None] | None = None) -> None:
    """Says so at once and offers fair shares; the causes and the mend follow when they are found."""
    lead = st.empty()
    with lead:
        widgets.lead("There is no plan.")
    causes = st.container()
    with st.grid(2, min_column_width=320):
        sharing = st.empty()
        mending = st.empty()
    with st.container():
        _show_sharing(result, sharing, try_fair_shares)
    with causes:
        diagnosis = diagnosis_of(result)
        if diagnosis.causes[1:]:
            st.markdown(widgets.bullets(diagnosis.causes[1:]))
    with lead:
        widgets.lead(" ".join(["There is no plan.", *diagnosis.causes[:1]]))
    if diagnosis.mended:
        with mending.container(border=True):
            st.markdown("**A mend**")
            st.markdown(widgets.bullets(diagnosis.mends))
            remedies.offer_mend(diagnosis.mended)
    else:
        st.page_link("pages/tables.py", label="Go to the tables", icon=":material/edit:")


def show_causes(results: Mapping[str, Result]) -> None:
    """For results with no plan, by name. All are named before the first cause is looked for."""
    lines = {name: st.empty() for name in results}
    for name, line in lines.items():
        line.error(safe(f"“{name}” has no plan."), icon=":material/block:")
    for place, (name, line) in enumerate(lines.items()):
        causes = diagnosis_of(results[name], f"diagnosis {place}").causes
        line.error(safe(" ".join([f"“{name}” has no plan.", *causes])), icon=":material/block:")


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
    with st.container():
        show_idle_food(result)
    return result, result.plan
