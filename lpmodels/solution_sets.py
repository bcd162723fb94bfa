"""Points and bounds of whole solution sets, against which a claim such as "these are all" is tested."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import product

from lpmodels import constraints
from lpmodels.disjunctions import by_branching
from lpmodels.formulations import Formulation, formulate, links_of
from lpmodels.model import Model
from lpmodels.session import Session, capped
from projectdata.numbers import INF, Number, ratio
from projectdata.project import Project


def cheapest(
    project: Project, costs: Sequence[int], session: Session, *, fed_back: int = 0, met: Sequence[int] = ()
) -> list[Number] | None:
    """The schedule of least Σ costs · x, or None if there is none. The project's dates must bound x.

    Each of the first `fed_back` finishes is at most the start of the same index. The finishes in `met` must
    reach their bound, which is that start or else their due date.
    """
    model = Model(project, centred=False)
    constraints.everything(model)
    for i in range(fed_back):
        model.separate(f"fed_{i}", model.x[i], model.y[i], 0)
    due = dict(model.dates("due"))
    for i in met:
        if i < fed_back:
            model.separate(f"met_{i}", model.y[i], model.x[i], 0)
        else:
            model.at_least(f"met_{i}", [(model.y[i], 1)], due[i])
    links = links_of(model, met)
    weighted = model.minimising([(start, cost) for start, cost in zip(model.x, costs, strict=True) if cost])
    found = by_branching(Formulation(weighted, attained=links), session).optimum
    return [Fraction(found[start], project.denominator) for start in model.x] if found else None


def least_differences(project: Project, problem: str, session: Session) -> list[list[Number]]:
    """Entry [i][j] is the least x_i − x_j on the optimal face of a problem that is an LP."""
    formulation = formulate(Model(project), problem)
    face = capped(formulation.model, formulation.goal, session.optimum(formulation.model).cost)
    least: list[list[Number]] = [[0] * project.n for _ in range(project.n)]
    for i, j in product(range(project.n), repeat=2):
        if i != j:
            found = session.attempt(face.minimising([(face.x[i], 1), (face.x[j], -1)]))
            # The face is not empty, so an LP without an optimum is unbounded.
            least[i][j] = ratio(*(found.cost / project.denominator).as_integer_ratio()) if found else -INF
    return least
