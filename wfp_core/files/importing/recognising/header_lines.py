"""The lines under a header that still belong to it: tags, units, a second line, or a translation."""

from itertools import islice, zip_longest

from wfp_core.files.importing.dialogue import Dialogue
from wfp_core.files.importing.opening.sheet import Cell
from wfp_core.files.importing.spelling.headers import is_header_word
from wfp_core.files.importing.spelling.numerals import parse_numeral
from wfp_core.files.importing.spelling.nutrients import is_nutrient
from wfp_core.files.importing.spelling.units import parse_heading
from wfp_core.scenario.cells import text_of
from wfp_core.wording import listing

MOST_LINES = 3


def with_further_lines(source: str, header: list[str], body: dict[int, list[Cell]], dialogue: Dialogue) -> list[str]:
    """The header as they complete it. They are taken out of `body`."""
    for number in list(islice(body, MOST_LINES)):
        pairs = list(zip_longest(header, map(text_of, body[number]), fillvalue=""))
        said = [cell for above, cell in pairs if cell != above and cell.strip("-–°")]
        starts_blank = not pairs[0][1].strip("-–")
        if any(map(parse_numeral, said)):
            break
        if _are_tags(said):
            what = "of HXL tags was left out"
        elif starts_blank and all(parse_heading(cell).has_units and not parse_heading(cell).words for cell in said):
            header = [f"{above} ({cell.strip('()[]')})" if cell in said else above for above, cell in pairs]
            what = f"was read as the columns' units: {listing(said) or 'none'}"
        elif said and pairs[0][1] in ("", header[0]) and any(cell and not above for above, cell in pairs[1:]):
            parents = [next((above for above, _ in pairs[at::-1] if above), "") for at in range(len(pairs))]
            header = [
                f"{parent} {cell}".strip() if cell in said else parent
                for parent, (_, cell) in zip(parents, pairs, strict=True)
            ]
            what = "was read as the second line of the header"
        elif _repeats_in_other_words(pairs, body):
            what = "says the header again in other words, and was left out"
        else:
            break
        dialogue.note(source, f"The row {what}.", row=number)
        del body[number]
    return header


def _are_tags(said: list[str]) -> bool:
    """One "#name" on its own is more likely a name than a tag."""
    return (len(said) > 1 or "+" in "".join(said)) and all(cell[0] == "#" and cell[1:2].isalpha() for cell in said)


def _repeats_in_other_words(pairs: list[tuple[str, str]], body: dict[int, list[Cell]]) -> bool:
    """Whether the line has words over the columns of figures, and most are headers themselves or it names nothing."""
    below = list(islice(body.values(), 1, 12))
    has_figures = [any(parse_numeral(cell) for cell in cells) for cells in zip_longest(*below, fillvalue="")]
    labels = [cell for (_, cell), is_figures in zip(pairs[1:], has_figures[1:], strict=False) if is_figures and cell]
    known = sum(is_header_word(label) or is_nutrient(label) for label in labels)
    return 2 * known > len(labels) or (len(labels) > 1 and not pairs[0][1])
