import json
import subprocess
import sys

import pytest

from tests.support.tables import with_cell
from wfp_core import load, save
from wfp_core.cli import commands, main
from wfp_core.resources import DATA, ROOT

TINY = str(DATA / "examples" / "tiny")


def test_module_prints_one_json_object():
    command = [sys.executable, "-m", "wfp_core", "solve", TINY, "--formulation", "arc", "--json"]
    answer = json.loads(subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout)
    assert (answer["status"], answer["formulation"], answer["gap"], answer["coverage"]) == ("optimal", "arc", 0, 1)
    assert answer["cost"] == pytest.approx({"procurement": 10_400, "transport": 1740, "handling": 240})
    assert answer["ration_g"] == pytest.approx({"Maize": 500, "Beans": 100})
    assert {"from": "Market", "to": "Depot", "commodity": "Maize", "mt": pytest.approx(12), "period": None} in answer[
        "flows"
    ]


def test_text(capsys):
    assert main(["solve", TINY]) == 0
    assert (
        "12,380 USD gives 4,000 people in 2 camps a full ration of 2,100 kcal a day for 10 days."
        in capsys.readouterr().out
    )


def test_no_plan_exits_1(capsys):
    assert main(["solve", TINY, "--budget", "100", "--json"]) == 1
    answer = json.loads(capsys.readouterr().out)
    assert (answer["status"], answer["total_cost"]) == ("infeasible", None)
    assert "12,280 USD more" in answer["explanation"][0]


def test_no_plan_is_followed_by_the_cause_and_the_mend(capsys):
    assert main(["solve", TINY, "--budget", "12000"]) == 1
    assert capsys.readouterr().out.splitlines() == [
        "No plan.",
        "A full ration costs 12,380 USD, which is 380 USD more than the budget of 12,000 USD.",
        "Raise the budget to 12,380 USD.",
    ]


@pytest.mark.parametrize(("options", "stream"), [([], "out"), (["--json"], "err")])
def test_no_plan_is_said_before_the_search_for_its_cause(options, stream, capsys, monkeypatch):
    def interrupted(_result, time_limit):
        assert time_limit == 900
        raise KeyboardInterrupt

    monkeypatch.setattr(commands, "explained", interrupted)
    assert main(["solve", TINY, "--budget", "100", "--time-limit", "900", *options]) == 130
    assert getattr(capsys.readouterr(), stream).startswith("No plan.\n")


def test_bad_input_exits_2(tiny, tmp_path, capsys):
    save(with_cell(tiny, "camps", 1, "people", -3), tmp_path / "bad")
    assert main(["solve", str(tmp_path / "bad"), "--json"]) == 2
    printed = capsys.readouterr()
    assert printed.out == ""
    assert "row 3, column people: -3 is negative." in printed.err
    assert main(["solve", str(tmp_path / "absent")]) == 2


@pytest.mark.parametrize("option", [["--gap", "1"], ["--budget", "-1"], ["--time-limit", "nan"], ["--goal", "x"]])
def test_bad_option_exits_2(option):
    with pytest.raises(SystemExit, match="2"):
        main(["solve", TINY, *option])


@pytest.mark.parametrize("target", ["out.xlsx", "out.zip", "out"])
def test_convert(tiny, tmp_path, target):
    assert main(["convert", TINY, str(tmp_path / target)]) == 0
    assert load(tmp_path / target) == tiny


def test_convert_refuses_other_formats(tmp_path, capsys):
    assert main(["convert", TINY, str(tmp_path / "out.ods")]) == 2
    assert "Name a .xlsx file" in capsys.readouterr().err
