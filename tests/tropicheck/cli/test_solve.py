import csv
import json
import os
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest
from support import CASES, EXAMPLES, PUBLIC_DATA, cases, needs_public_data, tropicheck, write_json
from typer.testing import CliRunner

import lpmodels
from projectdata import Answer, InputError
from tropicheck.cli import app

KITCHEN = EXAMPLES / "kitchen.csv"
LOOP = "id,name,duration,predecessors\nA,Dig,3,B\nB,Fill,4,A\n"
every_method = pytest.mark.parametrize("method", ["algebra", "cbc", "highs"])


def solve(*arguments):
    return CliRunner().invoke(app, ["solve", *map(str, arguments)], catch_exceptions=False)


def answers(*arguments):
    return [json.loads(line) for line in solve(*arguments, "--json").stdout.splitlines()]


@pytest.fixture
def plan(tmp_path):
    def plan(text):
        (tmp_path / "plan.csv").write_text(text)
        return tmp_path / "plan.csv"

    return plan


@every_method
@pytest.mark.parametrize(
    ("tasks", "expected"),
    [
        ("A,6,\nB,4,AFF", {"finish": [6, 6]}),
        ("A,4,\nB,1,AFS-3", {"value": 4, "float": [0, 2]}),
        ("A,7,\nB,3,", {"float": [0, 4]}),
        ("A,2,\nB,2,AFS+3", {"value": 7, "critical": ["A", "B"]}),
        ('A,1,\nB,5,A\nC,5,A\nD,1,"B,C"', {"value": 7, "critical": ["A", "B", "C", "D"]}),
        (
            'A,1,\nB,2,A\nC,1,"A,B"',
            {"critical_links": [{"from": a, "to": b, "type": "FS", "lag": 0} for a, b in ("AB", "BC")]},
        ),
    ],
)
def test_what_other_schedulers_got_wrong(plan, method, tasks, expected):
    (answer,) = answers(plan(f"id,duration,predecessors\n{tasks}\n"), "--method", method)
    assert {key: answer[key] for key in expected} == expected


def test_json_lines_come_in_order_and_read_back_as_the_expected_answers():
    lines = answers(CASES / "traps.jsonl", CASES / "paper.jsonl", "--start", "2027-03-01")
    for line, instance in zip(lines, cases("traps", "paper"), strict=True):
        answer = Answer.from_dict(line)
        assert line["name"] == instance.name
        assert {key: getattr(answer, key) for key in instance.expected} == instance.expected


def test_every_kind_of_answer_can_be_shown_and_written(tmp_path):
    names = ("traps", "random-constrained")
    result = solve(
        *(CASES / f"{name}.jsonl" for name in names), "--start", "2027-03-01", "--out", tmp_path / "s.csv"
    )
    statuses = [line.partition(":")[0] for line in result.stdout.splitlines()]
    expected = [instance.expected.get("status", "optimal") for instance in cases(*names)]
    assert [status for status in statuses if status in expected] == expected


def test_with_json_the_notes_also_go_to_standard_error():
    result = solve(EXAMPLES / "shed.sm", "--json")
    (note,) = json.loads(result.stdout)["notes"]
    assert note.startswith("Resources are left out") and note in result.stderr


def test_dates_stand_beside_the_offsets():
    (answer,) = answers(KITCHEN, "--start", "2027-03-01", "--holidays", "2027-03-03")
    assert (answer["earliest"][1], answer["latest"][2]) == (2, 3)
    assert [answer["dates"][part][1] for part in ("start", "finish")] == ["2027-03-04", "2027-03-08"]
    assert Answer.from_dict(answer).value == 17.5


@every_method
def test_a_loop_is_shown_by_name_and_says_where_it_came_from(plan, method):
    result = solve(plan(LOOP), "--method", method)
    assert result.exit_code == 1
    assert "the loop A (Dig) -> B (Fill) -> A (Dig) is too long by 7" in result.stdout
    assert ("found by the algebra" in result.stdout) == (method != "algebra")
    (answer,) = answers(plan(LOOP), "--method", method)
    assert (answer["conflict"]["excess"], "certificate" in answer) == (7, method == "algebra")
    assert Answer.from_dict(answer).status == "infeasible"


@pytest.mark.parametrize(
    ("statuses", "code", "text"),
    [
        (["undecided"], 3, "undecided: out of time"),
        (["undecided", "infeasible"], 1, "but the algebra finds a schedule"),
    ],
)
def test_a_solver_that_fails_or_errs(monkeypatch, statuses, code, text):
    claims = iter(statuses)
    monkeypatch.setattr(
        lpmodels,
        "solve",
        lambda project, problem, *_, **__: Answer(next(claims), note="out of time").about(project, problem),
    )
    result = solve(*[KITCHEN] * len(statuses), "--method", "cbc")
    assert (result.exit_code, text in result.stdout) == (code, True)


def test_exit_codes(tmp_path, plan):
    assert solve(KITCHEN).exit_code == 0
    assert solve(EXAMPLES / "assembly.json", "--problem", "earliest").exit_code == 1
    result = tropicheck("solve", KITCHEN, plan("id,duration\nA,1\nA,2\n"), "--json", cwd=tmp_path)
    assert (result.returncode, result.stdout) == (2, "")
    assert "row 3" in result.stderr and "row 2" in result.stderr


def test_any_name_can_be_printed_in_an_ascii_locale(tmp_path):
    path = write_json(tmp_path / "p.json", {"problem": "earliest", "release": [1], "ids": ["Größe\ud800"]})
    result = tropicheck("solve", path, cwd=tmp_path, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert (result.returncode, "Gr\\xf6\\xdfe\\ud800" in result.stdout) == (0, True)


def test_out_writes_the_format_that_its_name_says(tmp_path):
    for name in ("s.csv", "s.XLSX"):
        solve(KITCHEN, "--out", tmp_path / name)
    assert (tmp_path / "s.csv").read_text().splitlines()[3] == "3,Wiring,2,4,3,5,1,no"
    with (tmp_path / "s.XLSX").open("rb") as stream:
        assert list(openpyxl.load_workbook(stream).active.values)[3] == ("3", "Wiring", 2, 4, 3, 5, 1, "no")


@pytest.mark.parametrize(
    ("name", "message"),
    [("plan.csv", "one of the input files"), ("s.pdf", "must end in"), ("nowhere/s.csv", "no folder")],
)
def test_out_is_refused_before_anything_is_done(plan, tmp_path, name, message):
    with pytest.raises(InputError, match=message):
        solve(plan(LOOP), "--out", tmp_path / name)
    assert [path.read_text() for path in tmp_path.iterdir()] == [LOOP]


def test_an_old_file_survives_an_answer_without_a_schedule(plan, tmp_path):
    (out := tmp_path / "s.csv").write_text("old")
    assert "no schedule of it is written" in solve(plan(LOOP), "--out", out).stderr
    assert out.read_text() == "old"


def test_an_old_file_survives_a_full_disk(tmp_path, monkeypatch):
    def write_half(path, data):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    (out := tmp_path / "s.csv").write_text("old")
    monkeypatch.setattr(Path, "write_bytes", write_half)
    with pytest.raises(InputError, match=r"s\.csv cannot be written: No space"):
        solve(KITCHEN, "--out", out)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@needs_public_data
def test_the_library_renovation_gets_the_dates_stored_in_it():
    path = PUBLIC_DATA / "library-renovation.xlsx"
    header, *rows = openpyxl.load_workbook(path).active.values
    tasks = [
        task for task in (dict(zip(header, row, strict=True)) for row in rows) if task["Summary"] == "No"
    ]
    (answer,) = answers(path, "--start", "2018-10-17", "--workdays", "7")
    assert (answer["value"], len(tasks), answer["ids"]) == (720, 193, [task["ID"] for task in tasks])
    columns = {"earliest": "Early_Start", "latest": "Late_Start", "latest_finish": "Late_Finish"}
    for part, column in columns.items():
        stored = [datetime.strptime(task[column], "%b %d '%y").date().isoformat() for task in tasks]
        assert answer["dates"][part] == stored


@needs_public_data
def test_the_benchmark_files_get_their_published_values():
    published = list(csv.DictReader((PUBLIC_DATA / "answers.csv").read_text().splitlines()))
    values = [answer["value"] for answer in answers(*(PUBLIC_DATA / row["file"] for row in published))]
    assert values == [int(row["critical_path"]) for row in published]
