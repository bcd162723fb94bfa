"""A run's folder. One run at a time owns it, and only what tropicheck wrote there is ever replaced."""

from __future__ import annotations

import fcntl
import json
import os
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import Any, TypeVar

from compare.results.records import Record, Tally, instance_file, is_as_saved
from compare.results.runs import FORMAT, Run
from compare.results.schema import from_data, to_data
from compare.results.studies import Studies
from compare.results.theorems import TheoremResult, TheoremResults
from projectdata import InputError, Instance
from projectdata.errors import located
from projectdata.versions import require_format

T = TypeVar("T")

RUN, RESULTS, STUDIES, THEOREMS = "run.json", "results.jsonl", "studies.json", "theorems.json"
_NEXT_RUN = ".tropicheck-next-run"
# A solver that cannot start leaves every instance undecided, and one file for each would say nothing.
_UNDECIDED_SAVED = 100


class Folder:
    """`Folder(path)` reads stored results; `Folder.locked(path)` may also change them."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._run: Run | None = None

    @classmethod
    @contextmanager
    def locked(cls, path: Path) -> Iterator[Folder]:
        if path.exists() and not path.is_dir():
            raise InputError(f"{path}: is a file, but results need a folder")
        path.mkdir(parents=True, exist_ok=True)
        # A lock on the folder itself leaves no file behind, and ends with the process.
        descriptor = os.open(path, os.O_RDONLY)
        try:
            try:
                fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise InputError(f"{path}: another run is using this folder; give --out another") from None
            yield cls(path)
        finally:
            os.close(descriptor)

    @property
    def has_run(self) -> bool:
        return (self.path / RUN).exists()

    @property
    def run(self) -> Run:
        if self._run is None:
            if not self.has_run:
                raise InputError(f"{self.path}: holds no stored results, as it has no {RUN}")
            self._run = self._read(RUN, Run)
        return self._run

    @property
    def studies(self) -> Studies | None:
        return self._read(STUDIES, Studies) if STUDIES in self.run.files else None

    @property
    def theorems(self) -> tuple[TheoremResult, ...]:
        return self._read(THEOREMS, TheoremResults).theorems if THEOREMS in self.run.files else ()

    def _read(self, name: str, kind: type[T]) -> T:
        with located(self.path / name):
            data = _parsed((self.path / name).read_bytes())
            if not isinstance(data, dict) or data.get("tool") != "tropicheck":
                raise InputError("is not a file of tropicheck's results")
            require_format(data, FORMAT)
            return from_data(kind, data)

    def records(self) -> Iterator[Record]:
        """The verdicts in order. A last line that a kill cut short is not one."""
        run, path, count = self.run, self.path / RESULTS, 0
        if run.finished or path.exists():
            with path.open("rb") as lines:
                for line in lines:
                    if not line.endswith(b"\n"):
                        break
                    with located(f"{path}: line {count + 1}"):
                        record = Record.restored(_parsed(line))
                        if record.k != count:
                            raise InputError(f"holds instance {record.k}, where {count} belongs")
                    yield record
                    count += 1
        if count > run.total or (run.finished and count < run.total):
            raise InputError(f"{path}: holds {count:,} results, but the run has {run.total:,} instances")

    def begin(self, run: Run, names: Iterable[str], keep: Collection[Path] = ()) -> None:
        """Start afresh. `names` are the files that the run may write; `keep` are its input files."""
        own = self._own_files() if self.has_run else set()
        kept = {path.resolve() for path in keep}
        for name in (RESULTS, STUDIES, THEOREMS, *names):
            path = self.path / name
            if os.path.lexists(path) and (name not in own or path.resolve() in kept):
                raise InputError(
                    f"{path}: is not tropicheck's to replace; move it, or give --out another folder"
                )
        for name in sorted(own, key=lambda name: name == RESULTS):
            if (self.path / name).resolve() not in kept:
                (self.path / name).unlink(missing_ok=True)
        folders = {str(parent) for name in own for parent in PurePosixPath(name).parents} - {"."}
        for name in sorted(folders, key=len, reverse=True):
            with suppress(OSError):
                (self.path / name).rmdir()
        self._store(replace(run, files=(RESULTS,)))
        (self.path / RESULTS).touch()

    def _own_files(self) -> set[str]:
        names = set(self.run.files)
        saved = {example.saved for example in self.run.counterexamples}
        with suppress(InputError, OSError):
            saved.update(name for result in self.theorems for name in result.saved)
            saved.update(record.saved for record in self.records() if record.saved)
        names.update(name for name in saved if is_as_saved(self.path / name))
        # The list comes from a file, so it is trusted only within the folder.
        root = self.path.resolve()
        return {name for name in names if (root / name).parent.resolve().is_relative_to(root)} - {RUN}

    def reopen(self) -> Tally:
        """The counts so far, with the results ready to be added to."""
        tally = Tally()
        for record in self.records():
            tally.add(record)
        with (self.path / RESULTS).open("a+b") as file:
            file.seek(0)
            file.truncate(sum(len(line) for line in file if line.endswith(b"\n")))
        return tally

    def append(self, results: Iterable[tuple[Record, Instance | None]], tally: Tally) -> None:
        """Store and count verdicts. An instance is saved before the line that names its file."""
        lines = []
        for record, instance in results:
            if instance and (record.verdict == "disagree" or tally.counts["undecided"] < _UNDECIDED_SAVED):
                record = replace(record, saved=self.save(instance, record.verdict))
            lines.append(json.dumps(record.stored(), separators=(",", ":")) + "\n")
            tally.add(record)
        with (self.path / RESULTS).open("a") as file:
            file.write("".join(lines))

    def save(self, instance: Instance, verdict: str) -> str:
        return self.save_as(*instance_file(instance, verdict))

    def save_as(self, name: str, data: bytes) -> str:
        path = self.path / name
        path.parent.mkdir(exist_ok=True)
        # A file of this name is this instance, or a part of it after a kill, or else a user has changed it.
        while path.exists() and not data.startswith(path.read_bytes()):
            path = path.with_stem(f"{path.stem}-again")
        path.write_bytes(data)
        return path.relative_to(self.path).as_posix()

    def write(self, name: str, data: bytes | Iterable[bytes]) -> None:
        """Write a file of the reports, whole or from its pieces, and note it as tropicheck's own."""
        self.write_all({name: data})

    def write_all(self, contents: Mapping[str, bytes | Iterable[bytes]]) -> None:
        own = set(self.run.files)
        new = [name for name in contents if name not in own]
        for name in new:
            if os.path.lexists(self.path / name):
                raise InputError(f"{self.path / name}: is not tropicheck's to replace; move it first")
        if new:
            self.update(files=(*self.run.files, *new))
        for name, data in contents.items():
            (self.path / name).parent.mkdir(parents=True, exist_ok=True)
            with (self.path / name).open("wb") as file:
                file.writelines([data] if isinstance(data, bytes) else data)

    def store_studies(self, studies: Studies) -> None:
        self.write(STUDIES, _encoded(studies))

    def store_theorems(self, results: Iterable[TheoremResult]) -> None:
        """Replaced in one step, since a run stores its progress here and may be killed at any time."""
        if THEOREMS not in self.run.files and os.path.lexists(self.path / THEOREMS):
            raise InputError(f"{self.path / THEOREMS}: is not tropicheck's to replace; move it first")
        (self.path / _NEXT_RUN).write_bytes(_encoded(TheoremResults(tuple(results))))
        (self.path / _NEXT_RUN).replace(self.path / THEOREMS)
        if THEOREMS not in self.run.files:
            self.update(files=(*self.run.files, THEOREMS))

    def update(self, **changes: Any) -> None:
        self._store(replace(self.run, **changes))

    def _store(self, run: Run) -> None:
        (self.path / _NEXT_RUN).write_bytes(_encoded(run))
        (self.path / _NEXT_RUN).replace(self.path / RUN)
        self._run = run


def _encoded(value: Run | Studies | TheoremResults) -> bytes:
    return (json.dumps({"tool": "tropicheck", "format": FORMAT, **to_data(value)}, indent=1) + "\n").encode()


def _parsed(data: bytes) -> Any:
    try:
        return json.loads(data)
    except (ValueError, RecursionError) as error:
        raise InputError(f"is not valid JSON: {error}") from None
