"""Ask which months undated figures replace, in a scenario that may have figures of its own for some."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import pandas as pd

from wfp_core.files.importing.dialogue import Dialogue, Place
from wfp_core.scenario.cells import texts
from wfp_core.scenario.dated_rows import subjects
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.new_figures import (
    FIGURE_NAMES,
    OVERRIDDEN_BY,
    NewFigures,
    as_dated_subjects,
    overridable_columns,
)
from wfp_core.scenario.periods import periods_of
from wfp_core.scenario.tables import TABLES
from wfp_core.wording import month, months

_SPANS = {"every": "Every month", "from": "From one month onwards", "some": "Only some months"}
_USUAL = {"usual": "Only the months that have no figure of their own"}


def in_chosen_months(
    dialogue: Dialogue,
    place: Place,
    before: Scenario,
    after: Scenario,
    table: str,
    read: pd.DataFrame,
    dated_read: Mapping[str, pd.DataFrame],
) -> Scenario:
    """`read` is indexed by position in `after`'s table. A figure that the import also dates is not asked about.

    Each column is a question of its own, so that new costs need not reopen a road that the rains close.
    """
    dated = OVERRIDDEN_BY[table][0]
    if not before.has_periods and not before.has(dated):
        return after
    rows = after[table].loc[read.index]
    about = subjects(after, dated, as_dated_subjects(table, rows))
    dated_rows = after.replace(**{dated: dated_read.get(dated, pd.DataFrame())})[dated]
    choices = []
    for column in (name for name in overridable_columns(table) if name in read):
        is_dated = about.isin(subjects(after, dated, dated_rows[texts(dated_rows[column]) != ""]))
        figures = NewFigures(before, after, table, column, rows[(texts(read[column]) != "") & ~is_dated])
        if chosen := _months_of_figures(dialogue, place, figures):
            choices.append((figures, chosen))
    for figures, chosen in reversed(choices):  # an offer's price goes last, since it may take the row away
        after = replace(figures, after=after).holding_in(chosen)
    return after


def _months_of_figures(dialogue: Dialogue, place: Place, figures: NewFigures) -> Sequence[str] | None:
    """None leaves the dated rows as they are."""
    scenario = figures.after
    if not figures.overridden_in and not figures.differ_from_before:
        return None
    if not figures.before.has_periods:
        return periods_of(scenario).names
    subject = f"{figures.table} {figures.column}"
    name = FIGURE_NAMES[figures.dated_table, figures.column]
    seen = scenario.digest(figures.table) + scenario.digest(figures.dated_table)
    return _ask(dialogue, place, subject, name, scenario, figures.overridden_in, _USUAL, seen)


def months_of_rows(dialogue: Dialogue, place: Place, base: Scenario, table: str, rows: pd.DataFrame) -> Sequence[str]:
    """For rows of a dated table that came with no period, such as retail prices. A blank period is every month."""
    incoming = base.replace(**{table: rows})
    periods = periods_of(base)
    held = base[table]
    is_replaced = subjects(base, table, held).isin(subjects(base, table, incoming[table])) & (held["period"] != "")
    own = [periods.names[at] for at in periods.in_force(held[is_replaced])[1]]
    seen = incoming.digest(table) + base.digest(table)
    chosen = _ask(dialogue, place, table, TABLES[table].label.lower(), base, own, {}, seen)
    return chosen if chosen and set(chosen) != set(periods.names) else [""]


def _ask(
    dialogue: Dialogue,
    place: Place,
    subject: str,
    name: str,
    scenario: Scenario,
    overridden: Sequence[str],
    more_spans: Mapping[str, str],
    seen: str,
) -> Sequence[str] | None:
    """An answer is `seen` with these very figures, so that next month's never go unasked into this one's months."""
    every = periods_of(scenario).names
    prompt = f"Which months do these {name} replace?"
    if overridden:
        prompt += f" The scenario has other figures for {months(overridden, every)}."
        span = dialogue.choose("rows", place, f"months of {subject}", prompt, {**_SPANS, **more_spans}, seen=[seen])
    else:
        span = dialogue.choose("rows", place, f"months of {subject}", prompt, _SPANS, "every", is_offered=True)
    options = {period: month(period) for period in every}
    if span == "from":
        prompt = f"From which month do these {name} hold?"
        first = dialogue.choose("rows", place, f"first month of {subject}", prompt, options, seen=[seen])
        return every[every.index(first) :] if first else None
    if span == "some":
        prompt = f"In which months do these {name} hold?"
        return dialogue.choose_several("rows", place, f"chosen months of {subject}", prompt, options, None, seen=[seen])
    return every if span == "every" else None
