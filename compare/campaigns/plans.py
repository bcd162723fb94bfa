"""Open a folder for a run: a new one, or one that was cut short."""

import hashlib
from collections.abc import Collection, Sequence
from dataclasses import fields, replace
from datetime import UTC, datetime
from importlib.metadata import version
from importlib.resources import as_file, files
from pathlib import Path

from compare.editions import EDITION, can_draw
from compare.results.folder import Folder
from compare.results.runs import Plan, Run, library_versions, machine
from compare.results.theorems import TheoremResult
from lpmodels.solvers import solver_named
from projectdata import InputError, Instance, read_instances
from projectdata.links import Links
from projectdata.project import FIELDS

_MOST_NOTES = 30
TOLERANCES = {
    "verdicts": "none: answers are compared as exact fractions",
    "certificates": "none: they are checked in integers",
    "solver": "its floats are rounded to the simplest fractions within 1e-11, else 1e-8, else 1e-6 of a tick,"
    " and kept only if they meet every row exactly and the multipliers prove them optimal",
}


def packaged(name: str) -> list[Instance]:
    """The instances of a file that comes with tropicheck."""
    with as_file(files("compare") / "cases" / f"{name}.jsonl") as path:
        return [replace(instance, family=name, source="") for instance in read_instances(path)]


def packaged_for(plan: Plan) -> list[Instance]:
    """A plain check begins with the paper's examples and the known traps."""
    return [*packaged("paper"), *packaged("traps")] if plan.kind == "default" else []


def digest(instances: Sequence[Instance], theorems: Sequence[TheoremResult] = ()) -> str:
    hashed = hashlib.sha256()
    for theorem in (each for each in theorems if not each.in_ledger):
        hashed.update(ascii((theorem.file, theorem.text, theorem.given)).encode())
    for instance in instances:
        project = instance.project
        hashed.update(
            ascii((instance.name, instance.problem, instance.expected, project.denominator)).encode()
        )
        for part in (getattr(project, field) for field in FIELDS):
            for array in (
                (part.rows, part.columns, part.lags.ticks) if isinstance(part, Links) else (part.ticks,)
            ):
                hashed.update(repr(array.tolist()).encode() if array.dtype == object else array.tobytes())
    return hashed.hexdigest()[:16]


def new_run(plan: Plan, given: Sequence[Instance], command: str, flags: Sequence[str]) -> Run:
    versions = {**library_versions(), "solver": solver_named(plan.solver, plan.cbc).version()}
    versions |= {"Z3": version("z3-solver")} if plan.theorems or plan.full else {}
    started = datetime.now(UTC).isoformat(timespec="seconds")
    total = len(given) + plan.count
    return Run(
        plan,
        total,
        command,
        tuple(flags),
        started,
        versions,
        machine(),
        TOLERANCES,
        _notes(given),
        edition=EDITION,
    )


def _notes(instances: Sequence[Instance]) -> tuple[str, ...]:
    """What the readers said, each note once."""
    names: dict[str, list[str]] = {}
    for instance in instances:
        for note in instance.notes:
            names.setdefault(note, []).append(instance.name)
    notes = [f"{of[0]}{f' and {len(of) - 1:,} more' * (len(of) > 1)}: {note}" for note, of in names.items()]
    rest = len(notes) - _MOST_NOTES
    return (
        *notes[:_MOST_NOTES],
        *[f"{rest:,} more notes; `tropicheck solve` shows each file's."] * (rest > 0),
    )


def start(
    folder: Folder,
    run: Run,
    names: Collection[str],
    inputs: Collection[Path],
    theorems: Sequence[TheoremResult] = (),
    *,
    overwrite: bool,
) -> None:
    """Replace the folder's last run, unless that is a campaign which --resume could still finish."""
    last = folder.run if folder.has_run and not overwrite and not folder.run.finished else None
    if last and (last.plan.kind == "random" or last.plan.theorem_count):
        asked = [result for result in folder.theorems if not result.in_ledger]
        done = sum(1 for _ in folder.records()) + sum(result.instances for result in asked)
        total = last.total + last.plan.theorems * (last.plan.theorem_count or 0)
        if done:
            raise InputError(
                f"{folder.path}: holds an unfinished campaign, at {done:,} of {total:,} instances;"
                " go on with --resume, drop it with --overwrite, or give --out another folder"
            )
    folder.begin(run, names, inputs)
    if theorems:
        folder.store_theorems(theorems)


def resume(folder: Folder, run: Run) -> None:
    """Go on with the folder's run, if `run` is the same one or only has more random instances."""
    stored = folder.run
    if stored.candidate or stored.plan.kind == "proof":
        what = "a candidate's run" if stored.candidate else "a proof"
        raise InputError(f"{folder.path}: cannot resume {what}. It was: {stored.command}")
    for field in fields(Plan):
        then, now = getattr(stored.plan, field.name), getattr(run.plan, field.name)
        if then != now and not (field.name.endswith("count") and None not in (then, now) and now > then):
            cause = "other input files" if field.name == "digest" else f"{field.name} {then}, not {now}"
            raise InputError(
                f"{folder.path}: cannot resume, as its run has {cause}. It was: {stored.command}"
            )
    if (then := stored.versions.get("tropicheck")) != run.versions["tropicheck"] and not stored.finished:
        raise InputError(
            f"{folder.path}: was begun by tropicheck {then}, whose instances may differ from these"
        )
    draws_more = run.plan.count and (run.total > stored.total or not stored.finished)
    if draws_more and not can_draw(stored.edition, stored.plan.assume):
        raise InputError(
            f"{folder.path}: cannot resume, as its random instances came from other generators than this"
            f" release has; start again with --overwrite, or in another folder. It was: {stored.command}"
        )
    if (run.plan.theorem_count or 0) > (stored.plan.theorem_count or 0):
        folder.store_theorems(
            result if result.in_ledger else replace(result, finished=False) for result in folder.theorems
        )
    if run.plan != stored.plan:
        folder.update(plan=run.plan, total=run.total, command=run.command, finished=False)
