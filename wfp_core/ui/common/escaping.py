"""Keep users' text as text where Streamlit would read it as Markdown, or a spreadsheet as a formula."""

import re

import pandas as pd

_PUNCTUATION = re.compile(r"([!-/:-@\[-`{-~])")
# Links, emoji, icons and arrows are found after backslashes are removed, so they are broken by a word joiner.
_AUTOMATIC = re.compile(r"(:(?=[^\s\d]|\d+:)|@|www(?=\.)|-(?=[->])|<(?=[-=])|[>~](?==))", re.IGNORECASE)
# Words, with only such punctuation as Markdown gives no meaning to after a first letter.
_PLAIN = re.compile(r"[^\W\d_](?:[^\W_]|[ ,.:;?%()'’“”/-])*")
_FORMULA = re.compile(r"\s*[=+\-@]")
_SIGNED_NUMBER = re.compile(r"[+-][\d,.]+%?")


def safe(text: object) -> str:
    return _PUNCTUATION.sub(r"\\\1", _AUTOMATIC.sub("\\1\u2060", " ".join(str(text).split())))


def safe_label(text: str) -> str:
    """For a field. A screen reader is given its label as written, so it is escaped only if it has to be."""
    return text if _PLAIN.fullmatch(text) and not _AUTOMATIC.search(text) else safe(text)


def safe_to_copy(frame: pd.DataFrame) -> pd.DataFrame:
    """Text that starts like a formula gets an invisible word joiner in front, which makes it text to a spreadsheet."""

    def guarded(cell: object) -> object:
        is_formula = isinstance(cell, str) and _FORMULA.match(cell) and not _SIGNED_NUMBER.fullmatch(cell)
        return f"\u2060{cell}" if is_formula else cell

    copy = frame.copy()
    for at, kind in enumerate(frame.dtypes):
        if kind.kind == "O":
            copy.isetitem(at, frame.iloc[:, at].map(guarded).array)
    return copy.rename(columns=guarded, index=guarded)
