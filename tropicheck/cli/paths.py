"""What a word of the command line names."""

import os
from pathlib import Path


def is_theorem(path: str | os.PathLike[str]) -> bool:
    """Whether this is a .trop file or, if there is no such file, the name of a library theorem."""
    from projectdata import InputError
    from theorems.theorem import SUFFIX, library_file

    if Path(path).suffix.lower() == SUFFIX:
        return not (exists(path) and Path(path).is_dir())
    try:
        return not exists(path) and bool(library_file(str(path)))
    except InputError:
        return False


def exists(path: str | os.PathLike[str]) -> bool:
    # Path.exists raises for inline data that are too long to be a name.
    return os.path.exists(path)  # noqa: PTH110
