"""The public functions give what the theorem files state, and LPs alone give what the paper prints."""

from dataclasses import replace
from fractions import Fraction
from itertools import islice, pairwise, permutations

import pytest

import algebraic
import lpmodels
from algebraic import Matrix, Vector, is_dependent, paper
from algebraic.evaluation import Evaluation
from compare.generators import Generator
from compare.theorem.drawing import Drawer
from compare.verdicts import unsound
from lpmodels.theorem import solve as solve_stated
from projectdata import InputError, Project
from projectdata.numbers import INF
from theorems import Theorem, read_theorem
from theorems.data import Data


class Stated:
    """A theorem's data, lets and claims on one instance, as numbers and lists."""

    def __init__(self, theorem, data):
        self.sized, self.evaluation = theorem.at(data.sizes), Evaluation(data.values)
        self.claims = {claim.stated.kind: claim for claim in self.sized.claims}
        self.applies = self.evaluation.holds(self.sized.assumptions)
        self._data, self._lets = data.values, {let.name: let.formula for let in theorem.tree.lets}

    def matrix(self, name):
        rows = self._data.get(name) or self.evaluation.rows(self.sized.term(self._lets[name]))
        return list(map(list, rows))

    def vector(self, name):
        return [entry for row in self.matrix(name) for entry in row]

    def point(self, kind):
        return [entry for (entry,) in self.evaluation.rows(self.claims[kind].point["x"])]

    @property
    def value(self):
        return self.evaluation.rows(self.claims["value"].value)[0][0]

    @property
    def solvable(self):
        return "solvable" not in self.claims or self.evaluation.holds(self.claims["solvable"].condition)


def drawn(name, number=12):
    theorem = read_theorem(name)
    return [Stated(theorem, Drawer(theorem, max_size=4).draw(k).data) for k in range(number)]


def spans_alike(left, right):
    return all(
        is_dependent(column, b) if b.shape[1] else max(column) == -INF
        for a, b in ((left, Matrix(right)), (Matrix(right), left))
        for column in (a[:, j] for j in range(a.shape[1]))
    )


def test_lemma_1():
    for each in drawn("section-4-1"):
        a, d = each.matrix("A"), each.vector("d")
        assert algebraic.best_approximation(a, d) == (each.point("greatest"), each.value)
        assert [algebraic.discrepancy(a, d)] == each.vector("Delta")


@pytest.mark.parametrize("solve", [algebraic.greatest_solution, paper.start_to_finish])
def test_theorem_1_and_lemma_2(solve):
    instances = drawn("theorem-1")
    assert {each.solvable for each in instances} == {True, False}
    for each in instances:
        a, d = each.matrix("A"), each.vector("d")
        assert Matrix(a).residual(d) == each.vector("top")
        assert solve(a, d) == each.point("greatest") if each.solvable else solve(a, d) is None


@pytest.mark.parametrize("solve", [algebraic.second_kind_equation, paper.start_to_start])
def test_theorem_2(solve):
    for each in drawn("theorem-2", 20):
        a, solutions = each.matrix("A"), solve(each.matrix("A"), each.vector("b"))
        critical = [
            [lag if cross[j] == 0 else -INF for j, lag in enumerate(row)] for row, cross in crossed(a)
        ]
        assert solutions.least == each.point("least") and spans_alike(solutions.generators, critical)
    for each in drawn("theorem-2-positive-cycle"):
        solutions = solve(each.matrix("A"), each.vector("b"))
        assert (solutions is not None) == each.solvable
        assert not solutions or (max(solutions.least) == -INF and not solutions.generators.shape[1])


def crossed(a):
    """Each row of A A*, beside its diagonal."""
    rows = sum((Matrix(a) ** k for k in range(2, len(a) + 1)), Matrix(a)).tolist()
    return [(row, [rows[j][j] for j in range(len(a))]) for row in rows]


def test_lemma_3():
    for each in drawn("lemma-3"):
        a, b = Matrix(each.matrix("A")), each.vector("b")
        solutions = algebraic.second_kind_inequality(a, b)
        if each.solvable:
            star = (a + a**0) ** len(a)
            assert solutions.least == star @ Vector(b) and spans_alike(solutions.generators, star.tolist())
        else:
            assert solutions is None if max(b) > -INF else not solutions.generators.shape[1]


def test_the_eigenvalue_the_eigenvectors_and_section_4_4():
    for each in drawn("section-4-4-eigenvector"):
        a = Matrix(each.matrix("A"))
        assert [a.eigenvalue()] == each.vector("L") and spans_alike(a.eigenvectors(), each.matrix("P"))
        assert paper.minimum_flow_time(a, each.vector("d")) == each.point("greatest")


def test_section_4_3():
    for each in drawn("section-4-3"):
        x = paper.mixed_precedence(each.matrix("A1"), each.matrix("A2"), each.vector("d"))
        assert x == each.point("greatest")


def test_section_4_3_finds_no_schedule_where_every_cycle_is_negative():
    assert paper.mixed_precedence([[0]], [[-1]], [0]) == [-INF]
    assert algebraic.solve(Project(start_finish=[[0]], start_start=[[-1]], due=[0]), "latest").start == [0]


def posed(name, problem, number=12, **more):
    """Projects of the default generator that the file speaks of. A date that is not given is `zero`."""
    theorem, generator = read_theorem(name), Generator(0, (problem,), max_size=4)

    def stated(project):
        c, b, d = (
            Matrix(links).tolist()
            for links in (project.start_finish, project.start_start, project.finish_start)
        )
        g, h, f = (
            [-INF if date == INF else date for date in dates]
            for dates in (project.release, project.latest_start, project.due)
        )
        released = [0 if date == -INF else date for date in g] if problem == "critical-path" else g
        given = {"C": c, "B": b, "D": d, "g": released, "h": h, "f": f, "d": f, **more}
        try:
            each = Stated(theorem, Data.of(theorem.tree, {v.name: given[v.name] for v in theorem.tree.given}))
        except InputError:
            return None
        is_released_in_vain = max(g) > -INF and name == "finish-spread-without-releases"
        return each if each.applies and not is_released_in_vain else None

    projects = (generator.instance(k).project for k in range(1000))
    found = list(islice(((project, each) for project in projects if (each := stated(project))), number))
    assert len(found) == number
    return found


@pytest.mark.parametrize(
    ("name", "problem", "schedules"),
    [
        ("schedules", "earliest", {}),
        ("earliest", "earliest", {"least": "start"}),
        ("latest", "latest", {"greatest": "start"}),
        ("critical-path", "critical-path", {"least": "earliest", "greatest": "latest"}),
        ("due-dates", "due-dates", {"greatest": "start"}),
        ("cycle-time", "cycle-time", {}),
        ("flow-time", "flow-time", {"greatest": "latest"}),
        ("flow-time-schedules", "flow-time", {}),
        ("makespan", "makespan", {}),
        ("makespan-schedules", "makespan", {}),
        ("start-spread", "start-spread", {}),
        ("finish-spread", "finish-spread", {}),
        ("finish-spread-without-releases", "finish-spread", {}),
    ],
)
def test_solve_gives_what_the_file_states(name, problem, schedules):
    for project, each in posed(name, problem):
        answer = algebraic.solve(project, problem)
        assert (answer.status != "infeasible") == each.solvable
        if each.solvable and "value" in each.claims:
            assert (-INF if answer.status == "unbounded" else answer.value) == each.value
            assert all(getattr(answer, part).tolist() == each.point(kind) for kind, part in schedules.items())


def test_solve_gives_the_flow_time_of_any_matrix():
    for each in drawn("flow-time-any-matrix"):
        assert algebraic.solve(Project(start_finish=each.matrix("C")), "flow-time").value == each.value


def test_the_front_is_the_stated_curve():
    theorem, fronts = read_theorem("trade-off"), []
    for project, each in posed("trade-off", "trade-off", 20, alpha=0):

        def at(alpha, each=each):
            return Stated(theorem, Data(each.sized.sizes, {**each.evaluation.values, "alpha": ((alpha,),)}))

        fronts.append(front := algebraic.solve(project, "trade-off").front or [])
        assert not at(front[0][0] - Fraction(1, 10**12) if front else 10**30).solvable
        between = [[Fraction(a + c, 2), Fraction(b + d, 2)] for (a, b), (c, d) in pairwise(front)]
        for alpha, makespan in (*front, *between, *([alpha + 1, span] for alpha, span in front[-1:])):
            assert at(alpha).solvable and at(alpha).value == makespan
    assert max(map(len, fronts)) > 2


LEAST_DIFFERENCE = """
given C[m,n], B[n,n], D[n,m], g[n], h[n], f[m], theta, a[n], b[n]
find x[n]
minimise (a^T x) (b^T x)^-1
subject to B x <= x, D C x <= x, g <= x, h^- x <= one, f^- C x <= one, {} <= theta
"""


@pytest.mark.parametrize(
    ("name", "problem", "objective"),
    [
        ("flow-time-schedules", "flow-time", "x^- C x"),
        ("makespan-schedules", "makespan", "norm(C x) norm(x^-)"),
        ("start-spread", "start-spread", "norm(x) norm(x^-)"),
    ],
)
def test_an_optimal_set_is_the_stated_one_and_has_the_model_s_bounds(name, problem, objective):
    text = LEAST_DIFFERENCE.format(objective)
    face = Theorem(text.replace("m,", "n,").replace("m]", "n]") if problem == "flow-time" else text)
    for project, each in (pair for pair in posed(name, problem, 6) if pair[1].solvable):
        found, answer = algebraic.optimal_set(project, problem), lpmodels.solve(project, problem)
        assert found.generator == each.matrix("G") and found.value == each.value == answer.value
        assert found.earliest == answer.earliest and found.latest == answer.latest and answer.start in found
        assert not any(unsound(project, problem, replace(answer, start=x.image)) for x in found.sample(2, 0))
        units = [tuple((0 if i == j else -INF,) for j in range(project.n)) for i in range(project.n)]
        for i, j in permutations(range(project.n), 2):
            data = {**each.evaluation.values, "theta": ((found.value,),), "a": units[i], "b": units[j]}
            least = solve_stated(face.at(each.sized.sizes).problem, data, "cbc").value
            assert found.least_differences()[i, j] == least


def by_model(problem, **fields):
    return lpmodels.solve(Project(**fields), problem)


def star_times(a, b):
    return transposed([by_model("earliest", start_start=a, release=x).start.tolist() for x in transposed(b)])


def transposed(a):
    return [list(column) for column in zip(*a, strict=True)]


def printed(name):
    (example,) = read_theorem(name).tree.examples
    return {symbol: list(map(list, rows)) for symbol, rows in {**example.data, **example.gives}.items()}


@pytest.mark.parametrize(("name", "matrix"), [("section-4-2", "A"), ("section-4-4-eigenvector", "level")])
def test_lps_give_the_printed_star_cross_and_plus(name, matrix):
    numbers = printed(name)
    a, n = numbers[matrix], len(numbers[matrix])
    assert by_model("cycle-time", start_start=a).value == 0
    assert star_times(a, [[0 if i == j else -INF for j in range(n)] for i in range(n)]) == numbers["star"]
    cross = star_times(a, a)
    assert cross == numbers["cross"]
    critical = [tuple(lag - x[-1] for lag in x) for j, x in enumerate(transposed(cross)) if x[j] == 0]
    assert transposed(dict.fromkeys(critical)) == numbers["plus"]


def test_lps_give_the_other_printed_steps():
    starts, mixed, flow = map(printed, ("section-4-2", "section-4-3-inequality", "section-4-4-eigenvector"))
    assert star_times(starts["A"], starts["b"]) == starts["earliest"]
    # A product is the earliest starts of a second layer of activities.
    layers = [[-INF] * 8] * 4 + [[*row, *[-INF] * 4] for row in mixed["A1"]]
    assert star_times(layers, starts["plus"] + [[-INF] * 2] * 4)[4:] == mixed["finishes"]
    (due,), (v,) = transposed(mixed["d"]), transposed(mixed["v"])
    assert by_model("latest", start_finish=mixed["finishes"], due=due).start == v
    assert [[by_model("cycle-time", start_start=flow["A"]).value]] == flow["L"]
