"""Seeded random instances. Instance k depends on the generator's settings and on k alone."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from random import Random

from compare.editions import EDITION
from compare.generators.assumptions import ASSUMPTIONS, steered
from compare.generators.drawing import Draft
from compare.generators.families import CLASSICAL_FIELDS, FAMILIES
from projectdata import PROBLEMS, InputError, Instance, ProblemError, Project, limits
from projectdata.errors import unknown
from projectdata.problems import CATALOGUE, known_problem, require_fit
from projectdata.project import FIELDS

_SIZES = (2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 6, 6, 7, 8, 10, 12)
# A binary for each link makes these slow to solve when they are dense and large.
_MILP_SIZES = _SIZES[:-3]
_LARGEST_DENSE = 50
_ATTEMPTS = 300
# The fields without which a problem asks nothing.
_NEEDED = {
    "latest": (("due",), ("latest_start",), ("due", "start_start")),
    "earliest": (("release", "start_start"), ("release", "finish_start"), ("release",)),
    "due-dates": (("due",),),
    "cycle-time": (("start_start",),),
    "start-spread": (("start_start",), ("finish_start",), ("release", "latest_start")),
}
_NEEDED_BY_PLANS = {"latest": ("due",), "earliest": ("release",), "due-dates": ("due",)}


@dataclass(frozen=True)
class Generator:
    """`problems` take turns. `size` is the number of starts, and `fields` the fields that are given;
    by default both vary, with at most `max_size` starts or finishes.
    `families` and `assume` name entries of `FAMILIES` and `ASSUMPTIONS`. An earlier `edition` draws what
    it drew then, if `editions.can_draw` says so.

    >>> instance = Generator(seed=7, problems=("cycle-time",), families=("dense",), size=3).instance(0)
    >>> instance.name, instance.project.link_count
    ('random-7-0', 9)
    """

    seed: int = 0
    problems: tuple[str, ...] = PROBLEMS
    families: tuple[str, ...] = ()
    size: int | None = None
    fields: tuple[str, ...] = ()
    assume: tuple[str, ...] = ()
    max_size: int | None = None
    edition: int = EDITION

    def __post_init__(self) -> None:
        kinds = (("family", self.families, FAMILIES), ("field", self.fields, FIELDS))
        for kind, words, known in (*kinds, ("assumption", self.assume, ASSUMPTIONS)):
            for word in words:
                if word not in known:
                    raise unknown(kind, word, known)
        if self.max_size is not None and self.max_size < (self.size or 1):
            raise InputError(f"the largest size must be at least {self.size or 1}, not {self.max_size}")
        if self.size is not None:
            if self.size < 1:
                raise InputError(f"the size must be at least 1, not {self.size}")
            limits.require_within(self.size, limits.ACTIVITIES // 10, "random activities")
            if "dense" in (*self.families, *self.assume):
                limits.require_within(self.size**2, limits.DENSE_CELLS // 10, "random links")
        for problem in self.problems:
            if not self.families_of(known_problem(problem)):
                raise InputError(f"{problem} has no instances that are {self._narrowed}")
            self._require_fields_fit(problem)

    def _require_fields_fit(self, problem: str) -> None:
        if self.fields:
            given = {field: [0] if field in FIELDS[3:] else [[0]] for field in self.fields}
            require_fit(Project(**given, ids=[1]), problem)  # type: ignore[arg-type]

    def families_of(self, problem: str) -> list[str]:
        large = not self.families and (self.size or 0) > _LARGEST_DENSE
        return [
            name
            for name in self.families or FAMILIES
            if problem in FAMILIES[name].problems
            and FAMILIES[name].since <= self.edition
            and (self.size is None or FAMILIES[name].size in (None, self.size))
            and not set(FAMILIES[name].defies) & set(self.assume)
            and not (large and 1 in FAMILIES[name].density)
        ]

    def admits(self, project: Project, problem: str) -> bool:
        """Whether the problem fits the project and every assumption holds."""
        try:
            require_fit(project, problem)
        except ProblemError:
            return False
        # A function that asks for some dates may count on one.
        dated = all(project.uses(field) for field in self.fields if field in FIELDS[3:])
        return dated and all(ASSUMPTIONS[name].holds(project) for name in self.assume)

    def instance(self, k: int, wanted: Callable[[Project, str], bool] | None = None) -> Instance:
        """Instance k; or, with `wanted`, the first of k's draws that is."""
        random = Random(f"{self.seed}:{k}")
        problem = self.problems[k % len(self.problems)]
        families = self.families_of(problem)
        weights = [FAMILIES[name].weight for name in families]
        for _ in range(_ATTEMPTS):
            (family,) = random.choices(families, weights)
            project = self._project(random, problem, family)
            fits = self.max_size is None or project.m <= self.max_size
            if fits and self.admits(project, problem) and (wanted is None or wanted(project, problem)):
                return Instance(project, problem, f"random-{self.seed}-{k}", family=family)
        given = f" from {', '.join(self.fields)}" * bool(self.fields)
        such = f" that is {self._narrowed}" * bool(self._narrowed)
        raise InputError(f"{_ATTEMPTS} draws{given} gave no usable instance of {problem}{such}")

    @property
    def _narrowed(self) -> str:
        sizes = [f"of size {self.size}"] * bool(self.size) + [f"up to size {self.max_size}"] * bool(
            self.max_size
        )
        return ", ".join((*self.families, *self.assume, *sizes))

    def _project(self, random: Random, problem: str, family: str) -> Project:
        recipe = steered(FAMILIES[family], self.assume)
        fields = set(self.fields) or (
            _plan_fields(problem) if recipe.plan else _some_fields(random, problem, family)
        )
        durations = (
            "durations" in self.assume
            or problem == "trade-off"
            or (problem == "flow-time" and not fields <= {"start_finish", "due"})
            or random.random() < (0.4 if problem == "flow-time" else 0.7)
        )
        if (
            problem == "flow-time"
            and not durations
            and "nonnegative" not in self.assume
            and random.random() < 0.5
        ):
            # A finish before its own start counts only where some cycle is negative.
            recipe = replace(recipe, lags=(-max(recipe.lags), -min(recipe.lags)))
        milp = problem in ("due-dates", "finish-spread") or (problem == "flow-time" and not durations)
        sizes = recipe.sizes or (_MILP_SIZES if milp else _SIZES)
        largest = self.max_size or max(sizes)
        size = self.size or recipe.size or random.choice([n for n in sizes if n <= largest] or [largest])
        return Draft(random, recipe, problem, size, self.assume).project(fields, durations=durations)


def _plan_fields(problem: str) -> set[str]:
    """Only the dates that the problem needs, as a textbook's method knows no others."""
    if problem == "cycle-time":
        return {"start_start"}
    return {"start_finish", "finish_start", *_NEEDED_BY_PLANS.get(problem, ())}


def _some_fields(random: Random, problem: str, family: str) -> set[str]:
    if family == "classical":
        return set(CLASSICAL_FIELDS[problem])
    fields = set(random.choice(_NEEDED.get(problem, [("start_finish",)])))
    # Only without further constraints can flow-time do without durations, as in the paper.
    chances = (0, 0.15) if family == "corners" else (0, 0.4, 0.7, 1) + (0, 0) * (problem == "flow-time")
    chance = random.choice(chances)
    fields |= {field for field in CATALOGUE[problem].fields if random.random() < chance}
    if FAMILIES[family].loop and not fields & {"start_start", "finish_start"}:
        fields.add("start_start")
    if problem == "flow-time" and random.random() < 0.5:
        fields.add("due")
    return fields | {"start_finish"} if fields & {"due", "finish_start"} else fields
