"""Name the months that some headers or cells speak of, asking where that is unclear."""

import re

from wfp_core.files.importing.block import Block
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.spelling.months import parse_month
from wfp_core.wording import month, month_start


def month_names(draft: Draft, block: Block, subject: str, texts: list[str]) -> dict[str, str]:
    """`2027-01` for each text that is a month. Months with no year follow one another in the order given."""
    dated = {
        text: found
        for text in texts
        if (found := parse_month(text)) and (found.year or not found.rest or subject == "headers")
    }
    possible = [order for order in ("day_first", "month_first") if all(getattr(each, order) for each in dated.values())]
    if not possible:
        return {}
    order = possible[0]
    if len(possible) > 1 and (unclear := [text for text, each in dated.items() if each.day_first != each.month_first]):
        example = dated[unclear[0]]
        readings = {
            f"{unclear[0]} is in {month(f'{example.year}-{getattr(example, each):02}')}": each for each in possible
        }
        labels = dict(zip(("The day comes first", "The month comes first"), possible, strict=True))
        prompt = f"The dates could be read two ways: {', or '.join(readings)}."
        remedy = "Write them like 2027-01, or answer on the dashboard's Import page."
        answer = draft.dialogue.choose("shape", block.place, f"dates in {subject}", prompt, list(labels), remedy=remedy)
        order = (
            labels[answer]
            if answer
            else max(possible, key=lambda way: len({getattr(each, way) for each in dated.values()}))
        )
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
    titled = set(re.findall(r"\b20\d\d\b", f"{block.name} {block.title}"))
    planned = {start.year for start in map(month_start, draft.names("periods")) if start and start.month == first_month}
    if len(years := set(map(int, titled)) or planned) == 1:
        return years.pop()
    prompt = "The months have no year. In which year is the first?"
    given = draft.dialogue.ask_number("shape", block.place, "year", prompt, "Write them like 2027-01.")
    if given is not None and not (1900 < given < 2100 and given.is_integer()):
        draft.dialogue.error(block.source, None, "", f"{given:g} is not a year.", "Enter one such as 2027.")
    return int(given) if given and 1900 < given < 2100 else 2000
