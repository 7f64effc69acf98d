"""Pages and reports as plain lines of text. A table's row is one line, with ` | ` between its cells."""

import html
import io
import re

import openpyxl
import pptx
from streamlit.testing.v1 import AppTest

from wfp_core.files.library.store import Library
from wfp_core.resources import ROOT


def html_text(page):
    page = re.sub(r"<(style|script|noscript)>.*?</\1>", "", page, flags=re.DOTALL)
    page = re.sub(r"</(th|td|dt)><(?=th|td|dd)", " | <", page)
    text = html.unescape(re.sub(r"<[^>]+>", "", re.sub(r"</(tr|div)>", "\n", page)))
    return "\n".join(line.strip() for line in text.splitlines())


def slides_text(content):
    lines = []
    for slide in pptx.Presentation(io.BytesIO(content)).slides:
        lines.append(" | ".join(shape.text_frame.text for shape in slide.shapes if shape.has_text_frame))
        rows = (row for shape in slide.shapes if shape.has_table for row in shape.table.rows)
        lines += [" | ".join(cell.text for cell in row.cells) for row in rows]
    return "\n".join(lines)


def workbook_text(content):
    rows = (row for sheet in openpyxl.load_workbook(io.BytesIO(content)) for row in sheet.values)
    return "\n".join(" | ".join(str(cell) for cell in row if cell is not None) for row in rows)


class Pages:
    """The dashboard with no browser, open on one scenario."""

    def __init__(self, scenario):
        self.app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
        self.app.query_params["scenario"] = Library().create(scenario, "Test").id
        self.app.run()

    def open(self, name):
        return self._text(self.app.switch_page(f"pages/{name}.py"))

    def choose(self, label, value):
        [control] = [each for each in [*self.app.selectbox, *self.app.get("button_group")] if each.label == label]
        return self._text(control.set_value(value))

    def type(self, label, text):
        [field] = [each for each in self.app.text_input if each.label == label]
        return self._text(field.set_value(text))

    def click(self, label):
        return self._text(next(button for button in self.app.button if button.label == label).click())

    def _text(self, changed):
        changed.run()
        assert not self.app.exception
        return "\n".join(map(_written, self.app.main)).replace("\\", "").replace("\u2060", "")


def _written(element):
    """A result table gives its columns' totals."""
    if element.type == "metric":
        return f"{element.label} | {element.value}"
    if element.type == "html":
        return html_text(element.proto.body)
    if element.type == "dataframe":
        return "\n".join(f"Sum of {name} | {total}" for name, total in element.value.sum(numeric_only=True).items())
    if element.type == "table":
        return "\n".join(" | ".join(map(str, row)) for row in element.value.itertuples())
    return getattr(element.proto, "body", "")
