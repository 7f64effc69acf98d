"""Where the sites and links go, whatever draws them."""

from collections.abc import Collection
from dataclasses import dataclass

import networkx as nx
import numpy as np
import pandas as pd

from wfp_core.charts.camp_colours import Bands
from wfp_core.charts.grouping import fold
from wfp_core.scenario.caseloads import people_by_camp
from wfp_core.scenario.cells import numbers
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.tables import SITES, TABLES
from wfp_core.wording import count, listing

CAMPS_DRAWN_UP_TO = 80
MOST_IN_A_COLUMN = {"supplier": 10, "hub": 10, "camp": 14}
BOUNDARY_NOTE = (
    "Lines join sites directly and do not follow roads. Outlines are from Natural Earth and names from GeoNames; "
    "neither implies any endorsement or acceptance."
)


@dataclass(frozen=True, eq=False)
class Layout:
    """`sites` is indexed by name, with role, label, x, y, people, mt, band and figure. `flows` joins those names.

    On a map, x is longitude times `squeeze`, so that shapes are true at the middle latitude.
    """

    sites: pd.DataFrame
    flows: pd.DataFrame
    is_map: bool
    note: str
    squeeze: float = 1.0
    camps_are_grouped: bool = False

    @property
    def links(self) -> pd.DataFrame:
        """from, to, mt and both ends' positions; heaviest first."""
        links = self.flows.groupby(["from", "to"])["mt"].sum().reset_index()
        for end, suffix in (("from", "0"), ("to", "1")):
            links[[f"x{suffix}", f"y{suffix}"]] = self.sites.loc[links[end], ["x", "y"]].to_numpy()
        return links.sort_values("mt", ascending=False, key=abs, kind="stable", ignore_index=True)


def every_site(scenario: Scenario) -> pd.DataFrame:
    """As a layout's `sites`, with no flow yet. The scenario need not be valid."""
    columns = {"longitude": "x", "latitude": "y", "people": "people"}
    tables = [scenario[table].reindex(columns=["name", *columns]).assign(role=TABLES[table].noun) for table in SITES]
    sites = pd.concat(tables).drop_duplicates("name").set_index("name").rename_axis(None)
    figures = {new: numbers(sites[old]) for old, new in columns.items()}
    return sites[["role"]].assign(label=sites.index, **figures, mt=0.0, band=np.nan, figure="").fillna({"people": 0.0})


def lay_out(
    scenario: Scenario,
    flows: pd.DataFrame,
    keep: Collection[str] = (),
    period: str | None = None,
    bands: Bands | None = None,
) -> Layout:
    """`flows` has from, to and mt. A map needs coordinates for most of their sites, and does not group `keep`.

    A camp's people are those of `period`, or else the most in any.
    """
    sites = every_site(scenario)
    if scenario.has("caseloads"):
        sites["people"] = people_by_camp(scenario, period)
    weight = flows["mt"].abs()
    sites["mt"] = pd.concat([weight.groupby(flows[end]).sum() for end in ("from", "to")], axis=1).max(axis=1)
    sites = sites.assign(band=bands.band if bands else np.nan, figure=bands.figure if bands else "")
    sites = sites.fillna({"mt": 0.0, "people": 0.0, "figure": ""})
    located = sites[["x", "y"]].notna().all(axis=1)
    in_use = sites["mt"] > 0 if len(flows) else sites["mt"] == 0
    if located[in_use].mean() > 0.5:
        return _map(sites[located], flows, sites.index[in_use & ~located].tolist(), keep)
    return _diagram(sites[(sites["mt"] > 0) | sites["band"].notna()], flows)


def _merge(sites: pd.DataFrame, flows: pd.DataFrame, group: pd.Series) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Replace each site by its group, which stands at its members' mean position."""
    how = {"label": "first", "role": "first", "x": "mean", "y": "mean", "people": "sum", "mt": "sum"}
    how |= {"band": "max", "figure": "first"}
    sites = sites.assign(figure=sites["figure"].mask(group.duplicated(keep=False), ""))
    flows = flows.assign(**{end: flows[end].map(group) for end in ("from", "to")})
    return sites.groupby(group, sort=False).agg(how), flows[flows["from"] != flows["to"]]


def _map(sites: pd.DataFrame, flows: pd.DataFrame, unplaced: list[str], keep: Collection[str]) -> Layout:
    flows = flows[flows["from"].isin(sites.index) & flows["to"].isin(sites.index)]
    notes = [f"Not drawn, for lack of coordinates: {listing(unplaced)}."] if unplaced else []
    is_camp = (sites["role"] == "camp") & ~sites.index.isin(keep)
    if is_grouped := bool(is_camp.sum() > CAMPS_DRAWN_UP_TO):
        legs = flows[flows["to"].isin(sites.index[is_camp])]
        heaviest = legs["mt"].abs().groupby([legs["to"], legs["from"]]).sum().sort_values().reset_index()
        source = heaviest.drop_duplicates("to", keep="last").set_index("to")["from"]
        sizes = source.value_counts().map(lambda size: count(size, "camp"))
        sites = sites[~is_camp | sites.index.isin(source.index)]
        sites.loc[source.index, "label"] = source.map(sizes) + " served mainly from " + source
        # Names are trimmed, so a leading space cannot clash with a real site.
        sites, flows = _merge(sites, flows, (" " + source).reindex(sites.index).fillna(sites.index.to_series()))
        notes.append("Camps are grouped by the site that serves them most.")
    if np.ptp(sites["x"]) > 180 and np.ptp(sites["x"] % 360) < 180:
        sites = sites.assign(x=sites["x"] % 360)
    squeeze = squeeze_at((sites["y"].min() + sites["y"].max()) / 2)
    note = " ".join([*notes, BOUNDARY_NOTE])
    return Layout(sites.assign(x=sites["x"] * squeeze), flows, True, note, squeeze, is_grouped)


def _diagram(sites: pd.DataFrame, flows: pd.DataFrame) -> Layout:
    note = "Shown as a diagram. Give the sites a latitude and longitude to see a map."
    if sites.empty:
        return Layout(sites, flows, False, note)
    by_role = sites.groupby("role")
    group = pd.concat(fold(part["label"], part["mt"], str(role), MOST_IN_A_COLUMN[str(role)]) for role, part in by_role)
    sites, flows = _merge(sites.assign(label=group), flows, group.reindex(sites.index))
    graph: nx.DiGraph[str] = nx.DiGraph(zip(flows["from"], flows["to"], strict=True))
    graph.add_nodes_from(sites.index)
    layers = nx.bfs_layers(graph, sites.index[sites["role"] == "supplier"].tolist())
    depth = pd.Series({site: level for level, layer in enumerate(layers) for site in layer}, dtype=float)
    depth = depth.reindex(sites.index).fillna(1).clip(upper=3)
    is_hub = sites["role"] == "hub"
    last = depth[sites["role"] == "hub"].to_numpy().max(initial=0) + 1
    sites["x"] = (depth / last).where(is_hub, (sites["role"] == "camp").astype(float))
    sites["y"] = -sites["mt"].astype(float)
    for role in MOST_IN_A_COLUMN:
        # Each site sits near those that feed it, which keeps crossings few.
        column = sites.index[sites["role"] == role]
        feeders = flows["from"].map(sites["y"].where(sites["role"] != role)).astype(float).groupby(flows["to"]).mean()
        order = (-feeders.reindex(column)).fillna(sites["y"]).rank(method="first")
        sites.loc[column, "y"] = 1 - (order - 0.5) / len(column)
    return Layout(sites, flows, False, note)


def squeeze_at(latitude: float) -> float:
    """The width of a degree of longitude, as a share of one of latitude."""
    return max(0.2, float(np.cos(np.radians(latitude))))
