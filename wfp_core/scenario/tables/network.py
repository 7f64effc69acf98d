"""The sites, and the ways between them."""

from dataclasses import replace

from wfp_core.scenario.schema import Column, Table, words
from wfp_core.scenario.tables.columns import (
    COMMODITY,
    COORDINATES,
    COST,
    FROM,
    OPEN,
    PER_TONNE,
    PLACE_WORDS,
    SITE_NAME_HELP,
    STORE,
    SUPPLIER_WORDS,
    TO,
    capacity_column,
    lead_column,
    minimum_order_column,
    name_column,
    reserve_column,
)

SUPPLIERS = Table(
    "suppliers",
    "Suppliers",
    "supplier",
    "Where food is bought: ports, mills and markets.",
    (
        name_column(SITE_NAME_HELP, f"{SUPPLIER_WORDS}, port, {PLACE_WORDS}"),
        *COORDINATES,
        Column(
            "origin",
            "Origin",
            "For rules on local purchase, and to report the share bought locally.",
            choices=("local", "regional", "international"),
            synonyms=words("supplier type, sourcing, origine"),
        ),
        capacity_column("The most it can sell in the period, all commodities together."),
        Column("offers_only", "Offers only", "Yes if it sells only what the offers table lists for it.", "flag"),
        OPEN,
        lead_column("from order to dispatch"),
        minimum_order_column("Each order of a commodity in a period is nothing, or at least this much."),
    ),
    required=True,
    synonyms=words("vendors, sources, ports, markets, supply, fournisseurs, marchés, الموردون, الموردين"),
)

HUBS = Table(
    "hubs",
    "Hubs",
    "hub",
    "Warehouses that food passes through.",
    (
        name_column(
            SITE_NAME_HELP, f"hub, hub name, warehouse, warehouse name, depot, entrepôt, المستودع, {PLACE_WORDS}"
        ),
        *COORDINATES,
        capacity_column("The most that can enter it in the period, all commodities together."),
        Column(
            "handling_cost_per_mt",
            "Handling cost",
            "Charged on each tonne that enters. Blank means none.",
            "number",
            PER_TONNE,
            synonyms=words(
                "handling, handling fee, handling charge, handling rate, storage and handling, cost, manutention, "
                "coût de manutention, frais de manutention, تكلفة المناولة"
            ),
        ),
        OPEN,
        *STORE,
        Column(
            "fixed_cost",
            "Rent",
            "Charged for each period in which it is open, if the plan uses it or its stock at all.",
            "number",
            "{currency}",
            synonyms=words("fixed cost, monthly rent, loyer"),
            feature="lumps",
        ),
    ),
    synonyms=words("warehouses, depots, transshipment, transshipment points, transit, entrepôts, المستودعات"),
)

CAMPS = Table(
    "camps",
    "Camps",
    "camp",
    "Where people receive the ration.",
    (
        name_column(SITE_NAME_HELP, f"camp, camp name, settlement, delivery point, fdp, المخيم, {PLACE_WORDS}"),
        Column(
            "people",
            "People",
            "How many people are fed here.",
            "number",
            required=True,
            synonyms=words(
                "beneficiaries, population, pop, demand, caseload, persons, individuals, refugees, idps, "
                "people in need, in need, targeted, people targeted, headcount, total, "
                "bénéficiaires, personnes, effectif, المستفيدون, المستفيدين, "
                "السكان, عدد السكان, عدد المستفيدين"
            ),
        ),
        *COORDINATES,
        Column("ration", "Ration", "The ration of its people. Blank is General.", feature="rations"),
        *STORE,
        reserve_column("Days of food to keep in this camp's store, on top of the hubs' reserve."),
        Column(
            "distribution_cost_per_mt",
            "Distribution cost",
            "Charged on each tonne issued here. Blank means none.",
            "number",
            PER_TONNE,
            synonyms=words("coût de distribution"),
            feature="full_cost",
        ),
    ),
    required=True,
    synonyms=words(
        "beneficiaries, beneficiary camps, settlements, demand, delivery points, distribution points, fdps, "
        "population, caseload, bénéficiaires, المخيمات"
    ),
)

ROUTES = Table(
    "routes",
    "Routes",
    "route",
    "Roads between sites, one direction a row.",
    (
        FROM,
        TO,
        replace(
            COST,
            required=False,
            help="For one tonne over the whole route. If blank, it carries only what route_costs prices on it.",
        ),
        capacity_column("The most it can carry in the period, all commodities together."),
        OPEN,
        lead_column("on the way"),
        Column(
            "truck_mt",
            "Truck load",
            "What one truck carries, for dispatch lists. It does not change the plan.",
            "number",
            "tonnes",
            low=0.001,
            synonyms=words("truck capacity, truck size, vehicle capacity, payload"),
            feature="packing",
        ),
    ),
    key=("from", "to"),
    required=True,
    synonyms=words(
        "edges, arcs, links, roads, lanes, legs, transport, transport costs, network, corridors, trajets, "
        "itinéraires, الطرق"
    ),
)

ROUTE_COSTS = Table(
    "route_costs",
    "Route costs",
    "route cost",
    "A transport cost for one commodity, which replaces the route's own.",
    (FROM, TO, COMMODITY, COST),
    key=("from", "to", "commodity"),
    synonyms=words("commodity transport costs, costs by commodity"),
)

PATHS = Table(
    "paths",
    "Paths",
    "path",
    "Door-to-door transport rates. If this table has rows, the path formulation uses these paths and no others.",
    (
        Column("path", "Path", "The sites in order, such as Port > Hub > Camp.", required=True),
        replace(COMMODITY, required=False, help="Blank means every commodity that has no row of its own."),
        replace(COST, help="The cost of moving one tonne along the whole path."),
    ),
    key=("path", "commodity"),
    synonyms=words("path costs, door to door"),
)
