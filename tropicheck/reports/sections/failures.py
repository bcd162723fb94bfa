"""Each instance that did not agree: its data, its reason, both answers and the command that repeats it."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from compare.results.records import Record
from compare.results.runs import Counterexample
from compare.text import counted
from projectdata import Instance, Project
from projectdata.answer import plain
from projectdata.links import Links
from projectdata.numbers import ratio
from tropicheck.reports import files
from tropicheck.reports.document import (
    Block,
    Code,
    Column,
    Command,
    Equations,
    Facts,
    Link,
    Listing,
    Paragraph,
    Section,
    Table,
    Text,
)
from tropicheck.reports.summary import Summary
from tropicheck.reports.values import TONES, clipped, number, quantity

_LARGEST_SHOWN, _LONGEST_READ, _MOST_PARTS = 12, 50_000, 10


def counterexample(summary: Summary) -> Iterator[Section]:
    if examples := summary.run.counterexamples:
        opening = Paragraph("The smallest failure of each kind that was found.")
        yield Section("Counterexample", [opening, *(_example(summary, each) for each in examples)])


def _example(summary: Summary, example: Counterexample) -> Section:
    facts: list[tuple[str, Text]] = [
        ("Reason", clipped(example.reason)),
        ("Problem", number(example.instance.get("problem"))),
        ("Shrunk from", clipped(example.found_in)),
    ]
    returned = example.candidate if isinstance(example.candidate, dict) else {"returned": example.candidate}
    blocks = [
        Facts(facts),
        *_data(example.instance),
        _answers(summary, {"truth": example.truth, "candidate": returned}),
        *_listing("The exception's traceback:", example.traceback),
        *_listing("What the candidate printed:", example.printed),
        *_repetition(summary, example.saved),
    ]
    return Section(example.title, blocks, "bad")


def _listing(caption: str, text: str) -> list[Block]:
    return (
        [Paragraph(caption), Listing(clipped(text, _LONGEST_READ).expandtabs().splitlines())] if text else []
    )


def disagreements(summary: Summary) -> Iterator[Section]:
    opening = "The certificate is checked in exact arithmetic, and decides who is at fault."
    yield from _failures(summary, "disagree", "Disagreements", opening)


def undecided(summary: Summary) -> Iterator[Section]:
    opening = "One side gave no answer, as after a time limit or a crash."
    yield from _failures(summary, "undecided", "Undecided instances", opening)


def _failures(summary: Summary, verdict: str, title: str, opening: str) -> Iterator[Section]:
    if not (records := summary.failures[verdict]):
        return
    text: Text = opening
    if (count := summary.all.verdicts[verdict]) > len(records):
        rest = f" Here are {len(records)} of the {count:,}; "
        text = (opening, rest, Link(files.CSV, files.CSV), " has the reasons of all.")
    yield Section(title, [Paragraph(text), *(_failure(summary, record) for record in records)])


def _failure(summary: Summary, record: Record) -> Section:
    size = f"{counted(record.n, 'activity', 'activities')}, {counted(record.links, 'link')}"
    facts = [
        ("Reason", record.reason),
        ("At fault", ", ".join(map(summary.side_name, record.wrong))),
        ("Problem", f"{record.problem}; {size}"),
        ("From", record.source or f"the family {record.family}"),
    ]
    blocks: list[Block] = [Facts([(label, clipped(text)) for label, text in facts if text])]
    if record.saved and (path := saved_file(summary, record.saved)):
        blocks += _data(_small_json(path))
    if record.answers:
        blocks.append(_answers(summary, record.answers))
    if record.saved:
        blocks += _repetition(summary, record.saved)
    return Section(clipped(record.name, 120) or f"Instance {record.k}", blocks, TONES[record.verdict])


def saved_file(summary: Summary, saved: str) -> Path | None:
    """The name comes from a file, so it is trusted only within the folder."""
    root = summary.folder.path.resolve()
    try:
        path = (root / saved).resolve()
        return path if path.is_relative_to(root) and path.is_file() else None
    except (OSError, ValueError):
        return None


def _small_json(path: Path) -> Any:
    try:
        return json.loads(path.read_bytes()) if path.stat().st_size <= _LONGEST_READ else None
    except (OSError, ValueError, RecursionError):
        return None


def _data(data: Any) -> list[Block]:
    """Nothing for an instance that is too large to read on a page, or that has been damaged since."""
    try:
        instance = Instance.from_dict(data)
    except ValueError:
        return []
    project = instance.project
    if max(project.n, project.m) > _LARGEST_SHOWN:
        return []
    pairs = [(field, _dense(project, field)) for field in project.given]
    pairs += [(f"expected {part}", value) for part, value in (instance.expected or {}).items()]
    return [Equations([(Code(name), quantity(plain(value))) for name, value in pairs])]


def _dense(project: Project, field: str) -> Any:
    links = getattr(project, field)
    if not isinstance(links, Links):
        return links
    lags = {(i, j): ratio(ticks, project.denominator) for i, j, ticks in links.entries()}
    height, width = links.shape
    return [[lags.get((i, j), "-inf") for j in range(width)] for i in range(height)]


def _answers(summary: Summary, answers: Mapping[str, Mapping[str, Any]]) -> Table:
    parts = list(dict.fromkeys(part for answer in answers.values() for part in answer))[:_MOST_PARTS]
    columns = [Column("Answer"), *(Column(summary.side_name(side), width=0.4) for side in answers)]
    rows = [[part, *(quantity(answer.get(part)) for answer in answers.values())] for part in parts]
    return Table(columns, rows)


def _repetition(summary: Summary, saved: str) -> list[Block]:
    if not saved_file(summary, saved):
        return [Paragraph(("The instance was saved as ", Code(clipped(saved)), ", which is not here now."))]
    return [
        Paragraph(("The instance is ", Link(saved, saved), ". To check it again:")),
        Command(summary.run.command_for(summary.folder.path, saved)),
    ]
