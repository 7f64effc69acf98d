"""Add sites from a typed list, showing where the gazetteer puts each."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field, replace

import pandas as pd
import streamlit as st

from wfp_core.files import countries, places
from wfp_core.scenario.placing import with_sites
from wfp_core.scenario.tables import TABLES
from wfp_core.ui.common import refusals
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.common.number_fields import UnusableNumber, read_number
from wfp_core.ui.starting.country_choice import country
from wfp_core.ui.state import saved_fields, session
from wfp_core.wording import count, listing, people

_NOWHERE = "Not listed: I will place it on the map"
_PEOPLE = replace(TABLES["camps"]["people"], is_whole=True)


class _UnusableLine(ValueError):
    """The message says how to mend it."""


@dataclass
class SiteList:
    """The sites that a box would add, and the lines that it would keep."""

    table: str
    sites: dict[str, dict[str, float]] = field(default_factory=dict)
    refused: list[str] = field(default_factory=list)

    def add(self) -> None:
        space = session.workspace()
        held = set(space.scenario.names())  # a double click adds nothing twice
        if rows := [{"name": name, **cells} for name, cells in self.sites.items() if name not in held]:
            space.save(with_sites(space.scenario, self.table, pd.DataFrame(rows)), f"Added {self.table}")
            saved_fields.keeping(f"new {self.table}")(space, "\n".join(self.refused))


def show(table: str, label: str, example: str, taken: Collection[str] = ()) -> SiteList:
    """`taken` are the names in other lists on the page. The library keeps the text until its sites are added."""
    scenario = session.scenario()
    part = f"new {table}"
    text = saved_fields.field(
        st.text_area,
        label,
        saved_fields.kept(part),
        name=part,
        follows=scenario.size(table),
        save=saved_fields.keeping(part),
        placeholder=example,
        height=110,
    )
    listed = SiteList(table)
    held = {*scenario.names(), *taken}
    for line in filter(str.strip, text.splitlines()):
        name, rest = (each.strip() for each in [*re.split(r"[\t;,،]", line, maxsplit=1), ""][:2])
        try:
            if not name or name in held or name in listed.sites:
                raise _UnusableLine("Every site needs a name of its own.")
            listed.sites[name] = _camp(name, rest) if table == "camps" else _depot(name, rest)
        except _UnusableLine as error:
            refusals.show(f"“{line}” cannot be added. {error}")
            listed.refused.append(line)
    _button(listed)
    if scenario.has(table):
        st.caption(safe(f"In the scenario: {listing(scenario[table]['name'], 12)}."))
    return listed


def _button(listed: SiteList) -> None:
    if listed.sites:
        label = f"Add {count(len(listed.sites), TABLES[listed.table].noun)}"
        st.button(label, key=f"add {listed.table}", type="primary", on_click=session.saving(listed.add))
    else:
        st.button(f"Look the {listed.table} up")


def _camp(name: str, figure: str) -> dict[str, float]:
    try:
        number = read_number(figure, _PEOPLE)
    except UnusableNumber as error:
        raise _UnusableLine(f"After the name and a comma comes the number of people. {error}") from error
    if number is None:
        raise _UnusableLine("Write the name, a comma and the number of people.")
    return {"people": number, **_chosen_place(name, places.search(name, country()), f", with {people(number)},")}


def _depot(name: str, where: str) -> dict[str, float]:
    """`where` is a country, a region of the operation's country, or a region and its country."""
    found = places.search_in(name, where, country())
    if found is None:
        hint = f"Did you mean {likeliest}?" if (likeliest := countries.nearest(where)) else "Write its English name."
        raise _UnusableLine(f"No country is known as “{where}”. {hint}")
    return _chosen_place(name, found)


def _chosen_place(name: str, found: pd.DataFrame, note: str = "") -> dict[str, float]:
    """Only a place of that very name is chosen unasked."""
    found = found.head(places.MOST_MATCHES)
    options = {places.described(place): place for _, place in found.iterrows()}
    first = 0 if found["is_exact"].any() else len(options)
    key = f"place of {name} {session.workspace().revision.id} {found.index.tolist()}"
    label = f"{safe(name)}{note} is at"
    chosen = st.selectbox(label, [*options, _NOWHERE], first, key=key, persist_state="session")
    return {} if chosen == _NOWHERE else {axis: options[chosen][axis] for axis in ("latitude", "longitude")}
