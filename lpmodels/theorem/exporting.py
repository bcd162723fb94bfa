"""A theorem's problem as one LP or MILP for any other solver.

A big-M only ever takes points away, so the MILP is right as soon as it keeps one optimum. No formula gives
such an M of a useful size for general rows. So M is guessed from the data, and then held against an optimum
from the search, which needs none.
"""

import math
import re
import time
from fractions import Fraction
from heapq import nlargest
from textwrap import wrap

from lpmodels.exporting import FORMATS, ModelFile, hazards, in_own_units
from lpmodels.model import LinearModel, Variable
from lpmodels.modelfiles import lp_text, mps_text
from lpmodels.program import Program
from lpmodels.session import Session
from lpmodels.solvers import solver_named
from lpmodels.solvers.base import UndecidedError
from lpmodels.theorem.entries import ALWAYS, ONE, Guard
from lpmodels.theorem.guarded import Clause, GuardedModel
from lpmodels.theorem.questions import Best, Questions
from projectdata.errors import LimitError, unknown
from projectdata.numbers import INF
from theorems.tree import Values
from theorems.unrolling import Problem

# For compiling, and as much again for the search that confirms the big-M.
TIME_LIMIT = 20.0
# Readers of the LP format take other names for numbers, or refuse them.
_PLAIN_NAME = re.compile(r"(?!e|inf|nan)[a-z][a-z0-9]{0,40}", re.IGNORECASE | re.ASCII)
_WIDEST_WEIGHT, _REFUSED_WEIGHT = 10**5, 10**15


def model_file(
    problem: Problem, values: Values, to: str = "lp", *, time_limit: float = TIME_LIMIT
) -> ModelFile:
    """The model in the LP or MPS format and in the data's own units, with its warnings."""
    if to not in FORMATS:
        raise unknown("model format", to, FORMATS)
    session = Session(solver_named("cbc"), 2 * time_limit)
    try:
        writer = _Writer(problem, GuardedModel(problem, values, session.deadline - time_limit), session)
    except UndecidedError as error:
        raise LimitError(f"the model is too large to write: {error}") from None
    best, warnings = writer.solved(time_limit)
    milp = writer.milp(best)
    in_ticks, unit = Program.of(milp), writer.questions.relaxation.unit
    warnings += _hazards(in_ticks, unit)
    is_maximum = problem.maximise and writer.model.objective is not None
    if is_maximum and to == "mps":
        warnings.append("solvers disagree on how an MPS file asks for a maximum, so the optimum is negated")
    comments = [*writer.legend(has_binaries=bool(in_ticks.binaries)), *(f"Warning: {w}" for w in warnings)]
    lines = [line for comment in comments for line in wrap(comment, 100)]
    program = in_own_units(in_ticks, unit)
    if to == "lp":
        return ModelFile(lp_text(program, milp.row_names, lines, maximise=is_maximum), warnings)
    return ModelFile(mps_text(program, milp.row_names, lines), warnings)


def _hazards(program: Program, unit: int) -> list[str]:
    warnings = hazards(program, Fraction(1, unit))
    weights = [(k in program.binaries, abs(weight)) for row in program.rows for k, weight in row]
    if any(weight > _WIDEST_WEIGHT for is_binary, weight in weights if not is_binary):
        warnings.append("an exponent is so large or so fine that a solver's tolerance may spoil the value")
    if any(weight >= _REFUSED_WEIGHT * (unit if is_binary else 1) for is_binary, weight in weights):
        warnings.append(
            f"HiGHS refuses a coefficient of {_REFUSED_WEIGHT:.0e} or more, and this model has one"
        )
    return warnings


class _Writer:
    def __init__(self, problem: Problem, model: GuardedModel, session: Session) -> None:
        self.problem, self.model, self.session = problem, model, session
        self.sign = -1 if problem.maximise and model.objective else 1
        self.questions = Questions(model, session)
        # Without an objective the value is 0, which also leaves no matrix empty: that would abort CBC.
        switch, self.goal = self.questions.aim(model.objective or ONE, self.sign)
        self.forced, _ = self.questions.search.forced(switch)
        self.height, self.clauses = len(model.rows), list(model.clauses)
        self.stems = {
            name: name if _PLAIN_NAME.fullmatch(name) else f"unknown_{k}"
            for k, name in enumerate(model.unknowns, 1)
        }
        self._milp = LinearModel()
        self._variables: dict[int, Variable] = {}
        self._name_unknowns()

    def solved(self, time_limit: float) -> tuple[Best | None, list[str]]:
        """An optimum that the big-M must keep, and what a solver's answer will not show."""
        questions, objective = self.questions, self.model.objective
        has_big_m = any(not row.guard <= self.forced for row in self.model.rows)
        self.session.deadline = self.model.entries.deadline = min(
            self.session.deadline, time.monotonic() + time_limit
        )
        try:
            best = questions.optimum(objective, self.sign, ALWAYS)
        except UndecidedError as error:
            doubt = (
                f"the big-M is not confirmed ({error}), so it may cut off every optimum: a solver's point is "
                "feasible, but a better one may exist, even if it finds none"
            )
            return None, [doubt] if has_big_m else []
        if best and not best.is_attained:
            return best, ["the problem is unbounded, but a solver may report an optimum of this model"]
        if best and self.problem.objective and best.value == -INF:
            return best, ["the value is -inf, which no model in real numbers can show; ignore its optimum"]
        return best, []

    def milp(self, best: Best | None) -> LinearModel:
        milp, rows = self._milp, self.questions.relaxation.rows[: self.height]
        guards = [form.guard - self.forced for form in self.model.rows[: self.height]]
        switched = [r for r, guard in enumerate(guards) if guard]
        width = len({column for r in switched for column, _ in rows[r].weights})
        guess = 2 * sum(nlargest(width, (abs(rows[r].bound) // rows[r].factor + 1 for r in switched)))
        slacks = [self.questions.relaxation.slack(r, best.found.vertex) for r in switched] if best else []
        big_m = max(guess, math.ceil(-2 * min(slacks, default=0)))
        for r, (row, guard) in enumerate(zip(rows, guards, strict=True), 1):
            m = big_m * row.factor
            terms = [(self._column(k), -w if k == self.goal and self.sign < 0 else w) for k, w in row.weights]
            milp.at_least(f"row{r}", terms + self._flags(guard, -m), row.bound - m * len(guard))
        for c, clause in enumerate(
            (each for each in self.clauses if self.forced.isdisjoint(each.options)), 1
        ):
            self._state(f"choice{c}", clause)
        for flag, implied in self.model.implied.items():
            if flag in self._variables:
                for other in sorted(implied - self.forced - {flag}):
                    self._state(f"needs{flag}_{other}", Clause(frozenset([flag]), (other,)))
        return milp.minimising([(self._column(self.goal), self.sign)])

    def legend(self, *, has_binaries: bool) -> list[str]:
        renamed = [f"{stem} is {name!a}" for name, stem in self.stems.items() if stem != name]
        lines = [
            "The optimum is the problem's value."
            if self.problem.objective
            else "Any feasible point will do.",
            "; ".join(["x_i and X_i_j: the unknowns' entries, from 1", *renamed, "m: maxima"]),
        ]
        if has_binaries:
            lines += [
                "z: choices, such as the term at which a maximum is attained. Where x_i_finite is 0, x_i is "
                "-inf, whatever its column says. The big-M may cut off solutions that lie far out."
            ]
        return lines

    def _state(self, name: str, clause: Clause) -> None:
        given = clause.given - self.forced
        terms = self._flags(given, -1) + [(self._flag(option), 1) for option in clause.options]
        # Some readers drop a row without terms.
        self._milp.at_least(name, terms or [(self._flag(0), -1)], 1 - len(given))

    def _name_unknowns(self) -> None:
        self._variables[self.goal] = self._milp.variable("optimum")
        for name, grid in self.model.unknowns.items():
            for i, row in enumerate(grid, 1):
                for j, form in enumerate(filter(None, row), 1):
                    label = f"{self.stems[name]}_{i}" + (f"_{j}" if len(row) > 1 else "")
                    self._variables[form.weights[0][0]] = self._milp.variable(label)
                    for flag in form.guard - self.forced:
                        self._variables[flag] = self._milp.variable(f"{label}_finite", binary=True)

    def _column(self, column: int) -> Variable:
        if column not in self._variables:
            self._variables[column] = self._milp.variable(f"m{column}")
        return self._variables[column]

    def _flag(self, flag: int) -> Variable:
        if flag not in self._variables:
            self._variables[flag] = self._milp.variable(f"z{flag}", binary=True)
        return self._variables[flag]

    def _flags(self, guard: Guard, weight: int) -> list[tuple[Variable, int]]:
        return [(self._flag(flag), weight) for flag in sorted(guard)]
