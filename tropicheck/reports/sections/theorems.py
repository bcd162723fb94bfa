"""The theorems: one table of all, and then each as it was checked, with what was found."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from compare.results.runs import failure_title
from compare.results.theorems import HOLDS, REFUTED, UNDECIDED, LineResult, Need, Refutation, TheoremResult
from compare.text import counted
from projectdata import InputError
from theorems.typesetting.sentences import legend, sentences
from tropicheck.reports.document import (
    Aside,
    Block,
    Code,
    Column,
    Command,
    Equations,
    Facts,
    Link,
    Listing,
    Mark,
    Paragraph,
    Section,
    Statement,
    Table,
    Text,
    Tone,
    Typeset,
)
from tropicheck.reports.sections.failures import saved_file
from tropicheck.reports.summary import Summary, is_duration, outcome_of
from tropicheck.reports.theorem_verdict import heading, method, standing, trouble
from tropicheck.reports.values import TONES, clipped, duration, quantity

_MOST_FAULTS = 3
_FOUND_BY = {
    "sampling": "sampling",
    "search": "a search through all data of this size",
    "example": "the file's own example",
    "data": "the data that were given",
}
_NEEDS: dict[str, tuple[str, Tone]] = {
    REFUTED: ("needed", "good"),
    HOLDS: ("not needed at these sizes", "open"),
    UNDECIDED: (UNDECIDED, "open"),
}


def overview(summary: Summary) -> Iterator[Section]:
    results = summary.theorems
    if not results:
        return
    sampled = any(result.instances for result in results)
    columns = [
        Column("Theorem", width=0.61),
        *[Column("Instances", numeric=True)] * sampled,
        Column("Proved to", numeric=True),
        Column("Verdict"),
    ]
    rows: list[list[Text]] = []
    for position, result in enumerate(results, 1):
        section = heading(position, result)
        name = (
            Link(section.title, f"#{section.anchor}"),
            Aside(clipped(result.file)) if result.title else "",
        )
        count = [f"{result.instances:,}"] * sampled
        rows.append([name, *count, str(result.proved_up_to or "–"), _standing(result)])
    caption = "The theorems. Each is proved for all data up to the size under “Proved to”."
    # Beside instances, the first screen describes their method, and not this one.
    opening = [] if summary.is_of_theorems_alone else [Paragraph(method(summary))]
    yield Section("Theorems", [*opening, Table(columns, rows, caption, "theorems")])


def each(summary: Summary) -> Iterator[Section]:
    if summary.theorems:
        opening = "Each statement is set from what was checked, so compare it with what you meant. "
        sections = [
            replace(heading(position, result), blocks=list(_theorem(summary, result)))
            for position, result in enumerate(summary.theorems, 1)
        ]
        yield Section("Statements and findings", [Paragraph((opening, Typeset(legend()))), *sections])


def _standing(result: TheoremResult) -> Mark:
    return Mark(standing(result), TONES[outcome_of(result)])


def _theorem(summary: Summary, result: TheoremResult) -> Iterator[Block]:
    from theorems import Theorem

    why = "" if result.counterexample else trouble(result)
    yield _facts(
        ("Verdict", (_standing(result), f": {clipped(why)}" if why else "")),
        ("File", Code(clipped(result.file))),
        ("Source", clipped(result.source)),
    )
    try:
        tree = Theorem(result.text, result.file).tree
    except InputError:
        # As when another version of tropicheck stored it.
        labels = {}
        yield Listing(clipped(result.text, 20_000).expandtabs().splitlines())
    else:
        labels = {claim.line: f"Claim {k}" for k, claim in enumerate(tree.claims, 1)}
        labels |= {example.line: f"Example {k}" for k, example in enumerate(tree.examples, 1)}
        yield Statement(sentences(tree))
    if lines := (*result.claims, *result.examples):
        sampled = any(claim.instances for claim in result.claims) or summary.run.plan.kind != "proof"
        columns = [
            Column("Statement"),
            Column("As written", width=0.61),
            *[Column("Instances", numeric=True)] * sampled,
            Column("Verdict"),
        ]
        yield Table(columns, [_line(result, line, labels.get(line.line, ""), sampled) for line in lines])
    if (evidence := _evidence(summary, result)).pairs:
        yield evidence
    for found in result.counterexamples:
        title = "Counterexample" + f": {failure_title(found.kind, found.count).lower()}" * bool(found.kind)
        yield Section(title, [*_refutation(found), *_repetition(summary, result, found.saved)])
    if result.solver_faults:
        yield Section(f"Faults of {summary.solver}", list(_solver_faults(summary, result)))
    for need in result.needs:
        yield Section(f"Without {clipped(need.text, 120)}", list(_need(summary, need)))


def _facts(*pairs: tuple[str, Text]) -> Facts:
    return Facts([(label, text) for label, text in pairs if text])


def _line(result: TheoremResult, line: LineResult, label: str, sampled: bool) -> list[Text]:
    tone = TONES[line.verdict] if line.verdict != REFUTED else "good" if result.expect_refuted else "bad"
    return [
        f"{label}, line {line.line}" if label else f"Line {line.line}",
        (Code(clipped(line.text, 160)), Aside(clipped(line.reason)) if line.reason else ""),
        *[f"{line.instances:,}"] * sampled,
        Mark(line.verdict, tone),
    ]


def _evidence(summary: Summary, result: TheoremResult) -> Facts:
    reach = result.reach
    drawn = f"{result.instances:,} of the {result.drawn:,} drawn met the assumptions"
    if summary.run.candidate:
        drawn = f"the candidate was judged on {result.instances:,} of the {result.drawn:,} drawn"
    said = {"agrees": "agrees on", "differs": "is at fault on", UNDECIDED: "gave no answer on"}
    return _facts(
        ("Proof", clipped(reach.statement) if reach else ""),
        ("No data at", ", ".join(e for e in reach.empty if e not in reach.statement) if reach else ""),
        ("Instances", drawn if result.drawn else ""),
        ("By largest size", _counts(dict(sorted(result.sizes.items(), key=lambda n: (len(n[0]), n[0]))))),
        ("By family", _counts(result.families)),
        (summary.solver, ", ".join(f"{said.get(k, k)} {n:,}" for k, n in result.model.items() if n)),
        *(("Note", clipped(note)) for note in result.notes),
        ("Took", duration(result.seconds) if is_duration(result.seconds) else ""),
    )


def _counts(counts: Mapping[str, int]) -> str:
    return clipped(" · ".join(f"{name} ({count:,})" for name, count in counts.items()))


def _values(values: Mapping[str, Any]) -> list[Block]:
    pairs = [(Code(clipped(name, 120)), quantity(value)) for name, value in values.items()]
    return [Equations(pairs)] if pairs else []


def _refutation(found: Refutation) -> Iterator[Block]:
    sizes = ", ".join(f"{name} = {size}" for name, size in found.sizes.items())
    yield _facts(
        (f"Line {found.line}", Code(clipped(found.text)) if found.is_of_a_line else ""),
        ("Fails because", clipped(found.reason)),
        ("Found by", _FOUND_BY.get(found.found_by, found.found_by)),
        ("Confirmed by", ", ".join(found.confirmed_by)),
    )
    for caption, values in (
        (f"The data, with {sizes}:" if sizes else "The data:", found.data),
        ("The candidate gives:", found.outputs),
        ("On these data:", found.evidence),
        ("The point that shows it:", found.point),
    ):
        if values:
            yield Paragraph(caption)
            yield from _values(values)
    for caption, text in (("Its traceback:", found.traceback), ("It printed:", found.printed)):
        if text:
            yield Paragraph(caption)
            yield Listing(clipped(text, 5000).expandtabs().splitlines())


def _repetition(summary: Summary, result: TheoremResult | None, saved: str | None) -> Iterator[Block]:
    """Without a `result` there is no file that the data refute, and so no command."""
    if saved and not saved_file(summary, saved):
        yield Paragraph(("The data were saved as ", Code(clipped(saved)), ", which is not here now."))
    elif saved:
        yield Paragraph(("The data are in ", Link(saved, saved), ". To check them again:" if result else "."))
        if result:
            yield Command(summary.run.command_for_data(summary.folder.path, result.file, saved))


def _solver_faults(summary: Summary, result: TheoremResult) -> Iterator[Block]:
    count = max(result.model.get("differs", 0), len(result.solver_faults))
    yield Paragraph(
        f"On {counted(count, 'instance')}, {summary.solver} differs from the exact answer of Z3. That is the"
        " solver's fault, and says nothing against the theorem."
    )
    for fault in result.solver_faults[:_MOST_FAULTS]:
        yield _facts(("Fault", clipped(fault.reason)))
        yield from _values(fault.data)
        yield from _repetition(summary, result, fault.saved)


def _need(summary: Summary, need: Need) -> Iterator[Block]:
    yield _facts(
        (f"Line {need.line}", ("The assumption is ", Mark(*_NEEDS[need.verdict]))),
        ("Without it", clipped(need.reach.statement)),
    )
    if need.counterexample:
        yield from _refutation(need.counterexample)
        yield from _repetition(summary, None, need.counterexample.saved)
