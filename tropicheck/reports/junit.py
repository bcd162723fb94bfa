"""JUnit XML for CI: a test case for each instance, theorem, claim, printed value and seeded fault."""

import json
import os
import shutil
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, NamedTuple
from xml.sax.saxutils import escape, quoteattr

from compare.results.folder import RUN, Folder
from compare.results.ledger import model_outcome
from compare.results.records import SKIPPED
from compare.results.runs import failure_title
from compare.results.studies import Studies
from compare.results.theorems import TheoremResult
from compare.text import printable
from projectdata import InputError
from tropicheck.reports.summary import is_duration, outcome_of, theorems_of
from tropicheck.reports.theorem_verdict import trouble

# An undecided case is an error, since CI shows a skipped one as green.
_ELEMENTS = {"disagree": "failure", "fails": "failure", "undecided": "error", SKIPPED: "skipped"}


class _Case(NamedTuple):
    group: str
    name: str
    outcome: str
    message: str = ""
    detail: Sequence[str] = ()
    seconds: float = 0


def write_junit(folder: Folder, path: Path) -> None:
    """Write the stored results as one test suite. An unfinished run has an error that says so."""
    if os.path.relpath(path.resolve(), folder.path.resolve()) in (RUN, *folder.run.files):
        raise InputError(f"--junit {path} is one of the run's own files; choose another name")
    # The counts come first in the file, and are known only once every case has been read.
    with TemporaryFile("w+", encoding="utf-8") as body:
        counts = _write_cases(_cases(folder), body)
        totals = (
            f'name="tropicheck" tests="{counts.total()}" failures="{counts["failure"]}"'
            f' errors="{counts["error"]}" time="{folder.run.seconds}"'
        )
        body.seek(0)
        with path.open("w", encoding="utf-8") as file:
            file.write(f'<?xml version="1.0" encoding="utf-8"?>\n<testsuites {totals}>\n')
            file.write(f'<testsuite {totals} skipped="{counts["skipped"]}">\n')
            shutil.copyfileobj(body, file)
            file.write("</testsuite>\n</testsuites>\n")


def _write_cases(cases: Iterable[_Case], file: IO[str]) -> Counter[str | None]:
    counts: Counter[str | None] = Counter()
    for case in cases:
        element = _ELEMENTS.get(case.outcome)
        counts[element] += 1
        file.write(
            f'<testcase classname={_quoted(case.group)} name={_quoted(case.name)} time="{case.seconds:.6f}"'
        )
        if element:
            kind = f' type="{case.outcome}"' * (case.outcome != SKIPPED)
            detail = "\n".join(map(printable, case.detail))
            file.write(
                f"><{element}{kind} message={_quoted(case.message)}>{escape(detail)}</{element}></testcase>\n"
            )
        else:
            file.write("/>\n")
    return counts


def _quoted(text: str) -> str:
    return quoteattr(printable(text))


def _cases(folder: Folder) -> Iterator[_Case]:
    run, verdicts = folder.run, set()
    for record in folder.records():
        verdicts.add(record.verdict)
        command = run.command_for(folder.path, record.saved) if record.saved else ""
        # CI merges cases of one name, and two files may hold instances of one name.
        name = f"{record.name} [{record.k}]"
        seconds = sum(filter(is_duration, record.seconds.values()))
        yield _Case(f"instances.{record.problem}", name, record.verdict, record.reason, [command], seconds)
    for k, example in enumerate(run.counterexamples, 1):
        command = run.command_for(folder.path, example.saved)
        detail = [command, *example.traceback.splitlines(), *example.printed.splitlines()]
        yield _Case("candidate", "counterexample" + f" {k}" * (k > 1), "fails", example.reason, detail)
    if verdicts == {SKIPPED}:
        yield _Case("candidate", "answers", "undecided", "the candidate skipped every instance")
    for result in theorems_of(folder):
        yield from _theorem_cases(folder, result)
    if studies := folder.studies:
        yield from _study_cases(studies)
    if not run.finished:
        yield _Case("run", "finished", "undecided", "the run is unfinished", [run.command])


def _theorem_cases(folder: Folder, result: TheoremResult) -> Iterator[_Case]:
    """The theorem's own case carries its outcome, so CI counts one failure for each theorem."""
    detail = [f"line {line.line}, {line.verdict}: {line.text}" for line in (*result.claims, *result.examples)]
    for found in result.counterexamples:
        detail += [f"{failure_title(found.kind, found.count)}: {found.reason}"] * bool(found.kind)
        detail.append(f"data: {json.dumps(found.data, ensure_ascii=False)}")
        values = found.outputs | found.shown | found.point
        detail += [f"{name} = {json.dumps(value)}" for name, value in values.items()]
        detail += [*found.traceback.splitlines(), *found.printed.splitlines()]
        if found.saved:
            detail.append(folder.run.command_for_data(folder.path, result.file, found.saved))
    seconds = result.seconds if is_duration(result.seconds) else 0
    yield _Case("theorems", result.file, outcome_of(result), trouble(result), detail, seconds)
    if (outcome := model_outcome(result)) != "holds":
        reasons = [fault.reason for fault in result.solver_faults]
        yield _Case("models", result.file, outcome, "the model's solver does not agree with Z3", reasons)


def _study_cases(studies: Studies) -> Iterator[_Case]:
    for claim in studies.claims:
        yield _Case("claims", claim.name, claim.outcome, claim.witness, [claim.statement])
    for example in studies.examples:
        for step in example.steps:
            message = f"printed {step.printed}, algebra {step.algebra}, solver {step.solver}"
            yield _Case("examples", f"{example.source} {step.symbol}", step.outcome, message)
    for fault in studies.faults:
        outcome = "fails" if fault.needed is None else "holds"
        yield _Case(f"faults.{fault.side}", fault.name, outcome, "the seeded fault survives", [fault.about])
