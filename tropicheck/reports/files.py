"""The names of the files that the reports may write, within a run's folder."""

HTML, MARKDOWN, LATEX, CSV = "report.html", "report.md", "tables.tex", "instances.csv"
STATEMENTS = "tables/statements.tex"

_TABLES = (
    "theorems",
    *("claims", "closed-forms", "findings", "example-1", "example-2", "example-3", "example-4"),
    *("instances", "problems", "families", "sizes", "faults-algebra", "faults-solver", "errors", "times"),
)
TABLES = {name: f"tables/{name}.tex" for name in _TABLES}
FIGURES = {
    (name, kind): f"figures/{name}.{kind}"
    for name in ("errors", "times", "gantt", "front")
    for kind in ("svg", "pdf")
}
FILES = (HTML, MARKDOWN, LATEX, CSV, STATEMENTS, *TABLES.values(), *FIGURES.values())
