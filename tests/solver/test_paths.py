"""Listing paths, generating them, and cancelling cycles."""

from itertools import permutations

import numpy as np
import pytest

from tests.support import oracle
from tests.support.tables import with_tables
from wfp_core import solve
from wfp_core.solver.compiling import compile_scenario
from wfp_core.solver.finishing.clean_flows import without_cycles
from wfp_core.solver.formulations.listed_paths import all_paths
from wfp_core.solver.problem.flows import Flows


def compile_network(scenario):
    return compile_scenario(scenario, "path").problem.network


def mesh(tiny, size, exit_hub=0):
    hubs = [f"H{number}" for number in range(size)]
    links = [f"{a},{b},{1 + (7 * hubs.index(a) + 3 * hubs.index(b)) % 11},5" for a, b in permutations(hubs, 2)]
    ends = ["Port,H0,1,", "Market,H0,1,", f"H{exit_hub},North camp,1,", f"H{exit_hub},South camp,1,"]
    return with_tables(
        tiny, hubs=";".join(["name", *hubs]), routes=";".join(["from,to,cost_per_mt,capacity_mt", *ends, *links])
    )


def test_every_simple_path_is_listed(tiny):
    # From H0 to H3 through none, one or both of the other two hubs: 1 + 2 + 2, for 2 suppliers and 2 camps.
    assert len(all_paths(compile_network(mesh(tiny, 4, 3))).point) == 5 * 2 * 2


def test_dense_mesh_is_generated_not_cut_short(tiny):
    scenario = mesh(tiny, 14, 13)
    result = solve(scenario, "path")
    assert "generated" in result.method
    assert result.total_cost == pytest.approx(oracle.least_cost(scenario))


def test_listing_gives_up_on_a_mesh_of_dead_ends(tiny):
    assert all_paths(compile_network(mesh(tiny, 25))) is None


def test_cycle_is_cancelled(tiny):
    compiled = compile_scenario(mesh(tiny, 3), "path")
    network, sites = compiled.problem.network, compiled.labels.sites[compiled.labels.site]
    route = {(sites[a], sites[b]): at for at, (a, b) in enumerate(zip(network.tail, network.head, strict=True))}
    routes = np.array([route["H0", "H1"], route["H1", "H2"], route["H2", "H0"], route["H1", "H0"]])
    flows = Flows(np.array([0, 0, 0, 1]), routes, np.array([5.0, 5.0, 2.0, 4.0]))
    assert without_cycles(network, flows).mt.tolist() == [3, 3, 0, 4]


@pytest.mark.parametrize("capacity", ["", "5"])
def test_of_rated_paths_that_are_alike_only_the_cheapest_is_listed(tiny, capacity):
    scenario = with_tables(
        tiny,
        hubs=f"name,capacity_mt;A,{capacity};B,",
        camps="name,people;Camp,1000",
        routes="from,to;Port,A;Port,B;A,Camp;B,Camp",
        paths="path,cost_per_mt;Port > A > Camp,10;Port > B > Camp,30",
    )
    # 5 t of maize and 1 t of beans. With a capacity, 1 t must take the dearer path.
    assert solve(scenario, "path").total_cost == pytest.approx(2900 + 6 * 10 + 20 * bool(capacity))
