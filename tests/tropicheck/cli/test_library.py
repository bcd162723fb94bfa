import json

from support import EXAMPLES, tropicheck

from theorems.theorem import library


def test_the_list_marks_known_misstatements(tmp_path):
    listed = json.loads(tropicheck("theorems", "--json", cwd=tmp_path).stdout)["theorems"]
    entries = {entry["name"]: entry for entry in listed}
    assert list(entries) == list(library())
    assert [entries[name]["expect_refuted"] for name in ("lemma-2", "lemma-2-as-printed")] == [False, True]
    assert "any matrix and vector (a known misstatement)" in tropicheck("theorems", cwd=tmp_path).stdout


def test_one_theorem_is_printed_as_it_is(tmp_path):
    assert tropicheck("theorems", "permanent", cwd=tmp_path).stdout == library()["permanent"].read_text()


def test_a_statement_is_exported_for_latex(tmp_path):
    assert tropicheck("export", "karp", "--out", "karp.tex", cwd=tmp_path).returncode == 0
    assert r"\bigoplus _{j=1}^{n}" in (tmp_path / "karp.tex").read_text()
    refused = tropicheck("export", EXAMPLES / "assembly.json", "--to", "tex", cwd=tmp_path)
    assert (refused.returncode, "typesets a theorem" in refused.stderr) == (2, True)


def test_a_slip_is_shown_with_its_caret(tmp_path):
    (tmp_path / "mine.trop").write_text("given a\nclaim a = 0\n")
    result = tropicheck("export", "mine.trop", "--to", "tex", cwd=tmp_path)
    assert result.returncode == 2
    assert result.stderr.splitlines()[1:3] == ["  claim a = 0", "            ^"]
