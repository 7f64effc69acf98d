"""The `wfp-planner` command. Exit 0: a plan. Exit 1: no plan. Exit 2: bad input."""

import argparse
import io
import math
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import get_args

from wfp_core.api import solve
from wfp_core.files.reading import read_path
from wfp_core.files.writing import save, write_file
from wfp_core.plan.proposal import Goal
from wfp_core.reports.console import as_json, as_text
from wfp_core.scenario.problems import Problem, ScenarioError, errors, refusal
from wfp_core.solver.formulations import FormulationName
from wfp_core.solver.result import Result
from wfp_core.wording import count

MOST_WARNINGS_PER_COLUMN = 20


def _amount(below: float = math.inf) -> Callable[[str], float]:
    def number(text: str) -> float:
        if not 0 <= float(text) < below:
            raise argparse.ArgumentTypeError("must be 0 or more" + (f" and below {below:g}" if below == 1 else ""))
        return float(text)

    return number


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "wfp-planner",
        description="Plan the least-cost ration and its delivery. With no command, open the dashboard.",
        allow_abbrev=False,
    )
    parser.set_defaults(run=_dashboard)
    commands = parser.add_subparsers(title="commands")

    reading = argparse.ArgumentParser(add_help=False)
    reading.add_argument("--recipe", metavar="FILE", help="answers saved from the dashboard's Import page")
    solving = argparse.ArgumentParser(add_help=False, parents=[reading])
    solving.add_argument("scenario", metavar="SCENARIO", help="a workbook, zip, JSON file or folder of tables")
    solving.add_argument("--formulation", choices=get_args(FormulationName), default="auto")
    solving.add_argument("--goal", choices=get_args(Goal), help="replaces the scenario's goal")
    solving.add_argument("--budget", type=_amount(), metavar="AMOUNT", help="replaces the scenario's budget")
    solving.add_argument("--time-limit", type=_amount(), metavar="SECONDS", help="stop with the best plan so far")
    solving.add_argument("--gap", type=_amount(1), default=0.0, metavar="FRACTION", help="stop this near the optimum")
    solving.add_argument("--json", action="store_true", help="print the result as one JSON object")
    commands.add_parser("solve", parents=[solving], help="find a plan", allow_abbrev=False).set_defaults(run=_solve)

    report = commands.add_parser(
        "report", parents=[solving], help="write a brief, slides or a workbook", allow_abbrev=False
    )
    report.add_argument("target", metavar="TARGET", help="a .html, .pptx or .xlsx file")
    report.add_argument("--dispatch", action="store_true", help="write the dispatch lists, as a .xlsx file")
    report.set_defaults(run=_report)

    convert = commands.add_parser(
        "convert", parents=[reading], help="save a scenario in the clean format", allow_abbrev=False
    )
    convert.add_argument("source", metavar="SOURCE")
    convert.add_argument("target", metavar="TARGET", help="a .xlsx file, a .zip file or a folder")
    convert.set_defaults(run=_convert)
    return parser


def _tell(problems: Iterable[Problem]) -> None:
    """Every error, and the first few warnings of each column."""
    seen: Counter[tuple[str, str]] = Counter()
    for problem in problems:
        seen[problem.table, problem.column] += problem.severity == "warning"
        if problem.severity != "warning" or seen[problem.table, problem.column] <= MOST_WARNINGS_PER_COLUMN:
            print(f"{problem.severity}: {problem}", file=sys.stderr)
    for (table, column), total in seen.items():
        if total > MOST_WARNINGS_PER_COLUMN:
            print(f"warning: {table}, column {column}: {total - MOST_WARNINGS_PER_COLUMN} more.", file=sys.stderr)


def _solved(arguments: argparse.Namespace) -> Result:
    options = {name: getattr(arguments, name) for name in ("goal", "budget", "time_limit", "gap")}
    reading = read_path(arguments.scenario, arguments.recipe)
    if errors(reading.problems):
        raise ScenarioError([*reading.notices, *reading.problems])
    _tell(reading.notices)
    result = solve(reading.scenario, arguments.formulation, **options)
    _tell(reading.located(result.warnings))
    return result


def _solve(arguments: argparse.Namespace) -> int:
    result = _solved(arguments)
    print(as_json(result) if arguments.json else as_text(result))
    return 0 if result.plan else 1


def _report(arguments: argparse.Namespace) -> int:
    from wfp_core.reports.formats import maker_for  # Plotly and python-pptx are slow to import.
    from wfp_core.reports.story import Story

    make, target = maker_for(arguments.target, arguments.dispatch), Path(arguments.target)
    source = Path(arguments.scenario).resolve()
    if target.suffix.lower() == ".xlsx" and source == target.resolve().parent:
        raise refusal(
            str(target), "In the scenario's folder, the workbook would be read as more tables.", "Put it elsewhere."
        )
    if target.resolve() == source:
        raise refusal(
            str(target), "The report would overwrite the scenario that it is made from.", "Give it another name."
        )
    result = _solved(arguments)
    if result.plan:
        write_file(target, make(Story(result)))
    print(as_json(result) if arguments.json else f"Wrote {target}." if result.plan else as_text(result))
    return 0 if result.plan else 1


def _convert(arguments: argparse.Namespace) -> int:
    reading = read_path(arguments.source, arguments.recipe)
    problems = reading.problems
    _tell([*reading.notices, *problems])
    save(reading.scenario, arguments.target)
    unfinished = f" Mend its {count(len(errors(problems)), 'error')} before solving." if errors(problems) else ""
    print(f"Wrote {arguments.target}.{unfinished}")
    return 0


def _dashboard(_: argparse.Namespace) -> int:
    from wfp_core.ui.launch import launch  # Streamlit is slow to import, and only this command needs it.

    return launch()


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    arguments = _parser().parse_args(argv)
    try:
        return int(arguments.run(arguments))
    except ScenarioError as error:
        _tell(error.problems)
        return 2
    except KeyboardInterrupt:
        return 130
