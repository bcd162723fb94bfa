import json
import shlex
from xml.etree import ElementTree

from support import CASES, tropicheck

TRUE = "given A[n,n]\nclaim tr(A) <= lambda(A)\n"
FALSE = "given A[n,n]\nclaim tr(A) <= lambda(A)\nclaim tr(A) = lambda(A)\n"
QUICK = ("--random", 5, "--max-size", 2, "--jobs", 1)


def test_a_counterexample_is_printed_saved_and_repeated(tmp_path):
    (tmp_path / "my [b].trop").write_text(FALSE)
    first = tropicheck("check", "my [b].trop", *QUICK, "--junit", "junit.xml", cwd=tmp_path)
    assert first.returncode == 1
    assert "A = [[-inf, 0], [0, -inf]]" in first.stdout
    assert ElementTree.parse(tmp_path / "junit.xml").getroot().get("failures") == "1"

    command = shlex.split(next(line for line in first.stdout.splitlines() if "--data" in line))
    again = tropicheck(*command[1:], "--json", cwd=tmp_path)
    (result,) = json.loads(again.stdout)["theorems"]
    assert (again.returncode, result["file"], result["instances"]) == (1, "my [b].trop", 1)
    assert [(claim["line"], claim["verdict"]) for claim in result["claims"]] == [(2, "holds"), (3, "refuted")]
    found = result["counterexample"]
    assert (found["sizes"], found["line"]) == ({"n": 2}, 3)
    assert json.loads((tmp_path / found["saved"]).read_text()) == found["data"]


def test_a_folder_has_its_theorems_checked_with_its_projects(tmp_path):
    (folder := tmp_path / "work").mkdir()
    (folder / "true.trop").write_text(TRUE)
    (folder / "known.trop").write_text(FALSE + "expect refuted\n")
    (folder / "paper.jsonl").write_text((CASES / "paper.jsonl").read_text())
    result = tropicheck("check", "work", *QUICK, "--json", cwd=tmp_path)
    data = json.loads(result.stdout)
    assert (result.returncode, result.stderr, data["agree"]) == (0, "", 6 + 5)
    assert [each["verdict"] for each in data["theorems"]] == ["refuted", "holds"]


def test_prove_keeps_its_obligations_and_replaces_them(tmp_path):
    (tmp_path / "a.trop").write_text(TRUE + "expect refuted\n")
    result = tropicheck("prove", "a.trop", "--up-to", 2, "--out", "out", "--json", cwd=tmp_path)
    (theorem,) = json.loads(result.stdout)["theorems"]
    assert (result.returncode, theorem["verdict"], theorem["proved_up_to"]) == (1, "holds", 2)
    assert list(tmp_path.glob("out/obligations/a/size-2-line2-*.smt2"))

    (tmp_path / "b.trop").write_text("given A[n,n]\nassume A < A\nclaim A = zero\n")
    result = tropicheck("prove", "b.trop", "--out", "out", cwd=tmp_path)
    assert result.returncode == 3
    assert "No data with n ≤ 3 meet the assumptions" in result.stdout
    assert not (tmp_path / "out" / "obligations" / "a").exists()


def test_a_slip_is_shown_before_anything_is_written(tmp_path):
    (tmp_path / "a.trop").write_text("given A[n,n], x[n]\nclaim Ax <= x\n")
    result = tropicheck("prove", "a.trop", cwd=tmp_path)
    assert result.returncode == 2
    assert result.stderr.splitlines()[1:3] == ["  claim Ax <= x", "        ^^"]
    assert not (tmp_path / "reports").exists()
