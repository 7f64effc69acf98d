"""An answer holds only for what was seen, and those of recipe 1 still hold."""

import json
from pathlib import Path

import pytest

from tests.support.uploads import open_questions, read, rows_of, said, workbook
from wfp_core.files.importing.dialogue import Dialogue
from wfp_core.files.importing.opening.files import Upload
from wfp_core.files.importing.reader import read_uploads
from wfp_core.files.importing.recipe import read_recipe, recipe_bytes
from wfp_core.files.library.store import Library

RECIPE_1 = json.loads((Path(__file__).parents[1] / "released" / "recipe-1-cases.json").read_text("utf-8"))
STATUSES = "Camp,Status,People\nAri,Running,5\nBol,Closed,6\n"
STOCK = "Warehouse,Food,{}\nDepot,Maize,9,7"


def next_month(name, first, second, **answers):
    reading = read({name: first}, **answers)
    assert reading.is_settled, said(reading)
    library = Library()
    library.keep_answers(reading.questions)
    assert library.answers() == read_recipe("recipe.json", recipe_bytes(reading.questions))
    assert read_uploads([Upload(name, first.encode())], Dialogue(library.answers())).scenario == reading.scenario
    return read_uploads([Upload(name, second.encode())], Dialogue(library.answers()))


@pytest.mark.parametrize(
    ("name", "first", "second", "answers"),
    [
        ("a.csv", STATUSES, STATUSES + "Cay,Opening,7", {"values of Status": ("Running",)}),
        ("Stock.csv", STOCK.format("May-27,Jun-27"), STOCK.format("Jun-27,Jul-27"), {"mt": "Jun-27"}),
        ("a.csv", "Camp,People\nA,1\nB,2\nC,4\nTotal,8", "Camp,People\nA,1\nB,2\nC,4\nD,7", {"totals": "(none)"}),
        ("Caseload.csv", "Camp,Dec,Jan,Feb\nAri,1,2,3", "Camp,Dec,Jan,Feb\nAri,4,5,6", {"year": "2026"}),
        ("a.csv", "Camp,People\nAri,tbc\nBol,2", "Camp,People\nAri,5-6\nBol,2", {"text in People": "(none)"}),
        ("a.csv", "Camp,People,By\nAri,1,A\nAri,2,B", "Camp,People,By\nAri,1,A\nAri,2,C", {"rule": "add"}),
    ],
)
def test_anything_new_asks_again(name, first, second, answers):
    reading = next_month(name, first, second, **{f"| {subject}": answer for subject, answer in answers.items()})
    assert [each.subject for each in open_questions(reading)] == list(answers)


def test_new_figures_and_camps_of_a_known_status_do_not():
    reading = next_month("a.csv", STATUSES, STATUSES.replace("5", "8") + "Cay,Running,7", values_of=("Running",))
    assert rows_of(reading.scenario, "camps", "name", "people") == [["Ari", 8], ["Cay", 7]]


def test_newly_hidden_row_asks_again():
    def hiding(number):
        def style(book):
            book.active.row_dimensions[number].hidden = True

        return workbook({"Camps": [["Camp", "People"], ["Ari", 1], ["Bol", 2]]}, style)

    answers = read_recipe("recipe.json", recipe_bytes(read({"a.xlsx": hiding(2)}, hidden="(none)").questions))
    assert len(open_questions(read_uploads([Upload("a.xlsx", hiding(3))], Dialogue(answers)))) == 1


@pytest.mark.parametrize("case", RECIPE_1, ids=lambda case: "; ".join(map(str, case["answers"].values()))[:60])
def test_recipe_1_gives_what_it_gave(tiny, case):
    answers = read_recipe("recipe.json", json.dumps({"recipe": 1, "answers": case["answers"]}).encode())
    uploads = [Upload(name, text.encode("cp1252")) for name, text in case["files"].items()]
    reading = read_uploads(uploads, Dialogue(answers), tiny, "merge")
    assert reading.is_settled, said(reading)
    for table, text in case["tables"].items():
        assert reading.scenario[table].to_csv(index=False, lineterminator="\n") == text
