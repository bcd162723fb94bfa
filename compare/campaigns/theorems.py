"""Check or prove a run's theorems, one after another, with the progress stored as it is made."""

import json
import time
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

from compare.campaigns.workers import Progress, Workers
from compare.results.folder import Folder
from compare.results.records import file_name, saved_name
from compare.results.runs import Plan
from compare.results.theorems import Refutation, SolverFault, TheoremResult
from compare.theorem.checking import Examiner, Sampling
from compare.theorem.families import FAMILIES
from compare.theorem.judging import Solver
from theorems import Theorem
from theorems.data import Data

_STORE_SECONDS = 1


def check_theorems(folder: Folder, workers: Workers, progress: Progress) -> None:
    """Go on from the results in the folder, which hold each theorem's text."""
    plan, results, stored = folder.run.plan, list(folder.theorems), time.monotonic()
    for k, earlier in enumerate(results):
        if earlier.finished or earlier.in_ledger:
            continue

        def store(result: TheoremResult, k: int = k) -> None:
            nonlocal stored
            results[k] = result
            if result.finished or time.monotonic() - stored > _STORE_SECONDS:
                folder.store_theorems(results)
                stored = time.monotonic()

        theorem = Theorem(earlier.text, earlier.file)
        data = None if earlier.given is None else Data.of(theorem.tree, earlier.given)
        progress("Theorems", k, len(results))
        examiner = Examiner(theorem, _solver(plan), workers, progress, store)
        store(with_files(folder, examiner.check(sampling_of(plan, data), earlier)))


def sampling_of(plan: Plan, data: Data | None = None) -> Sampling:
    options = Sampling(plan.theorem_count, seed=plan.seed or 0, size=plan.size, max_size=plan.max_size)
    return replace(
        options,
        families=() if plan.count else tuple(name for name in plan.families if name in FAMILIES),
        data=data,
    )


def prove_theorems(
    folder: Folder,
    theorems: Sequence[Theorem],
    workers: Workers,
    progress: Progress,
    *,
    up_to: int,
    needed: bool,
    keep: bool,
) -> None:
    """With `keep`, each obligation is written under obligations/."""
    plan, results, began = folder.run.plan, list(folder.theorems), time.monotonic()
    stems = [file_name(PurePath(theorem.name).stem) for theorem in theorems]
    for k, theorem in enumerate(theorems):
        progress("Theorems", k, len(results))
        examiner = Examiner(theorem, _solver(plan), workers, progress)
        results[k] = with_files(folder, examiner.prove(up_to, plan.time_limit, needed=needed, keep=keep))
        stem = f"{stems[k]}-{k + 1}" if stems.count(stems[k]) > 1 else stems[k]
        folder.write_all(
            {f"obligations/{stem}/{name}": text.encode() for name, text in examiner.scripts.items()}
        )
        folder.store_theorems(results)
        folder.update(seconds=round(time.monotonic() - began, 1))
    folder.update(finished=True)


def _solver(plan: Plan) -> Solver:
    # For `prove`, the limit is that of the whole proof, and may be too short to confirm a counterexample.
    return Solver(plan.solver, Solver.time_limit if plan.kind == "proof" else plan.time_limit, plan.cbc)


def with_files(folder: Folder, result: TheoremResult) -> TheoremResult:
    """The result, with the data of each counterexample and solver fault saved as `--data` reads them."""

    def saved(found: Refutation | SolverFault, place: str) -> str:
        data = (json.dumps(found.data) + "\n").encode()
        return folder.save_as(saved_name(place, PurePath(result.file).stem, data), data)

    def stored(found: Refutation | None) -> Refutation | None:
        return found and replace(found, saved=saved(found, "counterexamples"))

    return replace(
        result,
        counterexample=stored(result.counterexample),
        more_counterexamples=tuple(filter(None, map(stored, result.more_counterexamples))),
        needs=tuple(replace(need, counterexample=stored(need.counterexample)) for need in result.needs),
        solver_faults=tuple(
            replace(fault, saved=saved(fault, "solver-faults")) for fault in result.solver_faults
        ),
    )
