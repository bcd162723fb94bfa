import re
from dataclasses import replace

import pytest

from compare.results.runs import Counterexample

WRONG = {"verdict": "disagree", "wrong": ("solver",), "reason": "solver: value is 3"}
UNDECIDED = {"verdict": "undecided", "reason": "solver: out of time"}


def first_screen(files):
    return files["report.md"].partition("\n## ")[0]


@pytest.mark.parametrize(
    ("records", "changes", "headline"),
    [
        ([{}, {}], {}, "✓ Algebra and CBC agree on all 2 instances"),
        ([{}, WRONG, UNDECIDED], {}, "✗ Disagreement on 1 of 3 instances"),
        ([{}, UNDECIDED], {}, "? Undecided on 1 of 2 instances"),
        ([{}, {}], {"finished": False, "total": 9}, "? Unfinished: 2 of 9 instances checked"),
        ([{}, {}], {"finished": False}, "? Unfinished: 2 of 2 instances checked"),
        ([WRONG], {"finished": False, "total": 9}, "✗ Unfinished: 1 of 9 instances checked"),
        ([], {}, "? No instance was checked"),
        ([{}, {}], {"kind": "candidate", "candidate": "f"}, "✓ The candidate is right on all 2 instances"),
    ],
)
def test_the_headline(reported, records, changes, headline):
    files = reported(records, **changes)
    assert files["report.md"].startswith(f"# {headline}\n")
    assert f"<title>{headline[2:]}" in files["report.html"]


def test_the_first_screen_has_every_kind_of_trouble(reported):
    screen = first_screen(reported([WRONG, UNDECIDED]))
    assert "At fault: CBC (1)" in screen
    assert "1 instance is undecided" in screen


def test_findings_do_not_fail_a_run(reported, studies):
    screen = first_screen(reported(studies=studies))
    assert screen.startswith("# ✓")
    assert "| 1 | 0 | 0 | 1 | 1 of 1 | 1 of 1 | 1 of 1 | 1 |" in screen


@pytest.mark.parametrize(
    ("part", "changes", "sign", "alert"),
    [
        ("claims", {"failed": 1}, "✗", "Claims that fail: Lemma 2"),
        ("claims", {"undecided": 1}, "?", "Claims undecided: Lemma 2"),
        ("faults", {"needed": None}, "✗", "Seeded faults that the check missed: Δ for Δ/2"),
        ("findings", {"confirmed": False}, "?", "Findings that CBC did not confirm: §4.4"),
        ("steps", {"algebra": [3, 6]}, "✗", r"Printed values that fail: A\*b in §4.2"),
        ("steps", {"solver": None}, "?", r"Printed values undecided: A\*b in §4.2"),
    ],
)
def test_trouble_in_the_studies_takes_the_tick_away(reported, studies, part, changes, sign, alert):
    def changed(whole):
        return replace(whole, **{part: (replace(getattr(whole, part)[0], **changes),)})

    troubled = (
        replace(studies, examples=(changed(*studies.examples),)) if part == "steps" else changed(studies)
    )
    files = reported(studies=troubled)
    assert first_screen(files).startswith(f"# {sign} The instances agree, but")
    assert alert in first_screen(files)
    page = files["report.html"]
    assert set(re.findall('href="#(.*?)"', page)) <= set(re.findall(' id="(.*?)"', page))


def test_a_refuted_candidate(reported):
    instance = {"problem": "latest", "start_finish": [[2, 1], [1, 1]], "due": [5, 5]}
    example = Counterexample("start[1] is 2", instance, {"start": [3, 4]}, {"start": [3, 2]}, "r-1", "a.json")
    wrong = {
        **WRONG,
        "wrong": ("candidate",),
        "answers": {"truth": {"value": 2}, "candidate": {"value": 2.5}},
    }
    files = reported([{}, wrong], kind="candidate", candidate="mine.py:f", counterexample=example)
    assert first_screen(files).startswith("# ✗ The candidate is refuted: it fails on 1 of 2 instances")
    assert r"Counterexample: start\[1\] is 2" in first_screen(files)
    for text in ("`mine.py:f`", "| start | (3, 4) | (3, 2) |", "| value | 2 | 2.5 |"):
        assert text in files["report.md"]
    assert "Algebra" not in files["report.md"]


def test_a_pass_says_what_it_does_not_show(reported):
    assert "Only the parts" in first_screen(reported([{}], kind="candidate", candidate="mine.py:f"))
    files = reported([{}], kind="files")
    assert "theirs may differ" in first_screen(files)
    assert "the same reading of a file" in files["report.md"]
