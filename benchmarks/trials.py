"""One measurement at a time, each in a fresh process so that its peak memory is its own."""

import multiprocessing
import resource
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from benchmarks import baseline
from benchmarks.scenarios import generate
from wfp_core import load, save, solve, validate
from wfp_core.charts.flow_map import flow_map
from wfp_core.charts.sankey import sankey
from wfp_core.files.library.store import Library
from wfp_core.solver.run import Options, find_plan

T = TypeVar("T")


class Trial(NamedTuple):
    seconds: float
    cost: float | None
    megabytes: float
    gap: float | None = 0.0


def apart(work: Callable[..., T], *arguments: Any) -> T:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()


def timed(work: Callable[[], T]) -> tuple[float, T]:
    start = time.perf_counter()
    outcome = work()
    return time.perf_counter() - start, outcome


def _peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def planner(size: str, seed: int, capacitated: bool, gap: float = 0.0, hub_share: float = 1.0) -> Trial:
    """The median of three solves, or one if it is slow. `hub_share` shrinks the hubs."""
    scenario = generate(size, seed, capacitated=capacitated)
    scenario = scenario.replace(hubs=scenario["hubs"].assign(capacity_mt=scenario["hubs"]["capacity_mt"] * hub_share))
    results = [find_plan(scenario, Options(gap=gap))]
    results += [find_plan(scenario, Options(gap=gap)) for _ in range(2 if results[0].seconds < 3 else 0)]
    return Trial(
        statistics.median(each.seconds for each in results), results[0].total_cost, _peak_megabytes(), results[0].gap
    )


def textbook(size: str, seed: int, capacitated: bool, method: str) -> Trial:
    scenario = generate(size, seed, capacitated=capacitated)
    return Trial(*timed(lambda: baseline.optimum(scenario, method)), _peak_megabytes())


def handling(size: str, seed: int) -> dict[str, float]:
    """Seconds for the steps around the solve."""
    with tempfile.TemporaryDirectory() as folder:
        save(generate(size, seed), Path(folder, "scenario.zip"))
        reading, scenario = timed(lambda: load(Path(folder, "scenario.zip")))
        steps = {"read": reading, "validate": timed(lambda: validate(scenario))[0]}
        steps["save"] = timed(lambda: Library(Path(folder, "library")).create(scenario, "Benchmark"))[0]
    plan = solve(scenario).plan
    assert plan is not None
    return steps | {"draw": timed(lambda: (flow_map(plan).to_json(), sankey(plan).to_json()))[0]}
