"""Name the months that some headers or cells speak of, asking where that is unclear."""

import re
import zlib

from wfp_core.files.importing.block import Block
from wfp_core.files.importing.dialogue import Question
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.spelling.months import parse_month, without_serial
from wfp_core.scenario.cells import text_of
from wfp_core.wording import month, month_start

_ORDERS = {"day_first": "The day comes first", "month_first": "The month comes first"}
# The year in which a sheet was written need not be that of its months.
STAMP = re.compile(r"(?i)updated|printed|prepared|exported|revised(?! (eta|arriv|deliv))|\bas (of|at)\b|mise? à jour")


def month_names(draft: Draft, block: Block, subject: str, texts: list[str]) -> dict[str, str]:
    """`2027-01` for each text that is a month. Months with no year follow one another in the order given."""
    parsed = {text: found for text in texts if (found := parse_month(without_serial(text)))}
    dated = {text: found for text, found in parsed.items() if found.year or not found.rest or subject == "headers"}
    possible = [order for order in _ORDERS if all(getattr(each, order) for each in dated.values())]
    if not possible:
        return {}
    order = possible[0]
    if len(possible) > 1 and (unclear := [text for text, each in dated.items() if each.day_first != each.month_first]):
        example = dated[unclear[0]]
        readings = (month(f"{example.year}-{getattr(example, each):02}") for each in possible)
        prompt = f"The dates could be read two ways: {unclear[0]} is in {' or '.join(readings)}."
        remedy = "Write them like 2027-01."
        answer = draft.dialogue.choose("shape", block.place, f"dates in {subject}", prompt, _ORDERS, remedy=remedy)
        order = answer or max(possible, key=lambda way: len({getattr(each, way) for each in dated.values()}))
    names = {}
    year = 0
    last = 0
    for text, each in dated.items():
        number = getattr(each, order)
        year = each.year or (year + (number < last) if year else _first_year(draft, block, number))
        names[text] = f"{year}-{number:02}"
        last = number
    return names


def _first_year(draft: Draft, block: Block, first_month: int) -> int:
    lines = (block.name, *(" ".join(map(text_of, cells)) for _, cells in block.above))
    titled = {year for line in lines if not STAMP.search(line) for year in re.findall(r"\b20\d\d\b", line)}
    starts = filter(None, map(month_start, draft.names("periods")))
    years = titled or {str(start.year) for start in starts if start.month == first_month}
    # Next year's file has the same headers, so the answer holds for these figures only.
    checksum = zlib.crc32(str([block.texts(header).tolist() for header in block.figures]).encode())
    prompt = "The months have no year. In which year is the first?"
    likely = years.pop() if len(years) == 1 else None
    question = Question("shape", block.place, "year", prompt, default=likely, is_offered=True, seen=(str(checksum),))
    given = str(draft.dialogue.insist(question, remedy="Write them like 2027-01.") or 2000)
    if not (is_a_year := re.fullmatch(r"(19|20)\d\d", given)):
        draft.dialogue.error(block.source, None, "", f"{given} is not a year.", "Enter one such as 2027.")
    return int(given) if is_a_year else 2000
