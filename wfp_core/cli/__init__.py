"""The `wfp-planner` command. Exit 0: a plan. Exit 1: no plan. Exit 2: bad input."""

import argparse
import io
import math
import os
import sys
from collections.abc import Callable, Sequence

from wfp_core.scenario.tables import GOALS

INTERRUPTED = 130
PIPE_CLOSED = 141
_NO_REDISTRIBUTABLE = (
    "The solver cannot start, because this computer lacks the Microsoft Visual C++ Redistributable. "
    "Install its latest x64 version from microsoft.com, and start again."
)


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
    commands = parser.add_subparsers(title="commands", dest="command")

    reading = argparse.ArgumentParser(add_help=False)
    reading.add_argument("--recipe", metavar="FILE", help="answers saved from the dashboard's Import page")
    solving = argparse.ArgumentParser(add_help=False, parents=[reading])
    solving.add_argument("scenario", metavar="SCENARIO", help="a workbook, zip, JSON file or folder of tables")
    solving.add_argument("--formulation", choices=("auto", "arc", "path"), default="auto")
    solving.add_argument("--goal", choices=GOALS, help="replaces the scenario's goal")
    solving.add_argument("--budget", type=_amount(), metavar="AMOUNT", help="replaces the scenario's budget")
    solving.add_argument("--time-limit", type=_amount(), metavar="SECONDS", help="stop with the best plan so far")
    solving.add_argument("--gap", type=_amount(1), default=0.0, metavar="FRACTION", help="stop this near the optimum")
    solving.add_argument("--json", action="store_true", help="print the result as one JSON object")
    commands.add_parser("solve", parents=[solving], help="find a plan", allow_abbrev=False)

    report = commands.add_parser(
        "report", parents=[solving], help="write a brief, slides or a workbook", allow_abbrev=False
    )
    report.add_argument("target", metavar="TARGET", help="a .html, .pptx or .xlsx file")
    report.add_argument("--dispatch", action="store_true", help="write the dispatch lists, as a .xlsx file")

    convert = commands.add_parser(
        "convert", parents=[reading], help="save a scenario in the clean format", allow_abbrev=False
    )
    convert.add_argument("source", metavar="SOURCE")
    convert.add_argument("target", metavar="TARGET", help="a .xlsx file, a .zip file or a folder")
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        try:
            return _run(_parser().parse_args(argv))
        finally:
            sys.stdout.flush()
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python would complain again on leaving
        return PIPE_CLOSED


def _run(arguments: argparse.Namespace) -> int:
    try:
        from wfp_core.cli.commands import run
    except (ImportError, OSError) as error:
        if "dll" not in str(error).lower():
            raise
        print(f"{_NO_REDISTRIBUTABLE} ({error})", file=sys.stderr)
        return 2
    return run(arguments)
