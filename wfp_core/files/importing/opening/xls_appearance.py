"""The appearance of an xls workbook's sheets."""

import io

import xlrd

from wfp_core.files.importing.opening.appearance import Appearance, unit_of_format


def xls_appearance(content: bytes) -> dict[str, Appearance]:
    book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), ragged_rows=True, formatting_info=True)
    # Formats 5 to 8, 42 and 44 show the reader's own currency, and so say nothing about the figure's.
    codes = {key: each.format_str or "" for key, each in book.format_map.items() if key not in (5, 6, 7, 8, 42, 44)}
    styles = [
        (bool(book.font_list[style.font_index].struck_out), unit_of_format(codes.get(style.format_key, "")))
        for style in book.xf_list
    ]
    found = {}
    for sheet in book.sheets():
        look = found[sheet.name] = Appearance()
        look.hidden_rows = {row for row, info in sheet.rowinfo_map.items() if info.hidden or not info.height}
        look.hidden_columns = {column for column, info in sheet.colinfo_map.items() if info.hidden}
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    look.errors[row, column] = xlrd.error_text_from_code.get(cell.value, "#ERROR")
                elif cell.value != "":
                    look.style((row, column), *styles[cell.xf_index])
    return found
