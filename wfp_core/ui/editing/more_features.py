"""Ways to take a scenario beyond one period and one ration. Until asked, their tables stay out of sight."""

from datetime import date

import streamlit as st

from wfp_core.scenario.calendar import calendar_months, plan_by_month
from wfp_core.scenario.features import features_in_use
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.reserves import USUAL_RESERVE_DAYS, hubs_have_a_store, with_usual_reserve
from wfp_core.scenario.schema import Feature, version_of
from wfp_core.scenario.tables import MOST_PERIODS
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.common.number_fields import amount, number_field
from wfp_core.ui.state import session
from wfp_core.wording import count, money, month

_POPOVER = "extending"
_OFFERS: dict[Feature, tuple[str, str, str]] = {
    "stock": ("Enter stock on hand", "stocks", "Food that is already in a hub or camp, and paid for."),
    "rations": ("Add other rations", "ration_limits", "For young children, mothers or school meals."),
    "cash": ("Add cash or vouchers", "retail_prices", "Enter the market prices at the camps."),
    "losses": ("Allow for losses", "commodities", "The part of each food that is lost to spillage, pests or milling."),
    "use_by": ("Give stock use-by dates", "stocks", "The oldest is then eaten first, and none after its date."),
    "offer_leads": ("Give a food its own lead time", "offers", "Where it differs from its supplier's."),
}
_ONLY_BY_MONTH: tuple[Feature, ...] = ("use_by", "offer_leads")


def features() -> frozenset[Feature]:
    return frozenset(features_in_use(session.scenario(), _asked_for()))


def _asked_for() -> set[Feature]:
    return st.session_state.setdefault(f"features {session.workspace().revision.id}", set())


def show() -> None:
    scenario = session.scenario()
    in_use = features()
    offers = {feature: offer for feature, offer in _OFFERS.items() if feature not in in_use}
    if "stock" in offers and scenario.has("stocks"):
        del offers["stock"]
    for feature in () if scenario.has_periods else _ONLY_BY_MONTH:
        offers.pop(feature, None)
    if scenario.has_periods and not offers:
        return
    label = "Rations, cash, losses" if scenario.has_periods else "Months, stock, rations, cash"
    with st.popover(label, icon=":material/calendar_month:", on_change="rerun", key=_POPOVER):
        if not scenario.has_periods:
            _months(scenario)
            st.divider()
        for feature, (action, table, tip) in offers.items():
            st.button(action, help=tip, on_click=_reveal, args=(feature, table))


def _months(scenario: Scenario) -> None:
    if scenario.has("paths"):
        st.caption("Planning by month needs route costs. Door-to-door paths are for one period only.")
        return
    settings = scenario.settings
    today = date.today()
    starts = calendar_months(today.replace(year=today.year - 1, day=1), 49)["name"].tolist()
    with st.container(horizontal=True):
        start = st.selectbox("First month", starts, 13, month, width=180)
        with st.container(width=140):
            months = int(number_field("Months", 12, amount(1, MOST_PERIODS, is_whole=True)) or 0)
    scale = not 28 <= settings.days <= 31 and st.checkbox(
        f"Scale capacities from {count(settings.days, 'day')} to a month", True
    )
    notes = ["Each capacity will hold for every month."]
    if settings.budget is not None:
        notes.append(f"The budget of {money(settings.budget, settings.currency)} will be for all the months together.")
    if with_usual_reserve(scenario) is not scenario:
        notes.append(f"The hubs will keep a reserve of {USUAL_RESERVE_DAYS} days, which you can change on Pipeline.")
        if not hubs_have_a_store(scenario):
            notes.append("No hub has a store yet, so enter their room there too.")
    st.caption(safe(" ".join(notes)))
    st.button(
        "Plan by month", type="primary", disabled=not months, on_click=_plan_by_month, args=(start, months, scale)
    )


@session.saving
def _plan_by_month(start: str, months: int, scale: bool) -> None:
    space = session.workspace()
    monthly = plan_by_month(space.scenario, start, months, scale_capacities=scale)
    space.save(with_usual_reserve(monthly), "Planned by month")
    st.session_state.update({_POPOVER: False, "open table": "caseloads"})


@session.saving
def _reveal(feature: Feature, table: str) -> None:
    space = session.workspace()
    space.save(space.scenario.in_format(version_of(feature)), _OFFERS[feature][0])
    _asked_for().add(feature)
    st.session_state.update({_POPOVER: False, "open table": table})
