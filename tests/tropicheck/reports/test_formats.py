import csv
import io
import shutil
import subprocess
from dataclasses import replace
from html.parser import HTMLParser

import pytest
from markdown_it import MarkdownIt
from support import ROOT

from compare import power
from compare.results.folder import Folder
from compare.text import printable
from tropicheck.reports import write_reports
from tropicheck.reports.formats.formulas import Piece, stretches

NAMES = [
    "<script>alert(1)</script> &amp; <img src=x>",
    "a | b *c* _d_ `e` ~~f~~ [g](h) ![i](j) \\",
    r"\input{nothing} 100% $x^2$ #1 & ~ ^^41 \end{tabular}",
    "[1em] {{ 7 * 7 }}",
    "=HYPERLINK(1)",
    "- item",
    "1. item",
    "# heading #",
    "red\x1b[31m\nline\x00\ud800",
    "橋 мост جسر café Ǆ x²ᵃ™ 🚧",
]


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)

    def handle_data(self, data):
        self.texts.append(data)


def failures(*names):
    return [{"name": name, "source": name, "reason": name, "verdict": "disagree"} for name in names]


@pytest.mark.parametrize("name", NAMES, ids=ascii)
def test_names_stay_text_in_html_and_markdown(reported, name):
    def pages(name):
        files = reported(failures(name), notes=(name,))
        return Page(files["report.html"]), Page(
            MarkdownIt("js-default", {"html": True}).render(files["report.md"])
        )

    for page, harmless in zip(pages(name), pages("harmless"), strict=True):
        assert page.tags == harmless.tags
        assert [text.strip() for text in page.texts].count(printable(name)) == 5


def test_the_page_fetches_nothing(stored, studies):
    folder = stored(studies=studies)
    write_reports(folder)
    page = (folder.path / "report.html").read_text()
    assert page.count(" src=") == page.count(' src="data:image/svg+xml') == 3
    assert not {"script", "link"} & set(Page(page).tags)
    assert "://" not in page


def test_the_csv_has_a_row_for_each_instance_and_no_formula(reported):
    records = [*failures(*NAMES), {"value": "-10/3", "seconds": {"solver": 0.5}}]
    *named, last = csv.DictReader(io.StringIO(reported(records)["instances.csv"]))
    assert [row["name"].removeprefix("'") for row in named] == list(map(printable, NAMES))
    assert not any(cell.startswith(("=", "-", "+", "@")) for row in named for cell in row.values())
    assert (float(last["value"]), last["exact_value"], last["solver_seconds"]) == (-10 / 3, "-10/3", "0.5")


def test_words_and_formulas_are_told_apart():
    found = stretches("A lag of Tr A₂ = 𝟙 in a row of max_i x^(1/2) by LP")
    assert [stretch for stretch in found if stretch not in ("", " ")] == [
        "A ",
        "lag of",
        [Piece("Tr A"), Piece("2", "sub"), Piece(" = 𝟙")],
        "in a row of",
        [Piece("max"), Piece("i", "sub"), Piece(" x"), Piece("1/2", "sup")],
        "by LP",
    ]


def test_latex_sets_formulas_and_escapes_names(reported, studies):
    files = reported([{"name": r"\input{x}_1 & 5%"}], studies)
    assert r"$x \le  (d^{-}A)^{-}$" in files["tables/claims.tex"]
    assert r"\textbackslash{}input\{x\}\_1 \& 5\%" in files["tables/instances.tex"]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles_with_every_statement_and_any_name(stored, studies):
    claims = Folder(ROOT / "tests" / "stored" / "format-1" / "results").studies.claims
    faults = [replace(studies.faults[0], name=name) for name in power.FAULTS]
    folder = stored(failures(*NAMES * 5), replace(studies, claims=claims, faults=tuple(faults)))
    write_reports(folder, figures=False)
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "tables.tex"]
    result = subprocess.run(command, cwd=folder.path, capture_output=True, text=True, timeout=120)
    assert result.returncode == 0, result.stdout[-2000:]
    assert "Missing character" not in (folder.path / "tables.log").read_text()
