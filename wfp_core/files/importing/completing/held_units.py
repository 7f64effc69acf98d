"""When an import gives a nutrient another unit, what the scenario already holds of it is converted."""

from dataclasses import replace

import pandas as pd

from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.spelling.words import fold
from wfp_core.scenario.cells import numbers, scaled
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.units import unit_factor


def convert_held_nutrients(draft: Draft) -> Draft:
    base = draft.base
    held = {fold(name): (name, unit) for name, unit in draft.base["nutrients"][["name", "unit"]].to_numpy()}
    for records in draft.of("nutrients"):
        for number, written, unit in zip(records.rows.index, records.text("name"), records.text("unit"), strict=True):
            name, was = held.get(fold(written), ("", ""))
            if not (unit and was and name in draft.base["nutrition"]) or fold(unit) == fold(was) or "%" in unit:
                continue
            source = records.block.source
            if factor := unit_factor(was, unit):
                base = _times(base, name, factor)
                held[fold(name)] = name, unit
                draft.dialogue.note(source, f"The scenario's figures for {name} were converted from {was} to {unit}.")
            elif not draft.has("nutrition", written):
                message = f"{name} is required in {unit} here, but the scenario's foods give it in {was}."
                draft.dialogue.error(source, int(number), "", message, f"Give it in {was}, or import the foods too.")
    return replace(draft, base=base)


def _times(scenario: Scenario, nutrient: str, factor: float) -> Scenario:
    def converted(table: str, columns: list[str], rows: pd.Series | bool) -> pd.DataFrame:
        frame = scenario[table]
        for column in columns:
            figures = numbers(frame[column])
            multiplied = figures.map(lambda value: scaled(value, factor))
            frame[column] = frame[column].astype(object).mask(figures.notna() & rows, multiplied)
        return frame

    limits = scenario["ration_limits"]
    is_limit = (limits["kind"] == "nutrient") & (limits["name"] == nutrient)
    return scenario.replace(
        nutrition=converted("nutrition", [nutrient], True),
        nutrients=converted("nutrients", ["min_per_day", "max_per_day"], scenario["nutrients"]["name"] == nutrient),
        ration_limits=converted("ration_limits", ["min", "max"], is_limit),
    )
