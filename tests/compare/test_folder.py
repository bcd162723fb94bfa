"""Stored results: what is replaced, what is kept, and what still opens."""

import json
import shutil

import pytest
from support import ROOT, tropicheck, write_json

from compare.results.folder import Folder
from projectdata import InputError, read_answers, read_instances

STORED = ROOT / "tests" / "stored" / "format-1"
WRONG = {"problem": "earliest", "release": [1], "expected": {"value": 3}}


@pytest.fixture
def results(tmp_path):
    return shutil.copytree(STORED / "results", tmp_path / "results")


def test_files_of_format_1_open_whole(results):
    folder = Folder(results)
    records = list(folder.records())
    assert len(records) == folder.run.total and folder.studies.claims
    saved = [read_instances(results / record.saved)[0] for record in records if record.saved]
    assert [instance.expected for instance in saved] == [{"value": 3}]
    assert tropicheck("report", results, cwd=results).returncode == 0
    assert len({answer.problem for answer in read_answers(STORED / "answers.jsonl")}) == 10
    assert tropicheck("verify", "instances.jsonl", "answers.jsonl", cwd=STORED).returncode == 0


def test_a_new_run_removes_the_last_one_s_files_and_no_others(tmp_path):
    out = tmp_path / "out"
    path = tmp_path / "wrong.jsonl"
    path.write_text("".join(json.dumps({**WRONG, "name": name}) + "\n" for name in ("plain", "edited")))
    tropicheck("check", path, "--out", out, cwd=tmp_path)
    edited, plain = sorted((out / "disagreements").iterdir())
    mine = [out / "notes.txt", out / "disagreements" / "mine.json", edited]
    for file in mine:
        file.write_text("mine")
    assert tropicheck("check", "--random", 2, "--out", out, cwd=tmp_path).returncode == 0
    assert [file.read_text() for file in mine] == ["mine"] * 3
    assert not plain.exists()


@pytest.mark.parametrize("name", ["report.md", "results.jsonl", "run.json"])
def test_someone_else_s_file_is_not_replaced(name, tmp_path):
    (tmp_path / name).write_text("mine")
    result = tropicheck("check", "--random", 2, "--out", ".", cwd=tmp_path)
    assert result.returncode == 2 and name in result.stderr
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [(name, "mine")]


def test_a_stored_list_of_files_cannot_reach_outside_the_folder(results):
    outside = write_json(results.parent / "outside.json", {})
    run = json.loads((results / "run.json").read_text())
    write_json(results / "run.json", {**run, "files": [*run["files"], "../outside.json", str(outside)]})
    assert tropicheck("check", "--random", 2, "--out", results, cwd=results).returncode == 0
    assert outside.exists()


@pytest.mark.parametrize(
    ("name", "damage", "message"),
    [
        ("results.jsonl", lambda lines: lines[:-1], "but the run has"),
        ("results.jsonl", lambda lines: [lines[0], *lines], "line 2: holds instance 0"),
        (
            "results.jsonl",
            lambda lines: [lines[0].replace('"agree"', '"fine"'), *lines[1:]],
            "line 1: verdict",
        ),
        ("run.json", lambda lines: [line.replace('"format": 1', '"format": 2') for line in lines], "format"),
    ],
)
def test_damaged_results_are_refused(name, damage, message, results):
    (results / name).write_text("".join(damage((results / name).read_text().splitlines(keepends=True))))
    with pytest.raises(InputError, match=message):
        list(Folder(results).records())
