"""All the optimal schedules of a problem at once."""

from dataclasses import dataclass
from fractions import Fraction
from random import Random
from typing import Any

from algebraic.matrix import Matrix
from algebraic.solving import solve
from algebraic.vector import Vector
from projectdata.errors import ProblemError
from projectdata.numbers import INF, Number
from projectdata.problems import lacking_duration
from projectdata.project import Project
from projectdata.rationals import Rationals

PROBLEMS_WITH_SETS = ("flow-time", "makespan", "start-spread")


@dataclass(frozen=True)
class OptimalSet:
    """The schedules G u with `lower` ≤ u ≤ `upper` and u finite, where G is the `generator`."""

    value: Number
    generator: Matrix
    lower: Vector
    upper: Vector

    @property
    def earliest(self) -> Vector:
        return self.generator @ self.lower

    @property
    def latest(self) -> Vector:
        return self.upper

    def least_differences(self) -> Matrix:
        """Entry [i][j] is the least x_i − x_j in the set: G ⊕ earliest latest⁻."""
        return self.generator + Matrix(self.earliest.image[:, None] - self.upper.image)

    def __contains__(self, schedule: Any) -> bool:
        x = Vector._coerced(schedule, self.generator.semifield)
        return self.generator @ x == x and self.lower <= x <= self.upper and bool(x.image.finite.all())

    def sample(self, count: int = 1, seed: int | None = None) -> list[Vector]:
        """Schedules drawn from the set, at random but not uniformly. An open bound is cut off nearby."""
        random = Random(seed)
        earliest, latest = self.earliest.image, self.upper.image
        reach = 1 + 2 * Fraction(self.generator.image.magnitude, self.generator.image.denominator)
        dates = [date for date in (*earliest, *latest) if abs(date) < INF] or [0]
        low = earliest.where(earliest.finite, min(dates) - reach)
        high = latest.where(latest.finite, max(dates) + reach)

        def draw() -> Vector:
            return Vector(
                [a + (b - a) * Fraction(random.randint(0, 100), 100) for a, b in zip(low, high, strict=True)]
            )

        return [self.generator @ draw() for _ in range(count)]


def optimal_set(project: Project, problem: str) -> OptimalSet:
    """The optimal set of `flow-time` (with durations), `makespan` or `start-spread`. G is dense, n×n.

    >>> schedules = optimal_set(Project(start_finish=[[2, 1], [1, 1]], due=[5, 5]), "flow-time")
    >>> schedules.generator, schedules.upper, [3, 2] in schedules, [3, 1] in schedules
    (Matrix([[0, -1], [-1, 0]]), Vector([3, 4]), True, False)
    """
    if problem not in PROBLEMS_WITH_SETS:
        raise ProblemError(f"only {', '.join(PROBLEMS_WITH_SETS)} have an optimal set, not {problem!r}")
    answer = solve(project, problem)
    if answer.value is None:
        raise ProblemError(f"{problem} has no optimal schedule: the project is {answer.status}")
    if answer.latest is None:
        raise ProblemError(
            f"flow-time has an optimal set only with durations, but {lacking_duration(project)}"
        )

    c, b, d = (Matrix(links) for links in (project.start_finish, project.start_start, project.finish_start))
    r = b + d @ c
    ones = Matrix(Rationals.full((project.n, project.m if problem == "makespan" else project.n), 0))
    measured = c if problem == "flow-time" else ones @ c if problem == "makespan" else ones
    generator = (measured.shifted(-answer.value) + r).star()
    s = Vector(project.latest_start.minimum(c.residual(Vector(project.due)).image))
    return OptimalSet(answer.value, generator, Vector(project.release), generator.residual(s))
