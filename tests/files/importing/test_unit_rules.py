"""The example beside each rule about units gives what it says."""

import csv

import pytest

from wfp_core import Scenario
from wfp_core.files.importing.dialogue import Dialogue
from wfp_core.files.importing.draft import Draft, Outline
from wfp_core.files.importing.opening.sheet import Sheet
from wfp_core.files.importing.presets import fields
from wfp_core.files.importing.presets.catalogue import PRESETS
from wfp_core.files.importing.presets.preset import Preset
from wfp_core.files.importing.recognising.finding_tables import find_tables
from wfp_core.files.importing.steps.assigning_columns import best_columns
from wfp_core.files.importing.steps.converting_units import convert_units
from wfp_core.files.importing.units import quantities, titles
from wfp_core.scenario.schema import Column
from wfp_core.scenario.tables import FORMAT, SETTINGS

ENERGY = Column(fields.NUTRIENT_PREFIX + "kilocalories", "Energy", "", "number", "kcal")
COLUMNS = {each.name: each for each in (*SETTINGS, *(each for preset in PRESETS.values() for each in preset.fields))}
COLUMNS |= {"nutrient": ENERGY, "fraction": COLUMNS["cash_fee"]}
EXAMPLES = [(key, *example) for key, rule in quantities.RULES.items() for example in rule.examples.items()]
EXAMPLES += [(rule.column, *example) for rule in titles.RULES.values() for example in rule.examples.items()]


@pytest.mark.parametrize(("key", "text", "expected"), EXAMPLES)
def test_example(key, text, expected):
    column = COLUMNS.get(key) or Column("figure", "Figure", "", "number", key)
    sizes = [COLUMNS[name] for name in quantities.quantity_of(column).sized_by if name in fields.ABOUT_A_FIGURE]
    beside = (fields.UNIT, fields.DISTANCE, fields.HOUSEHOLD_SIZE, ENERGY, *sizes)
    *above, header, cells = csv.reader(text.split("|"))
    dialogue = Dialogue()
    rows = [*above, ["Name", *header], ["A", *cells]]
    [block] = find_tables([Sheet("Sheet1", "Sheet1", rows)], dialogue)
    headers = best_columns(block, beside, skip=header[-1:]) | {column.name: header[-1]}
    preset = Preset("", "offers", (*beside, column), measure="" if key == "capacity_mt" else column.name)
    draft = Draft(dialogue, Scenario(), Outline({block: "offers"}, FORMAT, None, FORMAT, False, "USD", {}))
    [figure] = convert_units(draft, block, headers, preset).rows[column.name]
    asked = [each.prompt for each in dialogue.questions.values() if each.answer is None]
    if expected is None:
        assert asked
    else:
        assert not asked
        assert figure == pytest.approx(expected, nan_ok=True)


def test_every_rule_has_an_example():
    assert all(rule.examples for rule in (*quantities.RULES.values(), *titles.RULES.values()))
