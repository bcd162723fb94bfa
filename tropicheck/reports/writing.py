"""From a folder's stored results to its report files."""

from tempfile import TemporaryFile

from compare.results.folder import Folder
from tropicheck.reports import files
from tropicheck.reports.document import Figure
from tropicheck.reports.formats.latex import as_latex
from tropicheck.reports.formats.markdown import as_markdown
from tropicheck.reports.formats.spreadsheet import Spreadsheet
from tropicheck.reports.formats.webpage import as_html
from tropicheck.reports.sections import compose
from tropicheck.reports.summary import Summary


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
