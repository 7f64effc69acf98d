"""Keep users' text as text where Streamlit would read it as Markdown."""

import re

_PUNCTUATION = re.compile(r"([!-/:-@\[-`{-~])")
# Links, emoji, icons and arrows are found after backslashes are removed, so they are broken by a word joiner.
_AUTOMATIC = re.compile(r"(:(?=[^\s\d]|\d+:)|@|www(?=\.)|-(?=[->])|<(?=[-=])|[>~](?==))", re.IGNORECASE)


def safe(text: object) -> str:
    return _PUNCTUATION.sub(r"\\\1", _AUTOMATIC.sub("\\1\u2060", " ".join(str(text).split())))
