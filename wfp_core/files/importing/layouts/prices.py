"""Suppliers' prices: one a row, or as a grid of suppliers and foods."""

from wfp_core.files.importing.blocks import Block
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.headings import CURRENCIES, GRAMS_IN, Heading, parse_heading, without_units
from wfp_core.files.importing.layouts import fields
from wfp_core.files.importing.layouts.plain import Read, read_across, read_columns
from wfp_core.files.importing.mapping import guess_columns
from wfp_core.files.importing.quantities import exchange_rate, read_column, stated_units
from wfp_core.files.importing.recognise import column_of
from wfp_core.files.importing.synonyms import also_called
from wfp_core.files.importing.vocabulary import SYMBOLS, fold
from wfp_core.scenario.cells import scaled, text_of
from wfp_core.scenario.schema import Column
from wfp_core.scenario.tables import PER_TONNE, SITES, TABLES

_OFFERS = TABLES["offers"]


def grams_in(unit: str) -> float | None:
    """The weight of a selling unit such as `KG`, `90 KG`, `12.5 kg bag` or `USD/MT`."""
    text = fold(unit).replace(",", ".")
    amount = next((float(word) for word in text.split()[:1] if word.replace(".", "", 1).isdecimal()), None)
    units = parse_heading(text.split(maxsplit=1)[-1] if amount is not None else text)
    grams = units.per_grams or GRAMS_IN.get(units.unit)
    return grams * (1 if amount is None else amount) or None if grams else None


def in_row_units(draft: Draft, block: Block, read: Read) -> None:
    """Apply a column of units, or of currencies, to the price or cost beside it."""
    name = next((name for name in ("price_per_mt", "cost_per_mt") if name in read.cells), None)
    if name is None or not {"unit", "currency"} & read.cells.keys():
        return
    header, prices = read.headers[name], read.cells[name]
    stated = stated_units(block, header, PER_TONNE)
    weights: set[float] = set()
    for at, price in enumerate(prices):
        unit, currency = (text_of(read.cells[key][at]) if key in read.cells else "" for key in ("unit", "currency"))
        if not isinstance(price, float):
            continue
        if parse_heading(unit).per_km and not stated.per_km:
            message, factor = f"The unit “{unit}” is per km.", 1.0
            draft.dialogue.error(
                block.source, block.numbers[at], read.headers["unit"], message, "Put it in the cost's header."
            )
        elif stated.per_grams or stated.unit or not unit:
            factor = 1.0
        elif grams := grams_in(f"{unit} {parse_heading(read.headers['unit']).unit}"):
            weights.add(grams)
            factor = 1e6 / grams
            draft.dialogue.note(block.source, f"Figures per “{unit}” were converted to per tonne.", header)
        elif kg := draft.dialogue.ask_number(block.source, f"weight of {unit}", f"How many kg is one “{unit}”?"):
            factor = 1e3 / kg
        else:
            message, factor = f"The weight of one “{unit}” is not known.", 1.0
            draft.dialogue.error(
                block.source, block.numbers[at], read.headers["unit"], message, "Write it as, say, 50 kg."
            )
        code = (
            SYMBOLS.get(currency) or CURRENCIES.get(currency.lower(), currency.upper()) or parse_heading(unit).currency
        )
        prices[at] = scaled(
            price, factor * (1.0 if stated.currency else exchange_rate(draft, block.source, header, code))
        )
    if weights - {1e6} and "capacity_mt" in read.cells and not parse_heading(read.headers["capacity_mt"]).has_units:
        _capacity_unit(draft, block, read)


def _capacity_unit(draft: Draft, block: Block, read: Read) -> None:
    """Beside prices per kg or per bag, a capacity with no unit of its own could be in either."""
    header, options = read.headers["capacity_mt"], ["Tonnes", "The unit on each row"]
    answer = draft.dialogue.ask(
        block.source, f"row unit of {header}", f"Is {header} in tonnes, or in each row's unit?", options
    )
    if answer is None:
        message = "The capacities could be in tonnes, or in each row's unit."
        draft.dialogue.error(block.source, block.header_row, header, message, "Add the unit to the header.")
    elif answer == options[1]:
        sizes = (grams_in(text_of(unit)) or 1e6 for unit in read.cells["unit"])
        pairs = zip(read.cells["capacity_mt"], sizes, strict=True)
        read.cells["capacity_mt"] = [
            scaled(cell, size / 1e6) if isinstance(cell, float) else cell for cell, size in pairs
        ]


def read_offers(draft: Draft, block: Block) -> None:
    supplier = _OFFERS["supplier"]
    found = guess_columns(block, _OFFERS.columns)
    taken = [header for headers in found.values() for header in headers]
    if "supplier" not in found and (header := column_of(block, set(map(fold, draft.names(*SITES))), taken)):
        supplier = also_called(supplier, header)
    extra = [] if block.is_complete else [fields.UNIT, fields.CURRENCY]
    read = read_columns(draft, block, [supplier, *_OFFERS.columns[1:], *extra])
    in_row_units(draft, block, read)
    draft.add("offers", block, read.of("offers"), read.headers)


def read_grid(
    draft: Draft, block: Block, headers: list[str], column: Column, known: list[str]
) -> dict[str, list[object]]:
    """The money under each header that is a name. A unit may follow the name, or be in the title or first header."""
    grid, names, corner = {}, set(map(fold, known)), stated_units(block, block.headers[0], PER_TONNE)
    for header in headers:
        name = header if fold(header) in names else without_units(header)
        units = parse_heading(header) if name != header else corner
        if units.per_km:
            draft.dialogue.error(
                block.source,
                block.header_row,
                header,
                "The figures are distances or rates per km.",
                "Give the cost of a tonne over the whole route.",
            )
        money = Heading(
            (), units.unit, units.per_grams, currency=units.currency, multiple=units.multiple, unknown=units.packages
        )
        grid[name] = read_column(draft, block, header, column, units=money, dash_is_blank=True)
    return grid


def read_price_grid(across: str, draft: Draft, block: Block) -> None:
    """`across` is what the headers name: commodity or supplier."""
    down = "supplier" if across == "commodity" else "commodity"
    known = draft.names("commodities", "nutrition") if across == "commodity" else draft.names(*SITES)
    folded = set(map(fold, known))
    headers = [header for header in block.headers[1:] if block.is_numeric(header) or fold(header) in folded]
    for header in block.headers[1:]:
        if header not in headers:
            draft.dialogue.note(block.source, "The column holds no prices, and was left out.", header)
    grid = read_grid(draft, block, headers, _OFFERS["price_per_mt"], known)
    read_across(draft, block, "offers", {down: list(block.texts(block.headers[0]))}, grid, (across, "price_per_mt"))
