from itertools import pairwise
from xml.etree import ElementTree

import pytest
from support import EXAMPLES, write_json
from typer.testing import CliRunner

from projectdata import InputError
from tropicheck.cli import app

KITCHEN = EXAMPLES / "kitchen.csv"
_ = None


def solve(*arguments):
    return CliRunner().invoke(app, ["solve", *map(str, arguments)], catch_exceptions=False)


@pytest.fixture
def drawn(tmp_path):
    """The text elements of the SVG of a task table or an instance, by their text."""

    def drawn(data, *flags):
        source = tmp_path / ("plan.csv" if isinstance(data, str) else "plan.json")
        source.write_text(data) if isinstance(data, str) else write_json(source, data)
        solve(source, "--plot", tmp_path / "plan.svg", *flags)
        return {text.text: text for text in ElementTree.parse(tmp_path / "plan.svg").iterfind(".//{*}text")}

    return drawn


@pytest.mark.parametrize(("name", "start"), [("a.svg", b"<?xml"), ("a.PDF", b"%PDF"), ("a.png", b"\x89PNG")])
def test_each_kind_of_file(tmp_path, name, start):
    result = solve(KITCHEN, "--plot", tmp_path / name)
    assert (result.exit_code, result.stdout) == (0, solve(KITCHEN).stdout)
    assert (tmp_path / name).read_bytes().startswith(start)


def test_a_gantt_chart_has_float_dates_and_a_critical_path_that_needs_no_colour(drawn):
    texts = drawn("id,name,duration,predecessors\nA,Dig,3,\nB,Fill,4,A\nC,Rest,1,\n", "--start", "2027-01-04")
    assert {"Critical", "Critical link", "Float", "2027-01-04", "Date (working days only)"} <= set(texts)
    assert "plan: project end 7 (2027-01-12)" in texts
    assert "700" in texts["A · Dig"].get("style")
    assert "700" not in texts["C · Rest"].get("style")


def test_names_stay_text(drawn):
    names = ["基礎工事", "งานรื้อถอน", r"$\frac$ <b>&", "bell\x07"]
    lags = {"shape": [4, 4], "entries": [[k, k, 1] for k in range(4)]}
    texts = drawn({"problem": "critical-path", "start_finish": lags, "ids": names})
    assert {*names[:3], r"bell\x07"} <= set(texts)


def test_a_letter_without_a_font_is_named(tmp_path):
    plan = write_json(tmp_path / "a.json", {"problem": "makespan", "start_finish": [[1]], "ids": ["\u0378"]})
    assert "no installed font has \u0378" in solve(plan, "--plot", tmp_path / "a.png").stderr


def test_every_row_of_a_long_plan_has_room_for_its_label(drawn):
    texts = drawn("id,duration,predecessors\nT0,1,\n" + "".join(f"T{k},2,T{k // 2}\n" for k in range(1, 200)))
    heights = [float(texts[f"T{k}"].get("y")) for k in range(200)]
    assert min(below - above for above, below in pairwise(heights)) > 12


@pytest.mark.parametrize(
    ("problem", "fields", "expected"),
    [
        (
            "trade-off",
            {"start_finish": [[2, _, _], [9, 2, _], [_, 5, 2]]},
            {"Flow time", "Makespan", "(2, 12)"},
        ),
        ("trade-off", {"start_finish": [[2]]}, {"(2, 2)"}),
        ("due-dates", {"start_finish": [[2, 1]], "due": [5]}, {"Start", "Finish", "Due date", "finish 1"}),
        ("latest", {"start_finish": [[2, _], [_, 8]], "due": [9, _]}, {"Start at +∞"}),
        ("makespan", {"start_finish": [[2, _], [_, 8]], "due": [9, 9]}, {"Range over optimal schedules"}),
        ("earliest", {"start_finish": [[2]], "release": [10**17 + 1]}, {"Time − 100,000,000,000,000,000"}),
    ],
)
def test_other_problems(drawn, problem, fields, expected):
    assert expected <= set(drawn({"problem": problem, **fields}))


def test_an_infeasible_project_is_not_drawn(tmp_path):
    loop = write_json(tmp_path / "loop.json", {"problem": "earliest", "start_start": [[1]]})
    result = solve(loop, "--plot", tmp_path / "a.svg")
    assert result.exit_code == 1
    assert "nothing to draw" in result.stderr
    assert not (tmp_path / "a.svg").exists()


@pytest.mark.parametrize(
    ("source", "name", "message"),
    [
        (KITCHEN, "a.gif", "must end in"),
        (KITCHEN, "absent/a.svg", "--plot .* there is no folder"),
        (EXAMPLES / "questions.jsonl", "a.svg", "draws one project"),
    ],
)
def test_what_cannot_be_drawn_is_refused(tmp_path, source, name, message):
    with pytest.raises(InputError, match=message):
        solve(source, "--plot", tmp_path / name)


def test_an_input_is_not_overwritten(tmp_path):
    plan = write_json(tmp_path / "a.json", {"problem": "makespan", "start_finish": [[1]]})
    (tmp_path / "a.svg").symlink_to(plan)
    with pytest.raises(InputError, match=r"--plot .* is one of the input files"):
        solve(plan, "--plot", tmp_path / "a.svg")
