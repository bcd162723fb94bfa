"""`tropicheck theorems`."""

import json
import sys
from typing import Annotated, Any

from typer import Argument

from tropicheck.cli.groups import switch
from tropicheck.cli.terminal import console


def theorems(
    *,
    name: Annotated[str | None, Argument(metavar="NAME", help="Print this theorem's file.")] = None,
    as_json: Annotated[bool, switch("--json", "Print one JSON object.")] = False,
) -> None:
    """List the theorems that come with tropicheck, or print one of them.

    `check`, `prove`, `solve` and `export` take these names in place of a file.
    """
    from theorems.theorem import library, library_file

    if name is None and as_json:
        print(json.dumps({"theorems": list(map(_entry, library()))}))
    elif name is None:
        _print_list(list(map(_entry, library())))
    elif as_json:
        print(json.dumps({**_entry(name), "text": library_file(name).read_text(encoding="utf-8")}))
    else:
        sys.stdout.buffer.write(library_file(name).read_bytes())


def _entry(name: str) -> dict[str, Any]:
    from theorems.errors import File
    from theorems.statements import read_tree
    from theorems.theorem import library, library_file

    path = library_file(name)
    tree = read_tree(File(name, path.read_text(encoding="utf-8")))
    return {
        "name": next(key for key, file in library().items() if file == path),
        "group": path.parent.name,
        "title": tree.title,
        "source": tree.source,
        "expect_refuted": tree.expect_refuted,
        "needs_candidate": bool(tree.outputs),
        "path": str(path),
    }


def _print_list(entries: list[dict[str, Any]]) -> None:
    routines = [entry for entry in entries if entry["needs_candidate"]]
    _print_grid([entry for entry in entries if entry not in routines])
    print("\nThese test a routine of yours, as in `tropicheck check star --candidate mine.py:star`.")
    print("Beside --candidate, a name needs no routines/ before it.\n")
    _print_grid(routines)
    print(
        f"\n{len(entries)} theorems. Print one with `tropicheck theorems NAME`, or give its name to `check`."
    )


def _print_grid(entries: list[dict[str, Any]]) -> None:
    from rich.table import Table
    from rich.text import Text

    grid = Table.grid(padding=(0, 2))
    grid.add_column(style="bold", no_wrap=True)
    grid.add_column()
    for entry in entries:
        about = Text(entry["title"])
        about.append(" (a known misstatement)" * entry["expect_refuted"], "yellow")
        about.append(f"\n{entry['source']}" * bool(entry["source"]), "dim")
        grid.add_row(entry["name"], about)
    with (out := console()).capture() as captured:
        out.print(grid)
    print(*(line.rstrip() for line in captured.get().splitlines()), sep="\n")
