"""One measurement at a time, each in a fresh process so that its peak memory is its own."""

import multiprocessing
import resource
import statistics
import sys
import tempfile
import time
from bisect import bisect_left
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from benchmarks import baseline
from benchmarks.policies import with_grants
from benchmarks.scenarios import generate
from wfp_core import Scenario, analysis, load, save, solve, validate
from wfp_core.charts.flow_map import flow_map
from wfp_core.charts.sankey import sankey
from wfp_core.files.library.store import Library
from wfp_core.solver.run import Options, find_plan
from wfp_core.solver.warm_start import WarmStart

T = TypeVar("T")


class Case(NamedTuple):
    """The arguments of `generate`."""

    size: str
    seed: int
    capacitated: bool = False
    periods: int = 0
    hub_share: float = 1.0
    signed: bool = False
    granted: bool = False

    def scenario(self) -> Scenario:
        made = generate(**{name: value for name, value in self._asdict().items() if name != "granted"})
        return with_grants(made, find_plan(made, Options()).total_cost or 0.0) if self.granted else made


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


def planner(case: Case, options: Options) -> Trial:
    """The median of three solves, or one if it is slow."""
    scenario = case.scenario()
    results = [find_plan(scenario, options)]
    results += [find_plan(scenario, options) for _ in range(2 if results[0].seconds < 3 else 0)]
    seconds = statistics.median(each.seconds for each in results)
    return Trial(seconds, results[0].total_cost, _peak_megabytes(), results[0].gap)


def textbook(case: Case, method: str, seconds: float) -> Trial:
    scenario = case.scenario()
    return Trial(*timed(lambda: baseline.optimum(scenario, method, seconds)), _peak_megabytes())


def barely_enough(case: Case) -> Case:
    """With the hubs cut to the smallest hundredth of their capacity that still has a plan."""

    def has_plan(hundredths: int) -> bool:
        return find_plan(case._replace(hub_share=hundredths / 100).scenario(), Options(gap=0.5)).plan is not None

    return case._replace(hub_share=bisect_left(range(100), True, key=has_plan) / 100)


def replanning(case: Case) -> dict[str, tuple[Trial, Trial]]:
    """For each change, the solve from nothing and that from the first plan."""
    scenario = case.scenario()
    first = find_plan(scenario, Options())
    assert first.plan is not None
    food = str(first.plan.purchases.groupby("commodity")["mt"].sum().idxmax())
    hub = str(first.plan.hubs.groupby("hub")["mt"].sum().idxmax())
    changes = {
        "one camp grows by 30%": analysis.scale_people(scenario, 1.3, ["Camp 1"]),
        "the main food costs 20% more": analysis.scale_prices(scenario, 1.2, [food]),
        "the busiest hub is lost": analysis.close(scenario, [hub]),
    }

    def trial(changed: Scenario, start: WarmStart | None) -> Trial:
        result = find_plan(changed, Options(), start=start)
        return Trial(result.seconds, result.total_cost, _peak_megabytes())

    return {name: (trial(changed, None), trial(changed, first.start)) for name, changed in changes.items()}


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
