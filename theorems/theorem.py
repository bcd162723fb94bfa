"""A theorem that has been read, and the library of those that come with tropicheck."""

import re
import textwrap
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from itertools import islice, product
from os import PathLike
from pathlib import Path
from typing import Any

from projectdata.errors import InputError, located, quoted, unknown
from projectdata.formats.options import ReadOptions
from projectdata.formats.text import read_text
from projectdata.limits import require_within
from theorems import limits
from theorems.errors import File, TheoremLimitError
from theorems.statements import read_tree
from theorems.tree import Tree
from theorems.typesetting import latex, mathml
from theorems.unrolling import Sized

SUFFIX = ".trop"
LIBRARY = Path(__file__).parent / "library"
ROUTINES = "routines"

# An editor shows each as the end of a line, and so of a comment.
_LINE_END = re.compile("\r\n?|[\x85\u2028\u2029]")
# Subscripts and exponents are tried at once at so many of the sizes up to 3, within so many terms each.
_SIZES_TRIED, _TERMS_TRIED = 27, 5000


class Theorem:
    """The text of a .trop file, read and checked for slips. `name` stands for the file in messages.

    >>> Theorem("given A[n,n]\\nclaim tr(A) <= lambda(A)").tree.sizes
    ('n',)
    """

    def __init__(self, text: str, name: str = "theorem") -> None:
        with located(name):
            require_within(len(text), limits.FILE_BYTES, "characters")
        lines = _LINE_END.sub("\n", unicodedata.normalize("NFC", text).lstrip("\ufeff"))
        self.name, self.text = name, textwrap.dedent(lines)
        self.tree = _checked_tree(File(name, self.text))

    @property
    def title(self) -> str:
        return self.tree.title

    @property
    def source(self) -> str:
        return self.tree.source

    def at(self, sizes: Mapping[str, int]) -> Sized:
        """The theorem at these values of its named sizes."""
        return _sized(self.tree, tuple(sizes[name] for name in self.tree.sizes))

    def __reduce__(self) -> tuple[Any, ...]:
        return Theorem, (self.text, self.name)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Theorem) and self.tree.file == other.tree.file

    def __hash__(self) -> int:
        return hash(self.tree.file)

    def _repr_html_(self) -> str:
        return mathml.as_html(self.tree)

    def _repr_latex_(self) -> str:
        return latex.as_fragment(self.tree)

    def __repr__(self) -> str:
        return f"<Theorem {self.title or self.name!r}>"


# A worker is sent the same theorem with every batch.
@lru_cache(maxsize=64)
def _checked_tree(file: File) -> Tree:
    tree = read_tree(file)
    Sized(tree, dict.fromkeys(tree.sizes, 1)).parts  # noqa: B018
    for sizes in islice(product((1, 2, 3), repeat=len(tree.sizes)), 1, _SIZES_TRIED):
        with suppress(TheoremLimitError):
            Sized(tree, dict(zip(tree.sizes, sizes, strict=True)), _TERMS_TRIED).parts  # noqa: B018
    return tree


@lru_cache(maxsize=128)
def _sized(tree: Tree, sizes: tuple[int, ...]) -> Sized:
    return Sized(tree, dict(zip(tree.sizes, sizes, strict=True)))


def library() -> dict[str, Path]:
    """The files that come with tropicheck, by name. A routine's that shares a theorem's is routines/NAME."""
    files: dict[str, Path] = {}
    for path in sorted(LIBRARY.glob(f"*/*{SUFFIX}"), key=lambda path: (path.parent.name == ROUTINES, path)):
        files[f"{path.parent.name}/{path.stem}" if path.stem in files else path.stem] = path
    return files


def library_file(name: str, *, for_candidate: bool = False) -> Path:
    """The library's file of this name, which may also be written as paper/lemma-1.trop."""
    files = library()
    for path in sorted(files.values(), key=lambda path: (path.parent.name == ROUTINES) != for_candidate):
        if name.removesuffix(SUFFIX) in (path.stem, f"{path.parent.name}/{path.stem}"):
            return path
    raise unknown("library theorem", name, files)


def read_theorem(path: str | PathLike[str], *, for_candidate: bool = False) -> Theorem:
    """The theorem in a .trop file or, if there is no such file, the library's theorem of that name.

    Where the library has two of one name, `for_candidate` picks the one that tests a routine.
    """
    file = Path(path)
    if not file.exists():
        try:
            file = library_file(str(path), for_candidate=for_candidate)
        except InputError:
            if file.suffix or len(file.parts) > 1:
                raise InputError(f"{path}: no such file") from None
            raise
    with located(path):
        require_within(file.stat().st_size, 4 * limits.FILE_BYTES, "bytes")
        text, _ = read_text(file, ReadOptions())
    return Theorem(text, str(path))


def theorem_of(given: Theorem | str | PathLike[str], *, for_candidate: bool = False) -> Theorem:
    if isinstance(given, Theorem):
        return given
    if not isinstance(given, str | PathLike):
        raise InputError(f"expected a Theorem, a path or a name in the library, got {quoted(given)}")
    if "\n" in str(given):
        raise InputError(
            "a string is a path or a name in the library; for a theorem's text, use Theorem(text)"
        )
    return read_theorem(given, for_candidate=for_candidate)
