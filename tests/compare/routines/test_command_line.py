import json
import shlex
import sys

from support import EXAMPLES, tropicheck

PROGRAM = """
import json, sys
for line in sys.stdin:
    print(line.strip(), file=sys.stderr)
    print(json.dumps({"t": None if json.loads(line)["A"][0][0] is None else "inf"}), flush=True)
"""


def test_a_programs_counterexample_is_reported_and_repeats(tmp_path):
    (tmp_path / "mine.py").write_text(PROGRAM)
    flags = [
        "--candidate-command",
        shlex.join([sys.executable, "mine.py"]),
        "--semifield",
        "min-plus",
        "--json",
    ]
    data = ["--data", "A=[[1,inf],[inf,2]]"]
    first = tropicheck("check", "cycle-mean", *data, *flags, "--junit", "junit.xml", cwd=tmp_path)
    (result,) = json.loads(first.stdout)["theorems"]
    found = result["counterexample"]
    assert (first.returncode, result["claims"][0]["verdict"]) == (1, "refuted")
    assert (found["reason"], found["printed"]) == (
        "t is inf, but lambda(A) is 1",
        '{"A": [[1.0, null], [null, 2.0]]}',
    )
    assert "The candidate gives" in (tmp_path / "reports/latest/report.md").read_text()
    assert "--semifield min-plus" in (tmp_path / "junit.xml").read_text()
    assert json.loads((tmp_path / found["saved"]).read_text()) == {"A": [[1, "inf"], ["inf", 2]]}


def test_a_name_means_the_routines_file_beside_a_candidate(tmp_path):
    candidate = f"{EXAMPLES / 'routines.py'}:star"
    result = tropicheck("check", "eigenvalue", "--candidate", candidate, "--data", "A=[[3]]", cwd=tmp_path)
    assert (result.returncode, "t is 0, but lambda(A) is 3" in result.stdout) == (1, True)


def test_min_plus_is_refused_for_projects(tmp_path):
    result = tropicheck(
        "check", "--candidate", "a:b", "--problem", "latest", "--semifield", "min-plus", cwd=tmp_path
    )
    assert (result.returncode, "always max-plus" in result.stderr) == (2, True)
