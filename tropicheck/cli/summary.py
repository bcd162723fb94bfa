"""How `tropicheck check` ends: a short table or one JSON object, and the exit code."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from compare.results import ledger
from compare.results.folder import Folder
from compare.results.records import SKIPPED, VERDICTS, Record, Tally
from compare.results.runs import FORMAT
from compare.text import counted, printable
from projectdata import PROBLEMS
from tropicheck.cli import counterexample, study_summary, theorem_summary
from tropicheck.cli.terminal import Exit, complain, console
from tropicheck.reports import write_reports
from tropicheck.reports.junit import write_junit

if TYPE_CHECKING:
    from rich.table import Table

_FAILURES_SHOWN = 5
_VERDICT = {Exit.GOOD: "agree", Exit.FAILED: "disagree", Exit.UNDECIDED: "undecided"}


def conclude(
    folder: Folder,
    tally: Tally,
    junit: Path | None,
    differs_from_file: dict[str, list[str]] | None = None,
    *,
    as_json: bool,
) -> Exit:
    """Write the reports, and say what was found."""
    write_reports(folder)
    if junit:
        write_junit(folder, junit)
    if as_json:
        print_json(folder, tally, differs_from_file)
    else:
        print_tables(folder, tally)
    return outcome(folder, tally)


def outcome(folder: Folder, tally: Tally) -> Exit:
    studies, theorems = folder.studies, folder.theorems
    outcomes = [*ledger.outcomes(studies, theorems), *(result.outcome for result in theorems)]
    if (
        tally.counts["disagree"]
        or folder.run.counterexample
        or "fails" in outcomes
        or _a_fault_survives(folder)
    ):
        return Exit.FAILED
    is_open = tally.counts["undecided"] or tally.is_all_skipped or "undecided" in outcomes
    return Exit.UNDECIDED if is_open else Exit.GOOD


def _a_fault_survives(folder: Folder) -> bool:
    return any(fault.needed is None for fault in studies.faults) if (studies := folder.studies) else False


def _verdicts(tally: Tally) -> list[str]:
    return [*VERDICTS, *[SKIPPED] * bool(tally.counts[SKIPPED])]


def print_json(folder: Folder, tally: Tally, differs_from_file: dict[str, list[str]] | None = None) -> None:
    run = folder.run
    for note in _notes(folder, tally):
        complain(note)
    data: dict[str, Any] = {
        "format": FORMAT,
        "verdict": _VERDICT[outcome(folder, tally)],
        **tally.counts,
        "total": tally.total,
        "certified": tally.certified,
        "rounded": tally.rounded,
        "problems": {
            name: {v: counts[v] for v in _verdicts(tally)} for name, counts in tally.by_problem.items()
        },
        "failures": [_failure(folder, record) for record in tally.failures],
        "solver": run.versions["solver"],
        "seed": run.plan.seed,
        "seconds": run.seconds,
        "command": run.command,
        "out": str(folder.path),
    }
    if theorems := folder.theorems:
        data["theorems"] = [theorem_summary.as_json(folder, result) for result in theorems]
    if differs_from_file:
        data["differs_from_file"] = differs_from_file
    if studies := folder.studies:
        outcomes = ledger.outcomes(studies, theorems)
        data["ledger"] = {kind: outcomes.count(kind) for kind in ("holds", "fails", "undecided")}
        data["faults"] = {fault.name: fault.needed for fault in studies.faults}
    if run.candidate:
        every: list[Any] = [*run.counterexamples, *(each for t in theorems for each in t.counterexamples)]
        found = [{**asdict(each), "saved": str(folder.path / each.saved)} for each in every]
        data |= {
            SKIPPED: tally.counts[SKIPPED] + sum(result.skipped for result in theorems),
            "counterexample": found[0] if found else None,
            "counterexamples": found,
        }
    print(json.dumps(data))


def _failure(folder: Folder, record: Record) -> dict[str, Any]:
    parts = ("name", "problem", "verdict", "wrong", "reason", "certified")
    return {part: getattr(record, part) for part in parts} | {
        "saved": record.saved and str(folder.path / record.saved)
    }


def table(headings: Sequence[str], rows: Iterable[Sequence[str | int]], numbers: Iterable[int]) -> "Table":
    """`numbers` are the columns that stand to the right."""
    from rich import box
    from rich.table import Table

    made = Table(*headings, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for column in numbers:
        made.columns[column].justify = "right"
    for row in rows:
        made.add_row(*(cell if isinstance(cell, str) else f"{cell:,}" for cell in row))
    return made


def print_tables(folder: Folder, tally: Tally) -> None:
    run, screen, verdicts = folder.run, console(), _verdicts(tally)
    counts = {name: tally.by_problem[name] for name in PROBLEMS if name in tally.by_problem}
    counts |= {"all": tally.counts} if len(counts) > 1 else {}
    rows: list[list[str | int]] = [
        [name, *(of[verdict] for verdict in verdicts)] for name, of in counts.items()
    ]
    if run.total:
        screen.print(table(("problem", *verdicts), rows, range(1, len(verdicts) + 1)))
    theorems = folder.theorems
    if listed := study_summary.rows(theorems):
        screen.print(end="\n" * bool(run.total))
        screen.print(table(study_summary.HEADINGS, listed, (1, 2)))
    paragraphs = (
        _notes(folder, tally),
        *(
            [counterexample.lines(folder, found) for found in run.counterexamples]
            or [_failures(folder, tally)]
        ),
        *(
            theorem_summary.lines(folder, result)
            for result in filter(study_summary.needs_a_paragraph, theorems)
        ),
        study_summary.lines(studies, theorems) if (studies := folder.studies) else (),
    )
    for k, lines in enumerate(filter(None, map(list, paragraphs))):
        screen.print("\n" * bool(k or run.total or listed) + "\n".join(map(printable, lines)), soft_wrap=True)
    colour = {Exit.GOOD: "green", Exit.FAILED: "red", Exit.UNDECIDED: "yellow"}[outcome(folder, tally)]
    headlines = [_headline(folder, tally)] if run.total else []
    if folder.theorems:
        headlines.append(
            theorem_summary.headline(
                folder.theorems, is_proof=run.plan.kind == "proof", candidate=run.candidate
            )
        )
    screen.print("\n" + printable(" ".join(headlines)), style=f"bold {colour}", soft_wrap=True)
    screen.print(printable(f"Report: {folder.path / 'report.html'} ({run.seconds:g} s)"), soft_wrap=True)


def _headline(folder: Folder, tally: Tally) -> str:
    run, total = folder.run, counted(tally.total, "instance")
    sides = f"{run.candidate or 'The algebra'} and {run.versions['solver']}"
    wrong, undecided = tally.counts["disagree"], tally.counts["undecided"]
    skipped = tally.counts[SKIPPED]
    rest = f" It skipped {skipped:,}." * bool(skipped)
    if run.counterexample:
        where = f"{wrong:,} of {total}" if wrong else "the instance above"
        return f"{run.candidate} fails on {where}.{rest}"
    if wrong:
        return f"{counted(wrong, 'disagreement')} in {total}."
    if undecided:
        return f"Undecided on {undecided:,} of {total}; {tally.counts['agree']:,} agree.{rest}"
    if tally.is_all_skipped:
        return f"Undecided: {run.candidate} skipped every instance."
    if skipped:
        return f"{sides} agree on {tally.counts['agree']:,} of {total}.{rest}"
    outcomes = ledger.outcomes(folder.studies, folder.theorems)
    doubts = {
        ", but the ledger fails": "fails" in outcomes,
        ", but a seeded fault survives": _a_fault_survives(folder),
        ", but the ledger is undecided": "undecided" in outcomes,
    }
    but = next((words for words, found in doubts.items() if found), "")
    return f"{sides} agree on {'all ' * (tally.total > 1)}{total}{but}."


def _failures(folder: Folder, tally: Tally) -> Iterator[str]:
    for record in tally.failures[:_FAILURES_SHOWN]:
        yield f"{record.name} ({record.problem}), {record.verdict}: {record.reason}"
        if record.saved:
            yield f"  {folder.run.command_for(folder.path, record.saved)}"
    if (rest := tally.counts["disagree"] + tally.counts["undecided"] - _FAILURES_SHOWN) > 0:
        yield f"The stored results have {rest:,} more."


def _notes(folder: Folder, tally: Tally) -> Iterator[str]:
    yield from folder.run.notes
    if tally.rounded:
        yield f"{counted(tally.rounded, 'instance')} had its numbers rounded; `solve` says to what."
