"""Print every figure in docs/performance.md, as Markdown. It takes about ten minutes a seed, mostly in HiGHS."""

import argparse
import math
from functools import cache

from benchmarks import browser, trials
from benchmarks.trials import Case, Trial, apart
from wfp_core.solver.run import Options
from wfp_core.wording import number

Seeds = list[int]
EARLY_SHARE = 1 / 3


def row(*cells: object) -> None:
    print("|", " | ".join(number(cell) if isinstance(cell, float) else str(cell) for cell in cells), "|", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


def each(figures: list[float]) -> str:
    return " / ".join(number(float(f"{figure:.3g}")) for figure in figures)


def gaps(found: list[Trial]) -> str:
    return " / ".join("no plan" if trial.gap is None else f"{trial.gap:.2%}" for trial in found)


def require_same_cost(own: Trial, other: Trial) -> None:
    if not (own.cost and other.cost and math.isclose(own.cost, other.cost, rel_tol=1e-6)):
        raise SystemExit(f"The costs disagree: {own.cost} and {other.cost}")


@cache
def planner(case: Case, options: Options | None = None) -> Trial:
    return apart(trials.planner, case, options or Options())


@cache
def textbook(case: Case) -> Trial:
    """The faster HiGHS method. The simplex is stopped once it has lost."""
    interior = apart(trials.textbook, case, "highs-ipm", math.inf)
    simplex = apart(trials.textbook, case, "highs-ds", interior.seconds)
    require_same_cost(planner(case), interior)
    return simplex if simplex.cost and simplex.seconds < interior.seconds else interior


def against_textbook(seeds: Seeds) -> None:
    heading("Scenario", "auto (s)", "Textbook (s)", "Times faster", "Target", "Peak MB")

    def compare(label: str, target: int | str, own: list[Trial], cases: list[Case]) -> None:
        if any(trial.cost is None for trial in own):
            raise SystemExit(f"There is no plan for {label}.")
        seconds = [trial.seconds for trial in own]
        others = [textbook(case).seconds for case in cases]
        ratios = [other / mine for mine, other in zip(seconds, others, strict=True)]
        row(label, each(seconds), each(others), each(ratios), target, max(trial.megabytes for trial in own))

    def same(label: str, target: int | str, size: str, capacitated: bool, periods: int = 0) -> list[Case]:
        cases = [Case(size, seed, capacitated, periods) for seed in seeds]
        compare(label, target, [planner(case) for case in cases], cases)
        return cases

    same("mesh, capacitated", "", "mesh", True)
    same("country", 500, "country", False)
    uncut = same("country, capacitated", 100, "country", True)
    tight = [planner(apart(trials.barely_enough, case)) for case in uncut]
    compare("the same, hubs barely enough ¹", 20, tight, uncut)
    for options in Options(goal="best-coverage"), Options(goal="fair-shares"):
        short = [planner(case._replace(hub_share=0.25), options) for case in uncut]
        compare(f"the same, hubs cut to a quarter, `{options.goal}` ¹", 10, short, uncut)
    same("district, 12 months", 20, "district", False, 12)
    district = same("district, 12 months, capacitated", 20, "district", True, 12)
    large = [planner(case._replace(size="country"), Options(gap=1e-3)) for case in district]
    compare("country, 12 months, capacitated, `--gap 0.001` ²", 1, large, district)


def growth(seeds: Seeds) -> None:
    heading("Scenario", "Against", "auto (s)", "Times as long", "Peak MB")
    for label, against, smaller, change in (
        ("district, 24 months", "12 months", Case("district", 0, False, 12), {"periods": 24}),
        ("district, 24 months, capacitated", "12 months", Case("district", 0, True, 12), {"periods": 24}),
        (
            "district, 12 months, capacitated, with a reserve, dates and rules",
            "without them",
            Case("district", 0, True, 12),
            {"signed": True},
        ),
        ("the same, with 8 grants instead", "without them", Case("district", 0, True, 12), {"granted": True}),
        ("region", "country", Case("country", 0), {"size": "region"}),
        ("region, capacitated", "country", Case("country", 0, True), {"size": "region"}),
    ):
        cases = [smaller._replace(seed=seed) for seed in seeds]
        own = [planner(Case(**case._asdict() | change)) for case in cases]
        ratios = [trial.seconds / planner(case).seconds for trial, case in zip(own, cases, strict=True)]
        row(label, against, each([trial.seconds for trial in own]), each(ratios), max(trial.megabytes for trial in own))


def warm_starts(seeds: Seeds) -> None:
    heading("Change to district, 12 months, capacitated", "From nothing (s)", "From the last plan (s)")
    found = [apart(trials.replanning, Case("district", seed, True, 12)) for seed in seeds]
    for change in found[0]:
        for pairs in found:
            require_same_cost(*pairs[change])
        row(change, *(each([pairs[change][side].seconds for pairs in found]) for side in (0, 1)))


def early_plans(seeds: Seeds) -> None:
    heading("Stopped after a third of its time", "Time limit (s)", "Proven gap")
    for label, case, options in (
        ("country, 12 months, capacitated", Case("country", 0, True, 12), Options(gap=1e-3)),
        (
            "country, hubs cut to a quarter, `best-coverage`",
            Case("country", 0, True, 0, 0.25),
            Options(goal="best-coverage"),
        ),
        (
            "country, hubs cut to a quarter, `fair-shares`",
            Case("country", 0, True, 0, 0.25),
            Options(goal="fair-shares"),
        ),
    ):
        cases = [case._replace(seed=seed) for seed in seeds]
        limits = [EARLY_SHARE * planner(own, options).seconds for own in cases]
        found = [
            planner(own, Options(goal=options.goal, time_limit=limit)) for own, limit in zip(cases, limits, strict=True)
        ]
        row(label, each(limits), gaps(found))


def around_the_solve(seeds: Seeds) -> None:
    small, large = (apart(trials.handling, size, seeds[0]) for size in ("country", "region"))
    heading("Step", "country (s)", "region (s)", "Growth for 10× the camps")
    for step, seconds in small.items():
        row(step, seconds, large[step], large[step] / seconds)


def in_the_browser(seeds: Seeds) -> None:
    heading("In Chromium", "Seconds")
    for what, seconds in (browser.waits(seeds[0]) or {"not measured: no Chromium on PATH": math.nan}).items():
        row(what, seconds)


PARTS = {
    "textbook": against_textbook,
    "scale": growth,
    "warm": warm_starts,
    "early": early_plans,
    "steps": around_the_solve,
    "browser": in_the_browser,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("--seed", type=int, nargs="+", default=[1])
    parser.add_argument("--only", choices=PARTS, nargs="+", default=list(PARTS))
    arguments = parser.parse_args()
    for part in arguments.only:
        PARTS[part](arguments.seed)
