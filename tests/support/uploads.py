"""Files of the tests' own making, and the importer's reading of them."""

import io

import openpyxl

from wfp_core.files.csv_text import csv_bytes
from wfp_core.files.importing.dialogue import Dialogue
from wfp_core.files.importing.opening.files import Upload
from wfp_core.files.importing.reader import read_uploads
from wfp_core.files.writing import tables_in_use


def texts_of(scenario):
    return {f"{table}.csv": csv_bytes(scenario[table]).decode("utf-8-sig") for table in tables_in_use(scenario)}


def read(files, base=None, mode="new", **answers):
    """`answers` are given by some words of each question: its step, source and subject, with | between."""
    uploads = [
        Upload(name, content.encode() if isinstance(content, str) else content) for name, content in files.items()
    ]
    given = {}
    for word, answer in answers.items():
        questions = read_uploads(uploads, Dialogue(given), base, mode).questions
        described = {
            f"{each.step} | {each.place.source} | {each.subject}".replace("_", " "): each for each in questions
        }
        question = next((each for text, each in described.items() if word.replace("_", " ") in text), None)
        assert question is not None, (word, list(described))
        ids = {wording: option for option, wording in question.options.items()}
        answer = tuple(ids.get(each, each) for each in answer) if isinstance(answer, tuple) else ids.get(answer, answer)
        assert question.accepts(answer), (answer, question)
        given[question.key] = answer
    return read_uploads(uploads, Dialogue(given), base, mode)


def settled(files, base=None, mode="new", **answers):
    reading = read(files, base, mode, **answers)
    assert reading.is_settled, said(reading)
    return reading.scenario


def said(reading):
    return "\n".join(map(str, [*reading.notices, *reading.problems]))


def workbook(sheets, style=lambda book: None):
    """`style` may hide, strike, merge or format what it likes before the workbook is saved."""
    book, target = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    style(book)
    book.save(target)
    return target.getvalue()


def changed(scenario, files):
    """The scenario's files, with these in place of its own. None removes one."""
    return {name: text for name, text in (texts_of(scenario) | files).items() if text}


def open_questions(reading):
    return [question for question in reading.questions if question.answer is None]


def rows_of(scenario, table, *columns):
    return scenario[table][list(columns)].to_numpy().tolist()
