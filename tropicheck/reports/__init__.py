"""Reports, drawn from stored results alone. docs/reference/reports.md describes them.

`summary` counts the records, `verdict` and `sections` say what there is to say as a `document`, and
`formats` write that one document as HTML, Markdown and LaTeX.
"""

from typing import TYPE_CHECKING

from tropicheck.reports.files import FILES

if TYPE_CHECKING:
    from compare.results.folder import Folder

__all__ = ["FILES", "write_reports"]


def write_reports(folder: "Folder", *, figures: bool | None = None) -> None:
    """Write the reports into a locked folder.

    Figures take seconds. Unless `figures` says otherwise, they are drawn only for a run that has studies,
    or where the folder holds figures that would otherwise go stale.
    """
    from tropicheck.reports.writing import write

    write(folder, figures=figures)
