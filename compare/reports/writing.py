"""From a folder's stored results to its report files."""

from tempfile import TemporaryFile

from compare.reports import files
from compare.reports.document import Figure
from compare.reports.formats.latex import as_latex
from compare.reports.formats.markdown import as_markdown
from compare.reports.formats.spreadsheet import Spreadsheet
from compare.reports.formats.webpage import as_html
from compare.reports.sections import compose
from compare.reports.summary import Summary
from compare.results.folder import Folder


def write(folder: Folder, *, figures: bool | None) -> None:
    """Nothing is written until all is read, so that damaged results leave the last report as it was."""
    summary = Summary(folder)
    if figures is None:
        figures = bool(summary.studies) or not set(files.FIGURES.values()).isdisjoint(folder.run.files)
    with TemporaryFile("w+", encoding="utf-8", newline="") as rows:
        spreadsheet = Spreadsheet(rows)
        for record in folder.records():
            summary.add(record)
            spreadsheet.add(record)
        report = compose(summary, figures=figures)
        contents = {files.HTML: as_html(report), files.MARKDOWN: as_markdown(report), **as_latex(report)}
        for block in report.blocks():
            if isinstance(block, Figure):
                contents |= {files.FIGURES[block.name, kind]: data for kind, data in block.images.items()}
        rows.seek(0)
        folder.write(files.CSV, (line.encode() for line in rows))
    for name, data in contents.items():
        folder.write(name, data)
