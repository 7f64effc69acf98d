"""A usual figure holds only where no dated row gives another. So editing it may change little, or nothing."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from wfp_core.scenario.cells import number_of, text_of
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.months_across import MonthsAcross
from wfp_core.scenario.new_figures import OVERRIDDEN_BY, overridable_columns


class UsualFigure(NamedTuple):
    """By the dated table and column that can override it, and what it is about there."""

    table: str
    measure: str
    subject: tuple[str, ...]


@dataclass(frozen=True)
class Override:
    """A usual figure that `was` one thing and is `now` another, and by period the dated figures that hold instead."""

    figure: UsualFigure
    was: str
    now: str
    dated: dict[int, str]

    @property
    def ratio(self) -> float | None:
        """None unless all its figures are numbers."""
        was, now, *dated = (number_of(text) if text else None for text in (self.was, self.now, *self.dated.values()))
        return now / was if was and now and None not in dated else None


def changed_usual_figures(before: Scenario, after: Scenario, edited_table: str) -> dict[UsualFigure, str]:
    """What each was before."""
    changed: dict[UsualFigure, str] = {}
    table = OVERRIDDEN_BY[edited_table][0] if edited_table in OVERRIDDEN_BY else None
    if table is None or not after.has(table):
        return changed
    for measure in overridable_columns(edited_table):
        if before[edited_table][measure].equals(after[edited_table][measure]):
            continue
        old, new = (_by_subject(MonthsAcross(each, table, measure)) for each in (before, after))
        subjects = [subject for subject in old if new.get(subject, old[subject]) != old[subject]]
        changed |= {UsualFigure(table, measure, subject): old[subject] for subject in subjects}
    return changed


def _by_subject(across: MonthsAcross) -> dict[tuple[str, ...], str]:
    return dict(zip(across.usual.index.tolist(), across.usual.tolist(), strict=True))


def overrides(scenario: Scenario, former: Mapping[UsualFigure, str]) -> list[Override]:
    """For the figures that still differ from what they were, and that do not hold in every period."""
    found = []
    for (table, measure), figures in groupby(sorted(former), lambda figure: figure[:2]):
        across = MonthsAcross(scenario, table, measure)
        for figure in filter(lambda figure: figure.subject in across.usual.index, figures):
            row = across.row_of(figure.subject)
            now = str(across.usual.iat[row])
            dated = {period: text for period, text in enumerate(across.cells[row]) if text != now}
            if dated and now != former[figure]:
                found.append(Override(figure, former[figure], now, dated))
    return found


def with_usual_figures_holding(scenario: Scenario, found: Iterable[Override]) -> Scenario:
    return _with_dated_figures(scenario, found, lambda override, text: "")


def with_dated_figures_scaled(scenario: Scenario, found: Iterable[Override]) -> Scenario:
    """Each dated figure changes in proportion to its usual one, so the seasons keep their shape. People stay whole."""

    def scaled(override: Override, text: str) -> str:
        return text_of(round(float(text) * (override.ratio or 1), 0 if override.figure.measure == "people" else 2))

    return _with_dated_figures(scenario, found, scaled)


def _with_dated_figures(scenario: Scenario, found: Iterable[Override], new: Callable[[Override, str], str]) -> Scenario:
    for (table, measure), own in groupby(found, lambda override: override.figure[:2]):
        across = MonthsAcross(scenario, table, measure)
        cells = {
            (across.row_of(override.figure.subject), period): new(override, text)
            for override in own
            for period, text in override.dated.items()
        }
        scenario = across.with_cells(cells)
    return scenario
