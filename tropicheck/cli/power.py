"""`tropicheck power`."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer import Argument, Option

from tropicheck.cli.groups import switch
from tropicheck.cli.solver_options import SolverName, SolverOptions
from tropicheck.cli.terminal import Exit, complain, console

if TYPE_CHECKING:
    from compare.power.mutants import Mutant
    from compare.results.studies import Fault
    from theorems import Theorem

_SAMPLE = 120
_MUTANTS = "Mutants of theorems"
_FILES = "Mutate these theorem files, folders or library names, and seed no faults."
_COUNT = f"Try so many, chosen by the seed; {_SAMPLE} if not given."


def _option(text: str, **more: Any) -> Any:
    return Option(help=text, rich_help_panel=_MUTANTS, **more)


@dataclass(frozen=True)
class MutantOptions:
    mutants: Annotated[int | None, _option(_COUNT, metavar="N", min=0)] = None
    all_mutants: Annotated[bool, switch("--all-mutants", "Try every one.", _MUTANTS)] = False
    proof_time: Annotated[float, _option("The prover's time for each.", metavar="SECONDS")] = 4.0
    out: Annotated[Path | None, _option("Save those that are not refuted here.", metavar="DIR")] = None

    @property
    def count(self) -> int | None:
        return None if self.all_mutants else _SAMPLE if self.mutants is None else self.mutants

    def require_consistent(self, paths: Sequence[Path]) -> None:
        from projectdata import InputError

        if self.all_mutants and self.mutants is not None:
            raise InputError("give --mutants or --all-mutants, not both")
        if paths and self.mutants == 0:
            raise InputError("--mutants 0 leaves nothing to do for these theorems")
        if not self.proof_time > 0:
            raise InputError("--proof-time must be a number above 0")
        if self.out and self.out.exists() and not (self.out.is_dir() and not any(self.out.iterdir())):
            raise InputError(f"--out {self.out}: is in use; give a new or empty folder")


def power(
    *,
    paths: Annotated[list[Path] | None, Argument(metavar="THEOREM", help=_FILES)] = None,
    seed: Annotated[int, Option(metavar="S", help="The seed of the random instances.")] = 0,
    solver: Annotated[SolverName, Option(help="The solver of the LP and MILP models.")] = SolverName.CBC,
    jobs: Annotated[int | None, Option(metavar="J", min=1, help="Workers; one for each core.")] = None,
    as_json: Annotated[bool, switch("--json", "Print one JSON object in place of the table.")] = False,
    mutating: MutantOptions,
    lp: SolverOptions,
) -> None:
    """Seed known mistakes into each side, and small slips into theorems, and see whether they are caught.

    Exit codes: 0 all is well, 1 a seeded fault survives or sampling and the prover contradict each other.
    """
    from contextlib import closing

    from compare.campaigns.studying import seeded_faults
    from compare.campaigns.workers import workers_for
    from compare.power.mutants import CONTRADICTION, shuffled, try_mutants
    from compare.results.runs import FORMAT, Plan, cores
    from tropicheck.cli.progress import interruptible, progress_bars

    mutating.require_consistent(paths or [])
    every = shuffled(_theorems(paths or [], seed, mutating.proof_time), seed) if mutating.count != 0 else []
    if mutating.out:
        mutating.out.mkdir(parents=True, exist_ok=True)
    plan = Plan("default", solver.value, lp.time_limit, seed=seed, cbc=lp.cbc)
    with interruptible(), closing(workers_for(jobs or cores())) as workers, progress_bars() as progress:
        faults = () if paths else seeded_faults(plan, workers, progress)
        mutants = list(try_mutants(every, mutating.count, seed, mutating.proof_time, workers, progress))
    if mutating.out:
        _save(mutants, mutating.out)
    survived = sum(fault.needed is None for fault in faults)
    if as_json:
        counts = {"format": FORMAT, "seed": seed, "caught": len(faults) - survived, "survived": survived}
        print(json.dumps({**counts, "faults": list(map(asdict, faults)), "mutants": _as_json(mutants)}))
    else:
        _print_faults(faults)
        if mutating.count != 0:
            _print_mutants(mutants, below_faults=bool(faults))
    is_contradicted = any(mutant.outcome == CONTRADICTION for mutant in mutants)
    raise typer.Exit(Exit.FAILED if survived or is_contradicted else Exit.GOOD)


def _theorems(paths: list[Path], seed: int, seconds: float) -> "list[Theorem]":
    from compare.power.mutants import can_mutate, refutation
    from projectdata import InputError
    from theorems import Theorem
    from theorems.theorem import library
    from tropicheck.cli.folders import read_theorems

    if not paths:
        every = (Theorem(path.read_text("utf-8"), name) for name, path in library().items())
        return list(filter(can_mutate, every))
    theorems = []
    for path in paths:
        if not (found := read_theorems([path])[0]):
            raise InputError(f"{path}: is no theorem file, folder of them or name in the library")
        theorems += found
    fit = list(filter(can_mutate, theorems))
    for theorem in theorems:
        if theorem not in fit:
            cause = f"{theorem.name}: is not mutated, as it has an output, `expect refuted` or no claim"
            if not fit:
                raise InputError(cause)
            complain(cause)
        elif reason := refutation(theorem, seed, seconds):
            raise InputError(
                f"{theorem.name}: is refuted as it stands ({reason}), so its mutants show nothing"
            )
    return fit


def _save(mutants: "Sequence[Mutant]", folder: Path) -> None:
    from compare.power.mutants import REFUTED

    for k, mutant in enumerate(mutants, 1):
        if mutant.outcome != REFUTED:
            name = f"{Path(mutant.file).stem}-line-{mutant.line}-{mutant.outcome}-{k}.trop"
            (folder / name).write_text(mutant.text, "utf-8")


def _as_json(mutants: "Sequence[Mutant]") -> dict[str, Any]:
    from compare.power.mutants import OUTCOMES

    counts = Counter(mutant.outcome for mutant in mutants)
    return {
        "tried": len(mutants),
        **{outcome: counts[outcome] for outcome in OUTCOMES},
        "cross_checked": sum(mutant.cross_checked for mutant in mutants),
        "results": list(map(asdict, mutants)),
    }


def _print_faults(faults: "Sequence[Fault]") -> None:
    from compare.power import MOST_INSTANCES
    from tropicheck.cli.summary import table

    if faults:
        rows = [(f.name, f.side, f.needed or "survives", f.problem, f.family) for f in faults]
        console().print(table(("fault", "side", "instances", "problem", "family"), rows, [2]))
        needed = [fault.needed for fault in faults if fault.needed]
        within = MOST_INSTANCES if len(needed) < len(faults) else max(needed)
        print(f"\n{len(needed)} of {len(faults)} faults are caught within {within:,} instances.")


def _print_mutants(mutants: "Sequence[Mutant]", *, below_faults: bool) -> None:
    from compare.power.mutants import CONTRADICTION, EQUIVALENT, OUTCOMES, REFUTED, SURVIVED
    from compare.text import counted, printable
    from tropicheck.cli.summary import table

    counts = Counter((mutant.kind, mutant.outcome) for mutant in mutants)
    kinds = sorted({mutant.kind for mutant in mutants})
    rows: list[list[str | int]] = [[kind, *(counts[kind, outcome] for outcome in OUTCOMES)] for kind in kinds]
    print(end="\n" * below_faults)
    console().print(table(("mutation", *OUTCOMES), rows, range(1, len(OUTCOMES) + 1)))
    for outcome, heading in (
        (EQUIVALENT, "Still true, as far as the proof reached:"),
        (SURVIVED, "Neither refuted nor proved:"),
        (CONTRADICTION, "CONTRADICTIONS, each of which is a fault in tropicheck:"),
    ):
        listed = sorted((each for each in mutants if each.outcome == outcome), key=lambda m: (m.file, m.line))
        print(end=f"\n{heading}\n" * bool(listed))
        for mutant in listed:
            why = f"to size {mutant.proved_up_to}" if outcome == EQUIVALENT else mutant.reason
            print(printable(f"  {mutant.file}, line {mutant.line}: {mutant.changed}  ({mutant.kind}; {why})"))
    total = Counter(mutant.outcome for mutant in mutants)
    print(
        f"\nOf {counted(len(mutants), 'mutant')}: {total[REFUTED]:,} refuted, {total[EQUIVALENT]:,} proved"
        f" equivalent, {total[SURVIVED]:,} left open, {counted(total[CONTRADICTION], 'contradiction')}."
        f"\nThe prover too refutes {sum(mutant.cross_checked for mutant in mutants):,} at the very sizes at"
        " which sampling did."
    )
