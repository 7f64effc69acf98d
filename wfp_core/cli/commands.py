"""What each command does."""

import argparse
import sys
from collections import Counter
from collections.abc import Iterable
from functools import partial
from pathlib import Path

from wfp_core.analysis.idle_food import under_fair_shares
from wfp_core.api import explained, search
from wfp_core.files.reading import read_path
from wfp_core.files.writing import save, write_file
from wfp_core.reports.console import as_json, as_text, held_back
from wfp_core.reports.idle_food_findings import idle_food_notes
from wfp_core.scenario.problems import Problem, ScenarioError, errors, refusal
from wfp_core.solver.control import interruptibly
from wfp_core.solver.result import Result
from wfp_core.solver.run import Options
from wfp_core.wording import count

MOST_WARNINGS_PER_COLUMN = 20


def run(arguments: argparse.Namespace) -> int:
    commands = {"solve": _solve, "report": _report, "convert": _convert, None: _dashboard}
    try:
        return commands[arguments.command](arguments)
    except ScenarioError as error:
        _tell(error.problems)
        return 2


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
    reading = read_path(arguments.scenario, arguments.recipe)
    if errors(reading.problems):
        raise ScenarioError([*reading.notices, *reading.problems])
    _tell(reading.notices)
    goal = arguments.goal or reading.scenario.settings.goal
    options = Options(arguments.formulation, goal, arguments.time_limit, arguments.gap)
    result = search(reading.scenario, options, arguments.budget)
    _tell(reading.located(result.warnings))
    return result


def _no_plan(result: Result, arguments: argparse.Namespace) -> int:
    """Say so at once, since finding out why can take far longer. JSON keeps standard output to itself."""
    print("No plan.", file=sys.stderr if arguments.json else sys.stdout, flush=True)
    if result.status == "infeasible":
        print("note: Looking for the cause. Ctrl-C stops that.", file=sys.stderr, flush=True)
    result = explained(result, arguments.time_limit)
    print(as_json(result) if arguments.json else as_text(result))
    return 1


def _solve(arguments: argparse.Namespace) -> int:
    result = _solved(arguments)
    if result.plan is None:
        return _no_plan(result, arguments)
    print(as_json(result) if arguments.json else as_text(result), flush=True)
    if not arguments.json:
        # That takes more solves, for which a time limit leaves no room.
        lines = interruptibly(partial(held_back, result)) if arguments.time_limit is None else idle_food_notes(result)
        if lines:
            print("", *lines, sep="\n")
    return 0


def _report(arguments: argparse.Namespace) -> int:
    from wfp_core.reports.formats import maker_for  # Plotly and python-pptx are slow to import.
    from wfp_core.reports.story import Story

    make = maker_for(arguments.target, arguments.dispatch)
    target = Path(arguments.target)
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
    if result.plan is None:
        return _no_plan(result, arguments)
    may_compare = arguments.time_limit is None and not arguments.dispatch
    fair = interruptibly(partial(under_fair_shares, result)) if may_compare else None
    write_file(target, make(Story(result, fair=fair)))
    print(as_json(result) if arguments.json else f"Wrote {target}.")
    return 0


def _convert(arguments: argparse.Namespace) -> int:
    reading = read_path(arguments.source, arguments.recipe)
    problems = reading.problems
    _tell([*reading.notices, *problems])
    save(reading.scenario, arguments.target)
    unfinished = f" Mend its {count(len(errors(problems)), 'error')} before solving." if errors(problems) else ""
    print(f"Wrote {arguments.target}.{unfinished}")
    return 0


def _dashboard(_: argparse.Namespace) -> int:
    from wfp_core.ui.frame.launch import launch  # Streamlit is slow to import, and only this command needs it.

    return launch()
