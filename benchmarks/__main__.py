"""Print every figure in docs/performance.md, as Markdown. It takes a few minutes."""

import argparse
import math

from benchmarks import browser, trials
from benchmarks.trials import apart
from wfp_core.wording import number

METHODS = ("highs-ds", "highs-ipm", "glop")


def row(*cells: object) -> None:
    print("|", " | ".join(number(cell) if isinstance(cell, float) else str(cell) for cell in cells), "|", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


def against_textbook(seed: int) -> None:
    heading(
        "Scenario",
        "auto (s)",
        "HiGHS simplex (s)",
        "HiGHS interior (s)",
        "Textbook GLOP (s)",
        "× HiGHS",
        "× GLOP",
        "Peak MB",
        "Textbook GLOP MB",
    )
    for size in ("mesh", "country"):
        for capacitated in (False, True):
            own = apart(trials.planner, size, seed, capacitated)
            others = [apart(trials.textbook, size, seed, capacitated, method) for method in METHODS]
            if not all(
                own.cost and other.cost and math.isclose(own.cost, other.cost, rel_tol=1e-6) for other in others
            ):
                raise SystemExit(f"The costs disagree: {[each.cost for each in (own, *others)]}")
            simplex, interior, glop = (other.seconds for other in others)
            ratios = min(simplex, interior) / own.seconds, glop / own.seconds
            row(
                size + ", capacitated" * capacitated,
                own.seconds,
                simplex,
                interior,
                glop,
                *ratios,
                own.megabytes,
                others[2].megabytes,
            )


def at_scale(seed: int) -> None:
    country = apart(trials.planner, "country", seed, False)
    heading("Scenario", "auto (s)", "× the time of country", "Proven gap", "Peak MB")
    for label, arguments in {
        "region": ("region", seed, False),
        "region, capacitated, `--gap 0.001`": ("region", seed, True, 1e-3),
        "region, capacitated": ("region", seed, True),
        "country, hubs cut by half": ("country", seed, True, 0.0, 0.5),
        "country, hubs cut to a fifth": ("country", seed, True, 0.0, 0.2),
        "region, hubs cut to a fifth": ("region", seed, True, 0.0, 0.2),
    }.items():
        own = apart(trials.planner, *arguments)
        row(
            label,
            own.seconds,
            own.seconds / country.seconds,
            "no plan" if own.gap is None else f"{own.gap:.3%}",
            own.megabytes,
        )


def around_the_solve(seed: int) -> None:
    small, large = (apart(trials.handling, size, seed) for size in ("country", "region"))
    heading("Step", "country (s)", "region (s)", "Growth for 10× the camps")
    for step, seconds in small.items():
        row(step, seconds, large[step], large[step] / seconds)


def in_the_browser(seed: int) -> None:
    heading("In Chromium, on country", "Seconds")
    for what, seconds in (browser.waits(seed) or {"not measured: no Chromium on PATH": math.nan}).items():
        row(what, seconds)


PARTS = {"textbook": against_textbook, "scale": at_scale, "steps": around_the_solve, "browser": in_the_browser}

if __name__ == "__main__":
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", choices=PARTS, nargs="+", default=list(PARTS))
    options = parser.parse_args()
    for part in options.only:
        PARTS[part](options.seed)
