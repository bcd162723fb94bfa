"""The ledger: each claim of the paper, and each closed form beyond it, tried against an independent model."""

from collections import Counter
from random import Random

from compare.ledger import beyond, first_kind, second_kind, spectral
from compare.ledger.trials import RefutedError, Statement, Trial
from compare.results.runs import Plan
from compare.results.studies import Claim
from lpmodels.solvers.base import UndecidedError

TRIALS = 48

_IN_THE_PAPER = [*first_kind.STATEMENTS, *second_kind.STATEMENTS, *spectral.STATEMENTS]
STATEMENTS: dict[str, Statement] = {
    statement.name: statement
    for statement in (*sorted(_IN_THE_PAPER, key=lambda statement: statement.source), *beyond.STATEMENTS)
}


def try_claim(plan: Plan, name: str, trials: int = TRIALS) -> Claim:
    statement = STATEMENTS[name]
    cases: Counter[str] = Counter()
    failed, undecided, witness = 0, 0, ""
    for k in range(trials):
        trial = Trial(Random(f"{plan.seed}:{name}:{k}"), k, plan)
        try:
            cases[statement.test(trial)] += 1
        except RefutedError as error:
            witness = witness if failed else f"{error}, for {trial.described()}"
            failed += 1
        except UndecidedError as error:
            witness = witness or f"{error}, for {trial.described()}"
            undecided += 1
    counts = dict(sorted(cases.items()))
    return Claim(
        name, statement.source, statement.text, statement.model, trials, failed, undecided, counts, witness
    )
