"""`tropicheck report`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from compare.text import printable


def report(
    *,
    folder: Annotated[Path, Argument(metavar="DIR", help="The folder that a check stored its results in.")],
    junit: Annotated[Path | None, Option(metavar="FILE", help="Also write JUnit XML, for CI.")] = None,
) -> None:
    """Draw a check's reports again, with all figures, without solving anything.

    Exit codes: 0 the reports are written, whatever they say; 2 bad input.
    """
    from compare.results.folder import RUN, Folder
    from projectdata import InputError
    from tropicheck.cli.terminal import console
    from tropicheck.reports import write_reports
    from tropicheck.reports.files import HTML
    from tropicheck.reports.junit import write_junit

    # Locking would create the folder.
    if not folder.is_dir():
        raise InputError(f"{folder}: is not a folder; give the one that holds a check's {RUN}")
    with Folder.locked(folder) as results:
        write_reports(results, figures=True)
        if junit is not None:
            junit.parent.mkdir(parents=True, exist_ok=True)
            write_junit(results, junit)
    console().out(printable(f"Report: {folder / HTML}"))
