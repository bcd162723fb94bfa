"""Turn data with a long path towards a fault, which shows only where everything else favours that path."""

from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache

from compare.referee.deciding import Referee, open_data
from compare.referee.logic import TRUE, GaveUpError
from compare.referee.obligations import obligations_of
from theorems.terms import Term, below
from theorems.tree import Values
from theorems.unrolling import Sized

_EFFORT = 150_000
# A set of solutions takes Z3 long, and a slip in it shows on any long path.
_AIMED_AT = ("fact", "solvable", "value")


def with_vectors_chosen(sized: Sized, values: Values) -> Values:
    """The same matrices, with vectors and scalars that break a claim, if Z3 soon finds any."""
    opened = [variable for variable in open_data(sized) if min(variable.shape) == 1]
    fixed = {name: rows for name, rows in values.items() if all(name != each.name for each in opened)}
    if opened and fixed and not sized.tree.outputs:
        referee = Referee(fixed, opened, effort=_EFFORT)
        for obligation in obligations_of(sized).joint:
            if not obligation.claim or obligation.claim.stated.kind not in _AIMED_AT:
                continue
            with suppress(GaveUpError):
                if found := referee.search(obligation).values(most_rounds=3):
                    return {name: found[name] for name in values}
    return values


def last_powers(sized: Sized) -> list[Term]:
    """The highest power that the claims take of each matrix."""
    stated = below(formula for claim in sized.claims for formula in claim.formulas)
    powers = [term for term in stated if term.op == "matrix_power"]
    return list({power.args[0]: power for power in sorted(powers, key=lambda power: power.value)}.values())


def most_telling(sized: Sized, drawn: Iterable[Values]) -> Values:
    """The data on which the most formulas would change if each highest power were joined by the next.

    A sum that stops too soon is wrong on just such data, and this test costs far less than a verdict.
    """
    best: Values = {}
    most, changes = -1, _changes(sized)
    for values in drawn:
        at = Referee(values).translation
        if (count := sum(at.holds(change) == TRUE for change in changes)) > most:
            best, most = values, count
        if most == len(changes):
            break
    return best


@lru_cache(maxsize=128)
def _changes(sized: Sized) -> list[Term]:
    """For each formula that has such a power, the condition that it changes on data that test its claim."""
    terms, changes = sized.terms, []
    longer = {
        power: terms.entrywise("max", [power, terms.product(power, power.args[0])], power.shape)
        for power in last_powers(sized)
        if power.value < power.shape[0]
    }
    for claim in sized.claims:
        for formula in _of_data_alone(sized, claim.formulas):
            if (other := terms.replaced(formula, longer)) is not formula:
                is_condition = formula.shape == (0, 0)
                same = terms.condition("iff" if is_condition else "eq", formula, other)
                changes.append(terms.all(obligations_of(sized).live(claim), terms.negated(same)))
    return changes


def _of_data_alone(sized: Sized, formulas: list[Term]) -> list[Term]:
    """The largest parts of these formulas that have no unknown and no parameter."""
    given = {variable.name for variable in sized.tree.given}
    mixed = below(formulas, lambda term: term.variables <= given)
    parts = dict.fromkeys([*formulas, *(arg for term in mixed for arg in term.args)])
    return [part for part in parts if part.variables <= given]
