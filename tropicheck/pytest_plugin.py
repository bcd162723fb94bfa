"""Collects .trop files as tests, if asked. Every run of pytest loads this, so it imports nothing at first."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest

_COLLECT = "Check each .trop file as a test."
_RANDOM = "So many random instances for each .trop file; by default, enough for every claim."


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("tropicheck")
    group.addoption("--tropicheck", action="store_true", help=_COLLECT)
    group.addoption("--tropicheck-random", type=int, metavar="N", help=_RANDOM)
    parser.addini("tropicheck", _COLLECT, type="bool", default=False)


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    config = parent.config
    if file_path.suffix.lower() == ".trop" and (
        config.getoption("tropicheck") or config.getini("tropicheck")
    ):
        return TheoremFile.from_parent(parent, path=file_path)
    return None


class TheoremFile(pytest.File):
    def collect(self) -> Iterator[pytest.Item]:
        yield TheoremTest.from_parent(self, name=self.path.stem)


class TheoremTest(pytest.Item):
    def runtest(self) -> None:
        from compare.results.theorems import HOLDS
        from tropicheck import InputError, check, read_theorem

        try:
            theorem = read_theorem(self.path)
            if theorem.tree.outputs:
                pytest.skip("it has outputs; give it and a candidate to compare.testing.assert_agrees")
            result = check(theorem, random=self.config.getoption("tropicheck_random"))
        except InputError as error:
            raise pytest.fail.Exception(str(error), pytrace=False) from None
        if result.outcome != HOLDS:
            unexpected = ", but the file expects to be refuted" * (result.verdict == HOLDS)
            pytest.fail(f"{result}{unexpected}", pytrace=False)

    def reportinfo(self) -> tuple[Any, int, str]:
        return self.path, 0, f"theorem {self.name}"
