import shutil
import subprocess
from dataclasses import replace
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt

from compare.results.theorems import LineResult, Need, Reach, Refutation, SolverFault, TheoremResult
from projectdata import InputError
from tropicheck.reports import write_reports
from tropicheck.reports.junit import write_junit
from tropicheck.reports.summary import Summary
from tropicheck.reports.verdict import verdict

TEXT = """given A[n,n], d[n]
assume regular(d)
find x[n]
subject to A x <= d
claim greatest x = (d^- A)^-
example A = [[1, 2], [3, 4]], d = [0, 0]
"""
CLAIM = LineResult(5, "claim greatest x = (d^- A)^-", "holds", 200)
FOUND = Refutation(
    {"n": 2},
    {"A": [[0, "-inf"], ["1/3", "-inf"]], "d": [0, 0]},
    5,
    CLAIM.text,
    "the stated point is no solution",
    {"(d^- A)^-": ["-1/3", "-inf"]},
    {"x": [-1, 7]},
    "search",
    ("Z3", "algebra"),
    "data/found.json",
)
HELD = TheoremResult(
    "mine.trop",
    TEXT,
    "Residuation",
    verdict="holds",
    claims=(CLAIM,),
    examples=(LineResult(6, TEXT.splitlines()[5], "holds", 1),),
    drawn=240,
    instances=200,
    sizes={"10": 50, "2": 150},
    families={"ties": 200},
    model={"agrees": 200},
    reach=Reach(3, "proved for all data with n ≤ 3"),
    finished=True,
)
REFUTED = replace(HELD, verdict="refuted", counterexample=FOUND, claims=(replace(CLAIM, verdict="refuted"),))
OPEN = replace(HELD, verdict="undecided", reason="line 5 was never put to the test")
KNOWN, MISSED = (replace(result, expect_refuted=True) for result in (REFUTED, HELD))
BEGUN = replace(HELD, finished=False)
FULL = replace(
    REFUTED,
    model={"agrees": 199, "differs": 1},
    solver_faults=(SolverFault({"A": [[5]], "d": [1]}, "CBC says infeasible", "data/found.json"),),
    needs=(
        Need(2, "regular(d)", "refuted", Reach(0, "refuted at n = 1"), FOUND),
        Need(2, "nonzero(d)", "holds", Reach(2, "proved for all data with n ≤ 2")),
    ),
    notes=("n = 7 was left out",),
)


@pytest.fixture
def with_theorems(stored):
    def with_theorems(*results, records=(), **changes):
        folder = stored(records, **changes)
        folder.store_theorems(results)
        folder.write("data/found.json", b"{}")
        return folder

    return with_theorems


def pages(folder):
    write_reports(folder, figures=False)
    return [
        (folder.path / name).read_text() for name in ("report.html", "report.md", "tables/statements.tex")
    ]


class Elements(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.found = []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.found.append((tag, dict(attributes)))


@pytest.mark.parametrize(
    ("results", "changes", "headline", "tone"),
    [
        ([HELD], {}, "The theorem holds", "good"),
        ([HELD], {"kind": "proof"}, "The theorem is proved up to size 3", "good"),
        (
            [HELD, replace(HELD, reach=Reach(2, ""))],
            {"kind": "proof"},
            "Both theorems are proved up to size 2",
            "good",
        ),
        ([REFUTED], {}, "The theorem is refuted", "bad"),
        ([REFUTED], {"candidate": "mine.py:f"}, "The candidate is refuted", "bad"),
        ([replace(HELD, given=FOUND.data)], {}, "The theorem holds on the given data", "good"),
        ([OPEN], {}, "The theorem is undecided", "open"),
        ([KNOWN], {}, "The theorem is refuted, as expected", "good"),
        ([MISSED], {}, "The theorem should be refuted, but is not", "bad"),
        ([HELD] * 35 + [KNOWN] * 2, {}, "35 theorems hold, and 2 are refuted as expected", "good"),
        ([HELD, OPEN, REFUTED], {}, "1 of 3 theorems is refuted", "bad"),
        ([HELD, BEGUN], {}, "1 of 2 theorems is undecided", "open"),
        ([HELD, BEGUN], {"finished": False}, "Unfinished: 1 of 2 theorems checked", "open"),
        ([REFUTED, BEGUN], {"finished": False}, "Unfinished: 1 of 2 theorems checked", "bad"),
        ([], {"finished": False}, "Unfinished: nothing is checked yet", "open"),
        ([replace(HELD, model={"differs": 3})], {}, "The theorem holds", "good"),
        ([HELD], {"records": [{}]}, "Algebra and CBC agree on the one instance. The theorem holds", "good"),
        (
            [REFUTED],
            {"records": [{}]},
            "The theorem is refuted. Algebra and CBC agree on the one instance",
            "bad",
        ),
        (
            [HELD],
            {"records": [{"verdict": "disagree"}]},
            "Disagreement on 1 of 1 instance. The theorem holds",
            "bad",
        ),
    ],
)
def test_the_top_verdict(with_theorems, results, changes, headline, tone):
    folder = with_theorems(*results, **changes)
    summary = Summary(folder)
    for record in folder.records():
        summary.add(record)
    found = verdict(summary)
    assert (found.headline.text, found.headline.tone) == (headline, tone)
    assert bool(found.alerts) == (tone != "good")


def test_every_format_has_all_that_was_found(with_theorems):
    folder = with_theorems(FULL)
    html, markdown, latex = pages(folder)
    for page in (html, markdown, latex):
        for expected in (
            *(
                "The greatest solution is ",
                "Claim 1, line 5",
                "Example 1, line 6",
                "proved for all data with n",
            ),
            *("200 of the 240 drawn", "2 (150)", "ties (200)", "agrees on 199, is at fault on 1"),
            *("n = 7 was left out", "the stated point is no solution", "Z3, algebra", "1/3", "7)"),
            *("CBC says infeasible", "says nothing against the theorem", "not needed at these sizes"),
        ):
            assert expected in page
    assert f"tropicheck check mine.trop --data {folder.path}/data/found.json --solver cbc" in html
    # The data of a dropped assumption do not refute the file.
    assert html.count("tropicheck check mine.trop") == 2
    assert "<math" in html
    assert "$`x={(d^{-}A)^{-}}`$" in markdown


def test_every_link_leads_to_its_own_place(with_theorems):
    elements = Elements(pages(with_theorems(HELD, HELD, *[REFUTED] * 7, OPEN))[0]).found
    places = [attributes["id"] for _, attributes in elements if "id" in attributes]
    targets = {
        attributes["href"][1:] for tag, attributes in elements if attributes.get("href", " ")[0] == "#"
    }
    assert len(places) == len(set(places)) > 10
    assert targets == set(places)


def saying(text):
    found = replace(FOUND, reason=text, text=text, shown={text: text})
    claims = (replace(CLAIM, text=text, reason=text),)
    return replace(
        FULL, file=text, title=text, source=text, notes=(text,), counterexample=found, claims=claims
    )


HOSTILE = r"<script>x</script> | *a* [b](c) $d$ `e` \input{f} 100% & ^^41 橋" + "\x1b"


def test_users_text_stays_text(with_theorems):
    def tags(text):
        html, markdown, _ = pages(with_theorems(saying(text)))
        rendered = MarkdownIt("js-default", {"html": True}).render(markdown)
        return [[tag for tag, _ in Elements(page).found] for page in (html, rendered)]

    assert tags(HOSTILE) == tags("harmless")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_latex_compiles(with_theorems):
    folder = with_theorems(saying(HOSTILE), FULL, replace(HELD, text="no theorem"))
    pages(folder)
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "tables.tex"]
    result = subprocess.run(command, cwd=folder.path, capture_output=True, text=True, timeout=120)
    assert result.returncode == 0, result.stdout[-2000:]


def test_a_damaged_verdict_does_not_pass_for_a_good_one(with_theorems):
    with pytest.raises(InputError, match=r"theorems\.json.*verdict"):
        write_reports(with_theorems(replace(HELD, verdict="refutd")))


def test_junit_has_each_theorems_outcome(with_theorems, tmp_path):
    write_junit(with_theorems(HELD, KNOWN, REFUTED, MISSED, OPEN, BEGUN), tmp_path / "junit.xml")
    cases = list(ElementTree.parse(tmp_path / "junit.xml").iter("testcase"))
    assert [[part.tag for part in case] for case in cases] == [[], [], *[["failure"]] * 2, *[["error"]] * 2]
    assert cases[2][0].get("message") == "line 5: the stated point is no solution"
    assert "tropicheck check mine.trop --data" in cases[2][0].text
