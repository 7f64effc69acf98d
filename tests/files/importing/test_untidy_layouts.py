"""Clean tables laid out in random untidy ways are read rightly or asked about, and never read wrongly."""

import random
from dataclasses import dataclass, field

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.styles import Font

from tests.support.effort import tries
from tests.support.uploads import open_questions, said, workbook
from wfp_core.files.importing.dialogue import NONE, Dialogue
from wfp_core.files.importing.opening.files import Upload
from wfp_core.files.importing.reader import read_uploads

CAMPS, SELLERS, FOODS = ["Ari", "Bol", "Cay", "Dor"], ["Port", "Town"], ["Maize", "Beans", "Sugar"]
# For each table: sheet names, the headers of its names, those of its figure with their factor, and decoys.
FORMS = {
    "camps": (
        ["Camps", "Caseload", "Sheet3"],
        {"name": ["Camp", "Site name", "Nom"]},
        ("people", {"People": 1, "Beneficiaries": 1, "Population ('000)": 1e-3, "Mouths": 1}),
        ["People with disabilities", "Host population", "Households", "Shelters", "Total", "Population 2019"],
    ),
    "offers": (
        ["Offers", "Quotes", "Sheet4"],
        {"supplier": ["Supplier", "Vendor"], "commodity": ["Food", "Commodity", "Item"]},
        ("price_per_mt", {"Price": 1, "Price (USD/kg)": 1e-3, "Price per 50 kg": 0.05, "Quote": 1}),
        ["Last year's price", "Price change", "Moisture", "Cost of bags", "Old price"],
    ),
    "routes": (
        ["Routes", "Transport", "Sheet5"],
        {"from": ["From", "Origin"], "to": ["To", "Destination"]},
        ("cost_per_mt", {"Cost": 1, "Rate (USD/MT)": 1, "Cost (USD/kg)": 1e-3, "Tariff agreed": 1}),
        ["Distance (km)", "Escort cost", "Days", "Exchange rate", "Trips"],
    ),
}


@dataclass
class Untidy:
    """`truth` is the figure for each key, and `headers` what an honest user would say each field's column is."""

    table: str
    sheet: str
    truth: dict
    headers: dict
    rows: list
    unseen: dict = field(default_factory=dict)


def lay_out(table, keys, rng):
    names, key_headers, (figure, factors), decoys = FORMS[table]
    truth = {key: rng.randrange(20, 900) * 10 for key in keys}
    headers = {name: rng.choice(each) for name, each in key_headers.items()} | {figure: rng.choice(list(factors))}
    extra = rng.sample(decoys, rng.randrange(3))
    order = [*headers.values(), *extra]
    order[1:] = rng.sample(order[1:], len(order) - 1)

    def line(key, value):
        cells = dict(zip(headers.values(), [*key, round(value * factors[headers[figure]], 6)], strict=True))
        return [cells.get(header, rng.randrange(2, 5000)) for header in order]

    body = [line(key, value) for key, value in truth.items()]
    above = rng.choice([[], [["Field report"], []], [[], ["Prepared for the monthly meeting"]]])
    untidy = Untidy(table, rng.choice(names), truth, headers, [*above, order, *body])
    for how in rng.sample(["hidden", "struck"], rng.randrange(3)):
        untidy.rows.append(line(rng.choice(keys), 1))
        untidy.unseen[len(untidy.rows)] = how
    if rng.random() < 0.3:
        sums = [sum(cells) if not isinstance(cells[0], str) else None for cells in zip(*body, strict=True)]
        untidy.rows.append(["Total", *sums[1:]])
    untidy.rows += rng.choice([[], [[], ["Source: field office"]]])
    return untidy


def as_workbook(tables):
    def style(book):
        for each in tables:
            for number, how in each.unseen.items():
                book[each.sheet].row_dimensions[number].hidden = how == "hidden"
                for cell in book[each.sheet][number]:
                    cell.font = Font(strike=how == "struck")

    return workbook({each.sheet: each.rows for each in tables}, style)


def honest_answer(question, untidy):
    if question.step == "table":
        return untidy.table
    if question.step == "columns":
        return untidy.headers.get(question.subject, NONE)
    return NONE if question.options.get(NONE, "").startswith("Leave") else pytest.fail(question.prompt)


@tries(30)
@given(seed=st.integers(0, 10**6))
def test_read_rightly_or_asked_about(seed):
    rng = random.Random(seed)
    tables = [
        lay_out("camps", [(camp,) for camp in CAMPS], rng),
        lay_out("offers", [(seller, food) for seller in SELLERS for food in FOODS], rng),
        lay_out("routes", [(seller, camp) for seller in SELLERS for camp in CAMPS], rng),
    ]
    uploads, answers = [Upload("a.xlsx", as_workbook(tables))], {}
    by_source = {f"sheet {each.sheet}": each for each in tables}
    while asked := open_questions(reading := read_uploads(uploads, Dialogue(answers))):
        assert asked[0].key not in answers
        answers[asked[0].key] = honest_answer(asked[0], by_source[asked[0].place.source])
    assert reading.is_settled, said(reading)
    for each in tables:
        rows = reading.scenario[each.table][list(each.headers)].to_numpy().tolist()
        if rows:
            assert {tuple(key): value for *key, value in rows} == pytest.approx(each.truth), said(reading)
        else:
            assert f"sheet {each.sheet}: The sheet holds figures, but was not recognised" in said(reading)
