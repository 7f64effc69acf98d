"""A rule from a few choices, shown as its sentence before it is saved."""

from dataclasses import replace
from typing import Any

import streamlit as st

from wfp_core.analysis.rules.rule import Rule, free_name, in_words, rules_of, with_rule
from wfp_core.scenario.cells import scaled
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.tables import TABLES
from wfp_core.ui.common import refusals
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.common.number_fields import amount, number_field
from wfp_core.ui.state import session
from wfp_core.wording import month, sentence

# Some of a rule's cells, as (column, value).
Cells = tuple[tuple[str, str], ...]
NEW = Rule(origin="local")
_OPEN = "rule form"
_SIDES = {"At least": ("min",), "At most": ("max",), "Between": ("min", "max")}
_UNITS = {"share": "% of tonnes", "mt": "tonnes"}


def open_on(rule: Rule) -> None:
    st.session_state[_OPEN] = session.workspace().revision.id, rule


def is_open_on(rule: Rule) -> bool:
    return st.session_state.get(_OPEN) == (session.workspace().revision.id, rule)


def show(scenario: Scenario, row: int | None = None) -> None:
    """For that row of the rules table, or for a new rule."""
    rules = rules_of(scenario)
    old = NEW if row is None else rules[row]
    others = [rule for at, rule in enumerate(rules) if at != row]
    form = f"rule {session.workspace().revision.id} {hash(old)}"
    with st.container(horizontal=True):
        limits = _limits(old, form)
        foods = _choice("Of", _foods(scenario), old, form, 190)
        source = _choice("Bought", _sources(scenario), old, form, 260)
    with st.container(horizontal=True):
        when = _when(scenario, old, form)
        rule = Rule(**(limits or {}) | foods | source | when)
        usual = free_name(rule, (other.name for other in others))
        typed = st.text_input("Name", old.name, key=f"{form} name", placeholder=usual, width=260)
    rule = replace(rule, name=typed.strip() or usual)

    is_complete = limits is not None and not _is_refused(rule, others)
    if is_complete:
        st.markdown(f"**{safe(sentence(in_words(rule, scenario)))}.**")
    with st.container(horizontal=True):
        st.button(
            "Add the rule" if row is None else "Save the rule",
            key=f"{form} save",
            type="primary",
            disabled=not is_complete,
            on_click=_save,
            args=(scenario, rule, row),
        )
        if rules:
            st.button("Discard", key=f"{form} discard", on_click=_close)


def _limits(old: Rule, form: str) -> dict[str, Any] | None:
    """None until each figure is there."""
    held = tuple(side for side in ("min", "max") if getattr(old, side) is not None) or ("min",)
    sides = _SIDES[st.selectbox("Limit", list(_SIDES), list(_SIDES.values()).index(held), key=f"{form} at", width=130)]
    fields = st.container(horizontal=True, width="content")
    unit = st.selectbox(
        "Unit", list(_UNITS), int(not old.is_share), format_func=_UNITS.__getitem__, key=f"{form} unit", width=150
    )
    column = amount(high=100, unit="%") if unit == "share" else amount(unit="tonnes")
    figures: dict[str, Any] = {}
    for label, side, was in zip(("Amount", "And"), sides, (*held, ""), strict=False):
        stored = getattr(old, was, None)
        stored = scaled(stored, 100) if stored and old.is_share else stored
        with fields.container(width=110):
            figures[side] = number_field(label, stored, column, key=f"{form} {label}")
    if None in figures.values():
        return None
    return {side: scaled(figure, 0.01) if unit == "share" else figure for side, figure in figures.items()} | {
        "unit": unit
    }


def _foods(scenario: Scenario) -> dict[Cells, str]:
    groups = sorted(set(scenario.array("commodities", "group")) - {""})
    return (
        {(): "all foods"}
        | {(("food_group", group),): f"{group} (food group)" for group in groups}
        | {(("commodity", food),): food for food in scenario.array("commodities", "name")}
    )


def _sources(scenario: Scenario) -> dict[Cells, str]:
    """Cash is offered only where there are retail prices."""
    bought, cash = ("measure", "bought"), ("measure", "cash")
    origins = TABLES["suppliers"]["origin"].choices
    markets = dict.fromkeys(scenario.array("retail_prices", "camp"))
    sources: dict[Cells, str] = {(bought, ("origin", origin)): f"from {origin} suppliers" for origin in origins}
    sources |= {(cash,): "with cash"} if markets else {}
    sources |= {(bought, ("supplier", name)): f"from {name}" for name in scenario.array("suppliers", "name")}
    sources |= {(cash, ("camp", camp)): f"with cash in {camp}" for camp in markets}
    return sources | {(bought,): "from all suppliers together"}


def _choice(label: str, options: dict[Cells, str], old: Rule, form: str, width: int) -> dict[str, Any]:
    """It starts on what the old rule says. If the table says something that is not on offer, that is added."""
    columns = dict.fromkeys(column for cells in options for column, _ in cells)
    columns |= {"camp": None} if "measure" in columns else {"food_group": None}
    held = {(column, getattr(old, column)) for column in columns if getattr(old, column)}
    current = next((cells for cells in options if set(cells) == held), tuple(sorted(held)))
    options = {**options, current: options.get(current, "as in the table")}
    choices = list(options)
    key = f"{form} {label}"
    return dict(st.selectbox(label, choices, choices.index(current), options.__getitem__, key=key, width=width))


def _when(scenario: Scenario, old: Rule, form: str) -> dict[str, Any]:
    names = scenario["periods"]["name"].tolist()
    if len(names) < 2:
        return {}
    counted = {False: "over these months together", True: "in each of these months"}
    each = st.selectbox("Counted", list(counted), int(old.each_period), counted.__getitem__, f"{form} each", width=240)
    held = old.period or names[0], old.until or old.period or names[-1]
    ends = [
        st.selectbox(label, names, names.index(was), month, f"{form} {label}", width=170)
        for label, was in zip(("From", "To"), held, strict=True)
    ]
    first, last = sorted(ends, key=names.index)
    if (first, last) == (names[0], names[-1]):
        return {"each_period": each}
    return {"each_period": each, "period": first, "until": "" if last == first else last}


def _is_refused(rule: Rule, others: list[Rule]) -> bool:
    """If so, it says why."""
    if rule.min is not None and rule.max is not None and rule.min > rule.max:
        refusal = "The first amount is above the second. Enter the smaller one first."
    elif any(other.key == rule.key for other in others):
        refusal = f"Another rule is named “{rule.name}”. Enter another name."
    elif rule.is_share and rule.measure == "bought" and not (rule.supplier or rule.origin):
        refusal = "All suppliers together always sell 100%. Choose tonnes, or some of the suppliers."
    else:
        return False
    refusals.show(refusal)
    return True


def _close() -> None:
    """The next form starts afresh."""
    for key in [key for key in st.session_state if str(key).startswith("rule ")]:
        del st.session_state[key]


@session.saving
def _save(scenario: Scenario, rule: Rule, row: int | None) -> None:
    label = f"{'Added' if row is None else 'Changed'} the rule {rule.name}"
    session.workspace().save(with_rule(scenario, rule, row), label, scenario)
    _close()
