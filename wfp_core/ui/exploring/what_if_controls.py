"""The What if page's controls. Each takes a scenario and returns it changed, with words for the change."""

from typing import Any

import pandas as pd
import streamlit as st

from wfp_core import analysis
from wfp_core.analysis.what_if import can_protect_energy, with_goal
from wfp_core.plan.model import Plan
from wfp_core.reports.goals import GOAL_HELP, GOAL_TITLES, goal_titles
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.paths import route_ends
from wfp_core.scenario.tables import GRAMS, Goal
from wfp_core.ui.common import refusals
from wfp_core.ui.common.number_fields import amount, number_field
from wfp_core.ui.state import session
from wfp_core.wording import listing, money, month, months, route

Change = tuple[Scenario, list[str]]
PREFIX = "what if"
ENERGY_FIRST = "energy, protein and fat first"
_GRAMS = amount(high=5000, unit="g")


def _key(name: str) -> str:
    """The choices last while the user looks at other pages, until they clear them or open another scenario."""
    return f"{PREFIX} {name} {session.workspace().revision.id} {st.session_state.get(PREFIX, 0)}"


def _clear() -> None:
    st.session_state[PREFIX] = st.session_state.get(PREFIX, 0) + 1


def offer_to_keep(changed: Scenario, *, is_changed: bool) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Keep as a new scenario",
            icon=":material/save:",
            help="With the goal that it is shown under. The open scenario stays as it is.",
            disabled=not is_changed or refusals.any_shown(),
            on_click=session.keep,
            args=(changed,),
        )
        st.button("Clear the changes", icon=":material/restart_alt:", on_click=_clear)
        if refusals.any_shown():
            st.markdown(":red[A figure in one of the tabs above is not used. Mend it or empty its field.]")


def _some(label: str, options: list[Any], placeholder: str, name: str = "") -> list[Any]:
    def shown(option: Any) -> str:
        return route(*option) if isinstance(option, tuple) else str(option)

    return st.multiselect(
        label, options, format_func=shown, placeholder=placeholder, key=_key(name or label), persist_state="session"
    )


def _percent(label: str) -> float:
    column = amount(-100, 10_000, "%")
    change = number_field(
        f"{label} (% change)", None, column, key=_key(label), placeholder="0", persist_state="session"
    )
    return change or 0.0


def _routes(scenario: Scenario) -> list[tuple[str, str]]:
    return route_ends(scenario["routes"].query("open"))


def chosen_periods(scenario: Scenario) -> list[str] | None:
    """None for all."""
    if not scenario.has_periods:
        return None
    return (
        st.multiselect(
            "Closures, prices, transport and caseloads change in",
            scenario["periods"]["name"].tolist(),
            format_func=month,
            placeholder="Every month",
            key=_key("periods"),
            persist_state="session",
            help="A ban, a basket, a budget or a goal holds for the whole plan.",
        )
        or None
    )


def _when(scenario: Scenario, periods: list[str] | None) -> str:
    return f" in {months(periods, scenario['periods']['name'].tolist())}" if periods else ""


def closures(scenario: Scenario, periods: list[str] | None) -> Change:
    with st.grid(3, min_column_width=230):
        depots = pd.concat([scenario[table].query("open")["name"] for table in ("suppliers", "hubs")]).tolist()
        sites = _some("Close suppliers or hubs", depots, "None")
        routes = _some("Close routes", _routes(scenario), "None")
        foods = _some("Ban foods", scenario["commodities"]["name"].tolist(), "None")
    closed = [*sites, *(route(*ends) for ends in routes)]
    words = []
    if closed:
        scenario = analysis.close(scenario, sites, routes, periods)
        words.append(f"{listing(closed, 3)} closed{_when(scenario, periods)}")
    if foods:
        scenario = analysis.ban(scenario, foods)
        words.append(f"no {listing(foods, 3, 'or')}")
    return scenario, words


def scaling(scenario: Scenario, periods: list[str] | None) -> Change:
    words = []
    prices, transport, caseloads = st.columns(3)
    with prices:
        change = _percent("Food prices")
        foods = _some("Of these foods", scenario["commodities"]["name"].tolist(), "All")
        suppliers = _some("At these suppliers", scenario["suppliers"]["name"].tolist(), "All")
        if change:
            scenario = analysis.scale_prices(scenario, 1 + change / 100, foods or None, suppliers or None, periods)
            words.append(_scaled("prices", change, some=bool(foods or suppliers)))
    with transport:
        change = _percent("Transport costs")
        routes = _some("On these routes", _routes(session.scenario()), "All")
        if change:
            try:
                scenario = analysis.scale_transport(scenario, 1 + change / 100, routes or None, periods)
                words.append(_scaled("transport", change, some=bool(routes)))
            except ValueError as error:
                refusals.show(f"This change is not used. {error}")
    with caseloads:
        change = _percent("Caseloads")
        camps = _some("In these camps", scenario["camps"]["name"].tolist(), "All")
        if change:
            scenario = analysis.scale_people(scenario, 1 + change / 100, camps or None, periods)
            words.append(_scaled("caseloads", change, some=bool(camps)))
    return scenario, [change + _when(scenario, periods) for change in words]


def _scaled(what: str, percent: float, some: bool) -> str:
    return f"some {what} {percent:+g}%" if some else f"{what} {percent:+g}%"


def budget_change(scenario: Scenario, key: str) -> Change:
    """The field starts at the scenario's own budget."""
    own = scenario.settings.budget
    currency = scenario.settings.currency
    key = f"{key} {own}"
    column = amount(unit=currency)
    with st.container(width=240):
        budget = number_field(
            f"Budget ({currency})", own, column, key=key, placeholder="No limit", persist_state="session"
        )
    is_mistyped = budget is None and st.session_state[key].strip()  # a slip of the keys is not "no limit"
    if budget == own or is_mistyped:
        return scenario, []
    words = "no budget" if budget is None else f"a budget of {money(budget, currency)}"
    return scenario.with_settings(budget=budget), [words]


def goal_change(scenario: Scenario, goal: Goal) -> Change:
    return with_goal(scenario, goal), [] if goal == scenario.settings.goal else [goal_titles(scenario)[goal].lower()]


def _goal_key(scenario: Scenario) -> str:
    return _key(f"goal {scenario.settings.goal}")


def try_fair_shares(scenario: Scenario) -> None:
    st.session_state[_goal_key(scenario)] = "fair-shares"


def budget_and_goal(scenario: Scenario) -> Change:
    key = _goal_key(scenario)
    st.session_state.setdefault(key, scenario.settings.goal)
    with st.container(horizontal=True, gap="large"):
        scenario, words = budget_change(scenario, _key("budget"))
        with st.container():
            goal = st.radio(
                "Plan for",
                list(GOAL_TITLES),
                format_func=goal_titles(scenario).__getitem__,
                horizontal=True,
                key=key,
                persist_state="session",
                help=GOAL_HELP,
            )
            scenario, aimed = goal_change(scenario, goal)
            may_protect = goal != "least-cost" and can_protect_energy(scenario)
            if may_protect and st.checkbox(f"Put {ENERGY_FIRST}", key=_key("energy first"), persist_state="session"):
                return analysis.protect_energy(scenario), [*words, *aimed, ENERGY_FIRST]
    return scenario, [*words, *aimed]


def basket(scenario: Scenario, plan: Plan | None) -> dict[str, float]:
    """The grams at which to hold the ration; empty to leave it free."""
    options = ["Let it change", "Hold it at the basket now in use"]
    if plan:
        options.append("Hold it at the plan's")
    choice = st.radio("The ration", options, horizontal=True, key=_key("ration"), persist_state="session")
    if choice != options[1]:
        return dict(plan.ration[["commodity", "grams"]].to_numpy()) if plan and choice == options[2] else {}
    st.caption(f"Enter the basket in {GRAMS}.")
    with st.grid(6, min_column_width=140):
        grams = {}
        for food in scenario["commodities"]["name"]:
            with st.container():
                grams[food] = number_field(food, None, _GRAMS, key=_key(f"grams {food}"), persist_state="session")
    return {food: each for food, each in grams.items() if each}
