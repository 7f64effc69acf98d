"""Find a text file's encoding."""

import re

import charset_normalizer

from wfp_core.files.importing.dialogue import Dialogue, Place
from wfp_core.files.importing.opening.sheet import lasting_name
from wfp_core.scenario.problems import refusal

# UTF-32 comes first, since one of its byte order marks starts with one of UTF-16's.
_UNICODE = ("utf-32-le", "utf-32-be", "utf-8", "utf-16-le", "utf-16-be")
_CODE_PAGES = {
    "cp1252": "Windows Western",
    "cp1256": "Windows Arabic",
    "mac_roman": "Mac Western",
    "cp850": "DOS Western",
    "cp1251": "Windows Cyrillic",
    "cp1254": "Windows Turkish",
    "cp1250": "Windows Central European",
}
_WORD = re.compile(r"[A-Za-z]*[^\x00-\x7f](?:[A-Za-z]|[^\x00-\x7f])*")
_PUNCTUATION = re.compile(r"[’–—«»“”°€£\xa0،؛؟]")
_LOWER = "a-zàâäçéèêëîïôöùûüœáíóúñãõß"
_UPPER = "A-ZÀÂÄÇÉÈÊËÎÏÔÖÙÛÜŒÁÍÓÚÑÃÕ"
_LATIN = re.compile(f"[{_UPPER}]?[{_LOWER}]+|[{_UPPER}]+")
_OTHER = re.compile("[\u0621-\u0652]{2,}|[А-ЯІЇЄ]?[а-яіїє]{2,}|µ[gG]|à|")


def _is_plausible(word: str) -> bool:
    is_latin = _LATIN.fullmatch(word) and not re.search(r"[^\x00-\x7f]{3}", word) and re.search("[A-Za-z]", word)
    return bool(is_latin or _OTHER.fullmatch(word))


def _unicode_form(content: bytes) -> str | None:
    for encoding in _UNICODE:
        if content.startswith("\ufeff".encode(encoding)):
            return encoding
    even, odd = (content[start:4000:2].count(0) for start in (0, 1))
    if even + odd > len(content[:4000]) / 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def decode(source: str, content: bytes, dialogue: Dialogue) -> str:
    marked = _unicode_form(content)
    try:
        text = content.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        if marked:
            raise refusal(source, "The text is damaged or cut short.", "Save it again as CSV UTF-8.") from error
        text = _legacy(source, content, dialogue)
    text = text.rstrip("\x1a\x00")
    # One stray control character is a slip in a name. Many, or a null, are the marks of another kind of file.
    if "\x00" in text or len(re.findall(r"[\x01-\x08]", text[:100_000])) > 3 + len(text[:100_000]) // 200:
        raise refusal(source, "This is not a text file or a workbook that can be read.", "Save it as .xlsx or CSV.")
    return text.lstrip("\ufeff")


def _legacy(source: str, content: bytes, dialogue: Dialogue) -> str:
    """A code page leaves no mark. Take the first in which every word looks like a word, and say so; else ask."""
    pages = dict(_CODE_PAGES)
    if guess := charset_normalizer.from_bytes(content[:100_000]).best():
        pages.setdefault(guess.encoding, guess.encoding)
    options = {}
    plausible = []
    for page, name in pages.items():
        text = content.decode(page, "replace")
        found = list(dict.fromkeys(_WORD.findall(text[:200_000])))
        options[page] = f"{name}: {', '.join(found[:3])[:60]}"
        if all(_is_plausible(part) for word in found for part in _PUNCTUATION.split(word)):
            plausible.append(page)
    prompt = "The file is not UTF-8, and its encoding is unclear. Which of these spells the names correctly?"
    place = Place(source, lasting_name(source))
    likely = next(iter(plausible), None)
    if chosen := dialogue.choose("table", place, "encoding", prompt, options, likely, remedy="Save it as CSV UTF-8."):
        dialogue.note(source, f"The file is not UTF-8. It was read as {options[chosen]}.")
    return content.decode(chosen or next(iter(pages)), "replace")
