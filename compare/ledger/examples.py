"""Every number, vector and matrix that the paper prints, worked out again by each side."""

from collections.abc import Callable, Iterator
from random import Random
from typing import Any, TypeAlias

from algebraic import Matrix, discrepancy, paper
from compare.ledger.trials import Numbers, Rows, Trial, shifted
from compare.results.runs import Plan
from compare.results.studies import Example, Step
from lpmodels.solvers.base import UndecidedError
from projectdata.answer import plain
from projectdata.numbers import INF

# The paper prints the semiring's zero as 0.
_ = -INF
_A1: Rows = [[8, 10, _, _], [_, 5, 4, 8], [6, 12, 11, 7], [_, _, _, 12]]
_A2: Rows = [[0, -2, _, _], [_, 0, 3, -1], [-1, _, 0, -4], [2, _, _, 0]]
_A3: Rows = [[2, 4, 4], [2, 3, 5], [3, 2, 3]]
_D1: Numbers = [14, 11, 16, 15]
_B2: Numbers = [1, 1, 2, 1]
_D3: Numbers = [13, 11, 15, 15]
_D4: Numbers = [9, 8, 9]

# A symbol, its printed value, the algebra's, and how the solver gets it.
_Steps: TypeAlias = Iterator[tuple[str, Any, Any, Callable[[], Any]]]


def _transposed(a: Rows) -> Rows:
    return [list(column) for column in zip(*a, strict=True)]


def _zeros(height: int, width: int) -> Rows:
    return [[-INF for _ in range(width)] for _ in range(height)]


def _as_printed(plus: Rows) -> Rows:
    """A⁺ is fixed only up to the scaling of its columns, and the paper ends each in 0."""
    return [[entry - last for entry, last in zip(row, plus[-1], strict=True)] for row in plus]


class _ByModels:
    """Matrix operations that are nothing but LPs."""

    def __init__(self, trial: Trial) -> None:
        self.trial = trial

    def schedule(self, problem: str, **fields: Any) -> Numbers:
        if (start := self.trial.model(problem, **fields).start) is None:
            raise UndecidedError("the solver finds no schedule")
        return start.tolist()

    def star_times(self, a: Rows, b: Rows) -> Rows:
        return _transposed([self.schedule("earliest", start_start=a, release=x) for x in _transposed(b)])

    def star(self, a: Rows) -> Rows:
        return self.star_times(a, [[0 if i == j else _ for j in range(len(a))] for i in range(len(a))])

    def cross(self, a: Rows) -> Rows:
        return self.star_times(a, a)

    def plus(self, a: Rows) -> Rows:
        cross = self.cross(a)
        columns = [tuple(x) for j, x in enumerate(_transposed(_as_printed(cross))) if cross[j][j] == 0]
        if not columns:
            raise UndecidedError("the solver finds no cycle of weight 0")
        return _transposed([list(x) for x in dict.fromkeys(columns)])

    def product(self, a: Rows, b: Rows) -> Rows:
        """The earliest starts of a second layer of activities, which A links to the first."""
        height, width = len(a), len(b)
        layers = [[*row, *_zeros(1, height)[0]] for row in _zeros(width, width) + a]
        return self.star_times(layers, b + _zeros(height, len(b[0])))[width:]


def _start_to_finish(models: _ByModels) -> _Steps:
    def delta() -> Any:
        miss = models.trial.model("due-dates", start_finish=_A1, due=_D1).value
        return miss and 2 * miss

    yield "Δ", 0, discrepancy(_A1, _D1), delta
    x = paper.start_to_finish(_A1, _D1)
    yield "x = (d⁻A)⁻", [6, 4, 5, 3], x, lambda: models.schedule("due-dates", start_finish=_A1, due=_D1)


def _start_to_start(models: _ByModels) -> _Steps:
    a = Matrix(_A2)
    star = [[0, -2, 1, -3], [2, 0, 3, -1], [-1, -3, 0, -4], [2, 0, 3, 0]]
    # Tr A is 0 just if the largest cycle mean is.
    yield "Tr A", 0, a.power_trace(), lambda: models.trial.mean(_A2)
    yield "A*", star, a.star(), lambda: models.star(_A2)
    yield "A^×", star, a.cross(), lambda: models.cross(_A2)
    yield (
        "A⁺",
        [[-2, -3], [0, -1], [-3, -4], [0, 0]],
        _as_printed(a.plus().tolist()),
        lambda: models.plus(_A2),
    )
    yield "A*b₂", [3, 5, 2, 5], a.star(_B2), lambda: models.schedule("earliest", start_start=_A2, release=_B2)


def _mixed_precedence(models: _ByModels) -> _Steps:
    def by_models() -> Rows:
        return models.product(_A1, models.plus(_A2))

    product = Matrix(_A1) @ Matrix(_as_printed(Matrix(_A2).plus().tolist()))
    yield "A₁A₂⁺", [[10, 9], [8, 8], [12, 11], [12, 12]], product, by_models
    v = product.residual(_D3)
    yield "(d⁻A₁A₂⁺)⁻", [3, 3], v, lambda: models.schedule("latest", start_finish=by_models(), due=_D3)
    x = paper.mixed_precedence(_A1, _A2, _D3)
    yield "x", [1, 3, 0, 3], x, lambda: models.schedule("latest", start_finish=_A1, start_start=_A2, due=_D3)


def _flow_time(models: _ByModels) -> _Steps:
    def by_models() -> Rows:
        return shifted(_A3, -models.trial.mean(_A3))

    mean = Matrix(_A3).eigenvalue()
    level, star = Matrix(_A3).shifted(-mean), [[0, 0, 1], [0, 0, 1], [-1, -1, 0]]
    yield "λ", 4, mean, lambda: models.trial.mean(_A3)
    yield "A_λ", [[-2, 0, 0], [-2, -1, 1], [-1, -2, -1]], level, by_models
    yield "A_λ*", star, level.star(), lambda: models.star(by_models())
    yield "A_λ^×", star, level.cross(), lambda: models.cross(by_models())
    yield "A_λ⁺", [[1], [1], [0]], _as_printed(level.plus().tolist()), lambda: models.plus(by_models())
    x = paper.minimum_flow_time(_A3, _D4)
    yield "x", [4, 4, 3], x, lambda: models.schedule("flow-time", start_finish=_A3, due=_D4)


EXAMPLES: dict[str, tuple[str, dict[str, Any], Callable[[_ByModels], _Steps]]] = {
    "Start-to-finish constraints": ("§4.1", {"A": _A1, "d": _D1}, _start_to_finish),
    "Start-to-start constraints": ("§4.2", {"A": _A2, "b₂": _B2}, _start_to_start),
    "Mixed precedence relations": ("§4.3", {"A₁": _A1, "A₂": _A2, "d": _D3}, _mixed_precedence),
    "Least maximum flow time": ("§4.4", {"A": _A3, "d": _D4}, _flow_time),
}


def work_out(plan: Plan, name: str) -> Example:
    source, given, steps = EXAMPLES[name]
    worked = []
    for symbol, printed, by_algebra, by_models in steps(_ByModels(Trial(Random(0), 0, plan))):
        try:
            by_solver = by_models()
        except UndecidedError:
            by_solver = None
        numbers = by_algebra.tolist() if hasattr(by_algebra, "tolist") else by_algebra
        worked.append(Step(symbol, printed, plain(numbers), plain(by_solver)))
    return Example(name, source, plain(given), tuple(worked))
