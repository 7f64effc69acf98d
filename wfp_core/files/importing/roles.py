"""Split a place that has several roles into linked sites, since a site has exactly one."""

from itertools import pairwise

from wfp_core.files.importing.draft import Draft, Row
from wfp_core.scenario.paths import join_path, split_path
from wfp_core.scenario.tables import SITES, TABLES
from wfp_core.wording import listing

Places = dict[str, dict[str, Row]]
_SPLIT, _SEPARATE = "Split it into linked sites", "Leave it, and I will rename one"
_OWN_PRICES, _LIST_PRICES = "Only what they have a price of their own for", "Also everything else, at the list price"


def split_roles(draft: Draft) -> None:
    places: Places = {}
    for table in SITES:
        for row in draft.rows[table]:
            places.setdefault(row.text("name"), {}).setdefault(table, row)
    places.pop("", None)
    if "sites" in draft.layouts:
        _add_through_hubs(draft, places)
    several = {name: roles for name, roles in places.items() if len(roles) > 1 and _may_split(draft, name, roles)}
    if not several:
        return
    parts = {name: {t: f"{name} ({TABLES[t].noun})" for t in SITES if t in roles} for name, roles in several.items()}

    def renamed(name: str, *preferred: str) -> str:
        return (
            next((parts[name][table] for table in preferred if table in parts[name]), name) if name in parts else name
        )

    for table in SITES:
        for row in draft.rows[table]:
            row.values["name"] = renamed(row.text("name"), table)
    for row in draft.rows["offers"]:
        row.values["supplier"] = renamed(row.text("supplier"), "suppliers")
    for row in (*draft.rows["routes"], *draft.rows["route_costs"]):
        row.values |= {
            "from": renamed(row.text("from"), "hubs", "suppliers"),
            "to": renamed(row.text("to"), "hubs", "camps"),
        }
    for row in draft.rows["paths"]:
        first, *through = split_path(row.text("path"), places)
        stops = [name for table, name in parts.get(first, {"": first}).items() if table != "camps"]
        stops += [renamed(stop, "hubs") for stop in through[:-1]]
        stops += [
            name for last in through[-1:] for table, name in parts.get(last, {"": last}).items() if table != "suppliers"
        ]
        row.values["path"] = join_path(stops)
    for name, roles_held in several.items():
        source = next(iter(roles_held.values()))
        for origin, destination in pairwise(parts[name].values()):
            draft.imply("routes", source, **{"from": origin, "to": destination, "cost_per_mt": 0.0})
        draft.dialogue.note(
            source.block.source, f"“{name}” was split into {listing(parts[name].values())}, joined at no cost."
        )


def _add_through_hubs(draft: Draft, places: Places) -> None:
    """A supplier that receives food, or a camp that sends it on, is a hub as well."""
    senders, receivers = ({row.text(end) for row in draft.rows["routes"]} for end in ("from", "to"))
    for name, roles in places.items():
        passes_on = name in receivers and (name in senders or "camps" not in roles)
        if passes_on and "hubs" not in roles:
            source = next(iter(roles.values()))
            kept = {
                key: value for key, value in source.values.items() if key in ("name", "latitude", "longitude", "open")
            }
            draft.imply("hubs", source, **kept)
            roles["hubs"] = draft.rows["hubs"][-1]


def _may_split(draft: Draft, name: str, roles: dict[str, Row]) -> bool:
    """The format itself wants names unique, so in its own tables a repeat may be a slip."""
    rows = list(roles.values())
    if not all(row.block.in_format for row in rows):
        return True
    message = f"“{name}” is in both {listing(roles)}, but a site's name must be unique."
    answer = draft.dialogue.ask(rows[-1].block.source, f"roles of {name}", message, [_SPLIT, _SEPARATE])
    if answer is None:
        draft.dialogue.error(
            rows[-1].block.source, rows[-1].number, "name", message, "Rename one, and join them by a route."
        )
    return answer == _SPLIT


def limit_to_own_prices(draft: Draft) -> None:
    """In a typed table of sites, list prices are taken to be the importers', and markets sell what they quote."""
    suppliers = draft.rows["suppliers"]
    has_list_prices = any("price_per_mt" in row.values for row in draft.rows["commodities"])
    if not (
        "sites" in draft.layouts and draft.rows["offers"] and has_list_prices
    ) or "offers_only" in draft.columns.get("suppliers", {"offers_only": None}):
        return
    quoting = {row.text("supplier") for row in draft.rows["offers"]}
    has_importers = any(row.text("origin") == "international" for row in suppliers)
    limited = [
        row
        for row in suppliers
        if row.text("name") in quoting or (has_importers and row.text("origin") in ("local", "regional"))
    ]
    if limited:
        source, names = limited[0].block.source, listing(row.text("name") for row in limited)
        if (
            draft.dialogue.ask(
                source, "offers only", f"What do {names} sell?", [_OWN_PRICES, _LIST_PRICES], _OWN_PRICES
            )
            == _OWN_PRICES
        ):
            draft.columns["suppliers"]["offers_only"] = None
            for row in limited:
                row.values["offers_only"] = "yes"
            draft.dialogue.note(source, f"{names} sell only what they have a price of their own for.")
