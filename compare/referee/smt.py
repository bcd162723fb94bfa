"""Formulas as SMT-LIB, and Z3's answer to them. This file alone calls Z3."""

import math
import re
import signal
import threading
import time
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any

import z3

from compare.referee.logic import FALSE, TRUE, Form, Formula, GaveUpError, Logic, Rational
from projectdata.numbers import ratio

# Z3's older simplex is about twice as fast on these formulas.
_OPTIONS = {"arith.solver": 2}
_thread = threading.local()


def version() -> str:
    return str(z3.get_version_string())


def _symbol(name: str) -> str:
    return f"|{re.sub(r'[^ -~]', lambda found: f'%{ord(found[0]):x}%', name)}|"


def _number(number: Rational) -> str:
    if number < 0:
        return f"(- {_number(-number)})"
    return (
        f"{number.numerator}.0"
        if number.denominator == 1
        else f"(/ {number.numerator}.0 {number.denominator}.0)"
    )


class Script:
    """Writes formulas as commands, each part once.

    Of a maximum's definition, only the half is asserted that its place in the formula calls for.
    """

    def __init__(self, logic: Logic) -> None:
        self.logic = logic
        self.commands: list[str] = []
        self.flags: list[str] = []
        self.reals: dict[int, str] = {}
        self._texts = {TRUE: "true"}
        self._entered: set[Formula] = set()
        self._halves: set[tuple[int, bool]] = set()

    def add(self, formula: Formula) -> str:
        """The new commands that assert the formula."""
        first, asserted, pending = len(self.commands), [formula], [formula]
        nodes, new = self.logic.nodes, set()
        while pending:
            if (part := pending.pop()) in self._entered:
                continue
            self._entered.add(part)
            new.add(abs(part))
            kind, content, *_ = nodes[abs(part)]
            if kind == "all":
                pending += content if part > 0 else [-each for each in content]
            elif kind == "at_least_0":
                halves = list(self._new_halves(content, part > 0))
                asserted += halves
                pending += halves
        # A node is made after its parts, so this order defines each name before its use.
        for node in sorted(new - self._texts.keys()):
            self._texts[node] = self._written(node)
        self.commands += [f"(assert {self.text(each)})" for each in asserted]
        return "\n".join(self.commands[first:])

    def text(self, formula: Formula) -> str:
        return self._texts[formula] if formula > 0 else f"(not {self._texts[-formula]})"

    def _new_halves(self, form: Form, holds: bool) -> Iterator[Formula]:
        for variable, weight in form:
            if (
                variable in self.logic.maxima
                and (half := (variable, (weight > 0) == holds)) not in self._halves
            ):
                self._halves.add(half)
                yield self.logic.bound(variable, above=half[1])

    def _written(self, node: int) -> str:
        kind, content, *rest = self.logic.nodes[node]
        if kind == "flag":
            self.flags.append(content)
            self.commands.append(f"(declare-const {_symbol(content)} Bool)")
            return _symbol(content)
        if kind == "at_least_0":
            terms = [self._real(v) if w == 1 else f"(* {_number(w)} {self._real(v)})" for v, w in content]
            total = f"(+ {' '.join(terms)})" if len(terms) > 1 else terms[0]
            return f"(>= {total} {_number(-rest[0])})"
        text = f"(and {' '.join(map(self.text, content))})"
        if len(text) < 400:
            return text
        self.commands.append(f"(define-fun part{node} () Bool {text})")
        return f"part{node}"

    def _real(self, variable: int) -> str:
        if variable not in self.reals:
            self.reals[variable] = _symbol(self.logic.reals[variable])
            self.commands.append(f"(declare-const {self.reals[variable]} Real)")
        return self.reals[variable]

    def file(self, comments: Iterable[str], status: str) -> str:
        notes = [f"; {comment.encode('ascii', 'backslashreplace').decode()}" for comment in comments]
        return "\n".join(
            [*notes, "(set-logic QF_LRA)", f"(set-info :status {status})", *self.commands, "(check-sat)\n"]
        )


class Query:
    """Whether some values satisfy all the formulas that have been added.

    With an `effort`, Z3 starts afresh and counts its own steps, so the answer is the same on every run.
    """

    def __init__(self, logic: Logic, *, effort: int = 0, **options: Any) -> None:
        self.logic, self.script = logic, Script(logic)
        self._effort, self._options = effort, options
        self._solver: Any = None
        self._unsent: list[str] = []
        self._is_false = False
        self._supposed: set[str] = set()
        self.core: list[Formula] = []

    def add(self, formula: Formula) -> None:
        self._is_false |= formula == FALSE
        self._unsent.append(self.script.add(formula))

    def solution(self, supposing: Sequence[Formula] = ()) -> dict[str, Any] | None:
        """The free reals and the flags by name, or None if there are no such values.

        The formulas in `supposing` hold for this call alone; after None, `core` has some that are to blame.
        """
        names = {f"supposing {formula}": formula for formula in supposing if formula != TRUE}
        for name in [name for name in names if name not in self._supposed]:
            self._supposed.add(name)
            self.add(self.logic.any([-self.logic.flag(name), names[name]]))
        self.core = []
        if self._is_false:
            return None
        if not self.script.flags and not self.script.reals:
            return {}
        solver = self._prepared()
        outcome = solver.check(*(z3.Bool(name, solver.ctx) for name in names))
        if outcome == z3.unknown:
            if "keyboard" in solver.reason_unknown():
                raise KeyboardInterrupt
            raise GaveUpError("the time limit was reached")
        if outcome == z3.unsat:
            self.core = [names[flag.decl().name()] for flag in solver.unsat_core()] if names else []
            return None
        return self._values(solver.model())

    def _prepared(self) -> Any:
        if self._solver is None:
            if not hasattr(_thread, "context"):
                _thread.context = z3.Context()
            self._solver = z3.SimpleSolver(z3.Context() if self._effort else _thread.context)
            # Z3 would catch Ctrl-C even in a worker that is to ignore it.
            listens = threading.current_thread() is threading.main_thread() and callable(
                signal.getsignal(signal.SIGINT)
            )
            self._solver.set(ctrl_c=listens, rlimit=self._effort, **(_OPTIONS | self._options))
        self._solver.from_string("\n".join(self._unsent))
        self._unsent.clear()
        self.logic.spend(0)
        if math.isfinite(self.logic.deadline):
            self._solver.set(timeout=max(1, min(int(1000 * (self.logic.deadline - time.monotonic())), 2**31)))
        return self._solver

    def _values(self, model: Any) -> dict[str, Any]:
        def value(name: str, make: Any) -> Any:
            return model.eval(make(_symbol(name)[1:-1], model.ctx), model_completion=True)

        values: dict[str, Any] = {
            name: z3.is_true(value(name, z3.Bool)) for name in self.script.flags if name not in self._supposed
        }
        for variable in self.script.reals.keys() - self.logic.maxima.keys():
            name = self.logic.reals[variable]
            values[name] = ratio(*Fraction(value(name, z3.Real).as_string()).as_integer_ratio())
        return values
