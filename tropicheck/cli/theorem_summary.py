"""What `check` and `prove` found for each theorem, for the terminal and as JSON."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

from compare.results.folder import Folder
from compare.results.theorems import HOLDS, REFUTED, UNDECIDED, Need, Refutation, TheoremResult
from compare.results.wording import described, sizes_of, values
from compare.text import counted
from projectdata.formats.words import listed

_LONGEST_LINE = 84


def as_json(folder: Folder, result: TheoremResult) -> dict[str, Any]:
    def located(found: Any) -> dict[str, Any] | None:
        return found and {**asdict(found), "saved": found.saved and str(folder.path / found.saved)}

    parts = ("file", "title", "verdict", "reason", "expect_refuted", "instances", "proved_up_to", "in_ledger")
    data = {part: getattr(result, part) for part in parts} | {
        "proof": result.reach and result.reach.statement,
        "empty_sizes": list(result.reach.empty) if result.reach else [],
        "claims": list(map(asdict, result.claims)),
        "examples": list(map(asdict, result.examples)),
        "counterexample": located(result.counterexample),
        "model": result.model,
        "solver_faults": list(map(located, result.solver_faults)),
        "notes": list(result.notes),
        "seconds": result.seconds,
    }
    if folder.run.candidate:
        data |= {"skipped": result.skipped, "semifield": result.semifield}
        data["counterexamples"] = list(map(located, result.counterexamples))
    if result.needs:
        data["needed"] = [
            {"line": need.line, "assumption": need.text, "verdict": need.verdict}
            | {
                "needed": {REFUTED: True, HOLDS: False}.get(need.verdict),
                "proved_up_to": need.reach.proved_up_to,
            }
            | {"proof": need.reach.statement, "counterexample": located(need.counterexample)}
            for need in result.needs
        ]
    return data


def lines(folder: Folder, result: TheoremResult) -> Iterator[str]:
    is_proof = folder.run.plan.kind == "proof"
    yield f"{result.file}{f': {result.title}' * bool(result.title)}"
    for each in sorted((*result.claims, *result.examples), key=lambda each: each.line):
        verdict = "proved" if is_proof and each.verdict == HOLDS and each in result.claims else each.verdict
        if each.verdict == HOLDS and not is_proof and each in result.claims:
            verdict = f"holds on {each.instances:,}"
        text = each.text if len(each.text) <= _LONGEST_LINE else each.text[: _LONGEST_LINE - 1] + "…"
        yield f"  line {each.line:<3} {verdict:<13} {text}"
    if result.reach:
        statement = result.reach.statement
        starts_with_size = " = " in statement[: statement.index(" ") + 3]
        yield f"  {statement if starts_with_size else statement[0].upper() + statement[1:]}."
    yield from (f"  {note}" for note in (*_model(folder, result), *result.notes))
    if result.verdict == UNDECIDED and not (result.reach and result.reason.endswith(result.reach.statement)):
        yield f"  Undecided: {result.reason}."
    for found in result.counterexamples:
        yield ""
        yield from counterexample(folder, result, found)
    if result.expect_refuted and result.verdict != UNDECIDED:
        expected = "and it is" if result.verdict == REFUTED else "but it is not"
        yield f"  The file expects to be refuted, {expected}."
    for need in result.needs:
        yield from _need(need)


def _model(folder: Folder, result: TheoremResult) -> Iterator[str]:
    solver, model = folder.run.versions["solver"], Counter(result.model)
    if model["agrees"]:
        largest = f", at sizes up to {max(map(int, result.sizes))}" if result.sizes else ""
        yield f"{solver} agrees with Z3 on {counted(model['agrees'], 'instance')}{largest}."
    if model["undecided"]:
        yield f"{solver} gave no answer on {counted(model['undecided'], 'instance')}; Z3 decided alone."
    if model["differs"]:
        count = counted(model["differs"], "instance")
        yield f"{solver} differs from Z3 on {count}. That is the solver's fault, not the theorem's:"
    yield from (f"  {fault.reason} ({folder.path / str(fault.saved)})" for fault in result.solver_faults)


def counterexample(folder: Folder, result: TheoremResult, found: Refutation) -> Iterator[str]:
    yield from described(found)
    readers = " and ".join(filter(None, [", ".join(found.confirmed_by[:-1]), *found.confirmed_by[-1:]]))
    yield f"  {f'Confirmed in exact arithmetic by {readers}. ' * bool(readers)}To repeat it:"
    yield f"    {folder.run.command_for_data(folder.path, result.file, str(found.saved))}"


def _need(need: Need) -> Iterator[str]:
    assumption = f"  The assumption {need.text} (line {need.line})"
    if found := need.counterexample:
        yield f"{assumption} is needed. Without it line {found.line} fails{sizes_of(found)}: {found.reason}."
        yield from values(found.data | found.shown | found.point, "    ")
    else:
        verdict = {HOLDS: "is not needed at these sizes", REFUTED: "is needed"}.get(
            need.verdict, "may be needed"
        )
        yield f"{assumption} {verdict}. Without it: {need.reach.statement}."


def headline(results: Sequence[TheoremResult], *, is_proof: bool, candidate: str | None = None) -> str:
    if candidate and len(results) == 1 and not results[0].expect_refuted:
        (result,) = results
        passes = f"passes {result.file} on {counted(result.instances, 'instance')}"
        verdicts = {HOLDS: passes, REFUTED: f"is refuted by {result.file}"}
        return f"{candidate} {verdicts.get(result.verdict, f'neither passes {result.file} nor is refuted')}."
    words = {
        HOLDS: "proved at the sizes above" if is_proof else "holds",
        REFUTED: "refuted",
        UNDECIDED: "undecided",
    }
    if len(results) == 1:
        (result,) = results
        expected = {HOLDS: ", as expected", "fails": ", though it should be refuted"}.get(result.outcome, "")
        verb = "" if words[result.verdict] == "holds" else "is "
        return f"{result.file} {verb}{words[result.verdict]}{expected * result.expect_refuted}."
    groups: dict[str, list[str]] = {}
    for result in results:
        label = words[result.verdict].replace("holds", "holding")
        if result.expect_refuted and result.verdict != UNDECIDED:
            label += " as expected" if result.verdict == REFUTED else " against expectation"
        groups.setdefault(label, []).append(result.file if result.outcome != HOLDS else "")
    parts = (f"{len(files)} {label}" + f" ({listed(files)})" * any(files) for label, files in groups.items())
    return f"{counted(len(results), 'theorem')}: {', '.join(parts)}."
