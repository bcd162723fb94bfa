import shlex
import shutil

import pytest
from support import tropicheck, write_json


@pytest.fixture(scope="module")
def checked(tmp_path_factory):
    place = tmp_path_factory.mktemp("checked")
    wrong = {
        "problem": "flow-time",
        "start_finish": [[2, 1], [1, 1]],
        "due": [5, 5],
        "expected": {"value": 3},
    }
    write_json(place / "wrong.json", wrong)
    assert tropicheck("check", "wrong.json", "--out", "my run", cwd=place).returncode == 1
    return place / "my run"


@pytest.fixture
def results(checked, tmp_path):
    return shutil.copytree(checked, tmp_path / "my run")


def test_the_reports_are_drawn_again_from_the_results_alone(results, tmp_path):
    pages = {name: (results / name).read_text() for name in ("report.html", "report.md")}
    for name in pages:
        (results / name).unlink()
    result = tropicheck("report", "my run", "--junit", "ci/junit.xml", cwd=tmp_path)
    assert (result.returncode, result.stdout) == (0, "Report: my run/report.html\n")
    assert {name: (results / name).read_text() for name in pages} == pages
    assert str(tmp_path) not in pages["report.html"]
    assert 'failures="1"' in (tmp_path / "ci/junit.xml").read_text()


def test_the_printed_command_repeats_the_disagreement(results, tmp_path):
    lines = (results / "report.md").read_text().splitlines()
    command = next(line for line in lines if line.startswith("tropicheck check '"))
    result = tropicheck(*shlex.split(command)[1:], cwd=tmp_path)
    assert result.returncode == 1
    assert "value is 3, but the certificate proves 2" in result.stdout


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("run.json", "{", "run.json: is not valid JSON"),
        ("results.jsonl", "", "holds 0 results"),
        ("results.jsonl", "[]\n", "line 1: expected an object"),
    ],
)
def test_damaged_results_are_bad_input(results, tmp_path, name, text, message):
    (results / name).write_text(text)
    result = tropicheck("report", "my run", cwd=tmp_path)
    assert result.returncode == 2
    assert message in result.stderr


@pytest.mark.parametrize(("folder", "message"), [("absent", "is not a folder"), (".", "no stored results")])
def test_a_folder_without_results_is_left_alone(tmp_path, folder, message):
    result = tropicheck("report", folder, cwd=tmp_path)
    assert result.returncode == 2
    assert message in result.stderr
    assert not list(tmp_path.iterdir())
