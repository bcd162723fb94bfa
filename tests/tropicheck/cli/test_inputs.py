import shutil
from datetime import date
from pathlib import Path

import pytest
from support import EXAMPLES, write_json
from typer.testing import CliRunner

from projectdata import PROBLEMS, InputError, read
from tropicheck.cli import app
from tropicheck.cli.groups import words_of
from tropicheck.cli.inputs import Inputs

PLAN = "id,duration\nA,1\n"
LAGS, DUE = (str(EXAMPLES / "matrices" / name) for name in ("start-finish.csv", "due.csv"))


@pytest.fixture
def folder(tmp_path):
    def folder(files):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text)
        return tmp_path

    return folder


def test_a_folder_is_read_in_order_to_any_depth_and_in_any_letter_case(folder, capsys):
    root = folder({"c.csv": PLAN, "b/deep/x.TSV": PLAN, "a.CSV": PLAN})
    instances = Inputs().read([root])
    assert [instance.name for instance in instances] == ["a", "x", "c"]
    assert instances[1].source == str(root / "b" / "deep" / "x.TSV")
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("README.md", "Plans"),
        ("README.txt", "These are the plans.\n"),
        ("empty.txt", ""),
        ("answers.csv", "file,critical_path\na.sm,3\n"),
        ("schedule.csv", "ID,Name,Start,Finish\n1,Dig,0,2\n"),
        ("settings.json", '{"name": "x", "colour": "red"}'),
        ("answers.jsonl", '{"problem": "latest", "status": "optimal", "start": [1]}'),
        ("~$plan.xlsx", "lock"),
        (".git/plan.csv", PLAN),
        ("results/run.json", "{}"),
    ],
)
def test_what_is_plainly_no_instance_is_skipped_and_named(folder, capsys, name, text):
    assert [instance.name for instance in Inputs().read([folder({"plan.csv": PLAN, name: text})])] == ["plan"]
    assert f"skipped {name.split('/')[0]} (" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("typo.json", '{"start_finsh": [[1]]}'),
        ("cut.json", '{"start_finish": [[1'),
        ("empty.sm", ""),
        ("links.csv", "id,predecessors\nA,\n"),
        ("blank.csv", "id,duration\nA,\n"),
    ],
)
def test_a_faulty_instance_in_a_folder_is_an_error(folder, name, text):
    with pytest.raises(InputError, match=name):
        Inputs().read([folder({"plan.csv": PLAN, name: text})])


def test_of_a_checks_results_only_the_disagreements_are_instances(folder):
    root = folder({"run.json": "{}", "disagreements/one.json": '{"problem": "earliest", "release": [1]}'})
    assert len(Inputs().read([root / "disagreements"])) == 1
    with pytest.raises(InputError, match="results of a check"):
        Inputs().read([root])


def test_a_link_back_to_the_folder_is_followed_once(folder):
    root = folder({"plan.csv": PLAN})
    (root / "again").symlink_to(root)
    assert len(Inputs().read([root])) == 1


def test_nothing_to_read_is_an_error(tmp_path):
    with pytest.raises(InputError, match="holds no instance"):
        Inputs().read([tmp_path])
    with pytest.raises(InputError, match="give a file or a folder"):
        Inputs().read([])


@pytest.mark.parametrize(
    ("problem", "message"),
    [
        (None, "p.jsonl: line 2: no problem is stated; give --problem"),
        ("makespan", "p.jsonl: line 1: makespan measures finishes"),
        ("erliest", "did you mean 'earliest'"),
    ],
)
def test_every_instance_needs_a_problem_that_fits(folder, problem, message):
    root = folder({"p.jsonl": '{"problem": "earliest", "release": [1]}\n{"release": [1]}\n'})
    with pytest.raises(InputError, match=message):
        Inputs(problem).read([root])


@pytest.mark.parametrize(
    ("problem", "expected"), [(None, {"value": 1}), ("earliest", {"value": 1}), ("latest", None)]
)
def test_expected_values_belong_to_the_files_own_problem(tmp_path, problem, expected):
    path = write_json(tmp_path / "p.json", {"problem": "earliest", "release": [1], "expected": {"value": 1}})
    assert Inputs(problem).read([path])[0].expected == expected


def test_fields_come_from_files_of_their_own():
    inputs = Inputs("flow-time", start_finish=LAGS, due=DUE)
    (instance,) = inputs.read([])
    assert inputs.has_field_files and not Inputs().has_field_files
    assert (instance.name, instance.project) == ("start-finish", read(EXAMPLES / "assembly.json"))


def test_a_field_file_amends_the_project_in_a_path(folder):
    due = folder({"due.txt": "1 2 3\n"}) / "due.txt"
    assert Inputs(due=str(due)).read([EXAMPLES / "assembly.json"])[0].project.due == [1, 2, 3]


def test_the_options_reach_the_reader(tmp_path):
    (path := tmp_path / "p.csv").write_bytes('K,L=h,release\nč,"1,500 h",04/03/2027\n'.encode("cp852"))
    inputs = Inputs(
        column=["id=K", "duration=L=h"],
        encoding="cp852",
        decimal="comma",
        hours_per_day=6,
        start="2027-03-01",
        holidays=["02/03/2027"],
        date_order="dmy",
    )
    (instance,) = inputs.read([path])
    assert instance.project.to_dict() == {"start_finish": [["1/4"]], "release": [2], "ids": ["č"]}
    assert instance.calendar.holidays == (date(2027, 3, 2),)


@pytest.mark.parametrize("column", [["duration"], ["id=A", "id=B"]])
def test_a_malformed_column_option_is_refused(column):
    with pytest.raises(InputError, match="--column"):
        Inputs(column=column).read([EXAMPLES / "kitchen.csv"])


def test_the_words_give_the_same_options_again(monkeypatch):
    given = Inputs(
        ["latest"], ["id=A b", "due="], "-1", 7.5, "2027-03-01", 6, ["x", "y"], latest_start="h.mat:h"
    )
    parsed = []
    monkeypatch.setattr(Inputs, "read", lambda self, paths: parsed.append(self) or [])
    CliRunner().invoke(app, ["solve", *words_of(given)], catch_exceptions=False)
    assert parsed == [given]
    assert words_of(Inputs()) == []


def test_the_help_names_every_problem():
    text = CliRunner().invoke(app, ["solve", "--help"], env={"COLUMNS": "400"}).stdout
    assert [problem for problem in PROBLEMS if problem not in text] == []


def test_no_input_may_be_the_output(folder, monkeypatch):
    monkeypatch.chdir(folder({"in/plan.csv": PLAN, "in/old.csv": "ID,Start\n1,0\n", "off.csv": "2027-03-02"}))
    shutil.copy(DUE, "due.csv")
    Path("alias.csv").hardlink_to("in/plan.csv")
    inputs = Inputs(due="due.csv", start="2027-03-01", holidays=["off.csv", "2027-01-01," * 99])
    for name in ("in/../in/plan.csv", "alias.csv", "due.csv", "off.csv"):
        with pytest.raises(InputError, match="one of the input files"):
            inputs.require_not_input(Path(name), [Path("in")])
    for name in ("in/old.csv", "in/new.csv"):
        inputs.require_not_input(Path(name), [Path("in")])


def test_each_project_is_posed_once_for_each_problem_of_a_list():
    instances = Inputs(["makespan, earliest", "latest,makespan"]).read([EXAMPLES / "kitchen.csv"])
    assert [instance.problem for instance in instances] == ["makespan", "earliest", "latest"]
    with pytest.raises(InputError, match="unknown problem"):
        Inputs(["makespan,soonest"]).read([EXAMPLES / "kitchen.csv"])
