"""The manual's examples run, and its links lead somewhere."""

import doctest
import re
import shlex
import shutil

import pytest

from scripts.write_format_page import page
from wfp_core import analysis, solve
from wfp_core.analysis.reserve import reserve_cost
from wfp_core.cli import main
from wfp_core.reports import findings, pipeline_findings
from wfp_core.reports.comparison_findings import comparison_finding
from wfp_core.reports.funding_findings import funding_finding
from wfp_core.reports.reserve_findings import reserve_cost_finding, reserve_finding
from wfp_core.resources import DATA, ROOT

PAGES = [ROOT / "README.md", DATA / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text(name):
    return (ROOT / "docs" / name).read_text("utf-8")


@pytest.fixture
def in_a_copy(tmp_path, monkeypatch):
    shutil.copytree(DATA / "examples", tmp_path / "data" / "examples")
    monkeypatch.chdir(tmp_path)


def test_python_examples(in_a_copy):
    outcome = doctest.testfile(str(ROOT / "docs" / "python.md"), module_relative=False, encoding="utf-8")
    assert (outcome.failed, outcome.attempted > 10) == (0, True)


def test_command_examples(in_a_copy, capsys):
    examples = re.findall(r"^\$ wfp-planner (.*)\n(.*)", text("python.md"), re.MULTILINE)
    assert len(examples) == 4
    for command, output in examples:
        assert main(shlex.split(command)) == 0
        assert output in capsys.readouterr().out.splitlines()


def test_the_guides_walk_throughs(default_example, year):
    chad, planned = default_example, solve(year)
    detour = analysis.close(chad, routes=[("N'Djamena hub", "Abéché hub")])
    comparison = analysis.compare(solve(chad), solve(detour))
    assert re.findall(r"^ +> (.*)", text("guide.md"), re.MULTILINE) == [
        funding_finding(analysis.funding_curve(chad), "USD"),
        funding_finding(analysis.funding_curve(chad.with_settings(budget=9e6)), "USD"),
        comparison_finding(comparison, "With N'Djamena hub → Abéché hub closed, the plan", "today's"),
        solve(analysis.close(detour, routes=[("Goz Beïda hub", "Daguessa")])).explanation[0],
        pipeline_findings.break_finding(planned.plan, analysis.pipeline(planned.plan), ""),
        pipeline_findings.order_finding(planned.plan),
        pipeline_findings.placing_finding(planned.plan, analysis.prepositioning(planned.plan)),
        reserve_finding(planned.plan),
        reserve_cost_finding(planned.plan, reserve_cost(planned)),
        findings.main_bottleneck(planned, planned.plan),
    ]
    assert comparison.flow_changes.set_index(["from", "to"]).loc[("Mongo hub", "Abéché hub"), "change_mt"] > 0


def test_format_page_is_current():
    assert text("format.md") == page(), "Run python -m scripts.write_format_page"


@pytest.mark.parametrize("source", PAGES, ids=lambda path: path.name)
def test_links(source):
    targets = re.findall(r"\]\(([^)#]+)", source.read_text("utf-8"))
    assert [target for target in targets if not (source.parent / target).exists()] == []
