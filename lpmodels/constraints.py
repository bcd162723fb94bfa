"""One function for each family of constraints."""

from lpmodels.model import Model, Variable
from projectdata.project import MATRIX_FIELDS


def start_to_finish(model: Model) -> None:
    """y_i ≥ x_j + c_ij. This only bounds the maximum from below: see `finishes_attained`."""
    for i, j, lag in model.project.start_finish.entries():
        model.separate(f"sf_{i}_{j}", model.y[i], model.x[j], lag)


def start_to_start(model: Model) -> None:
    """x_i ≥ x_j + b_ij."""
    for i, j, lag in model.project.start_start.entries():
        model.separate(f"ss_{i}_{j}", model.x[i], model.x[j], lag)


def finish_to_start(model: Model) -> None:
    """x_i ≥ y_j + d_ij."""
    for i, j, lag in model.project.finish_start.entries():
        model.separate(f"fs_{i}_{j}", model.x[i], model.y[j], lag)


def releases(model: Model) -> None:
    """x_i ≥ g_i."""
    for i, date in model.dates("release"):
        model.at_least(f"release_{i}", [(model.x[i], 1)], date)


def missing_releases_at_zero(model: Model) -> None:
    """x_i ≥ 0 where no release is given."""
    released = dict(model.dates("release"))
    for i, start in enumerate(model.x):
        if i not in released:
            model.at_least(f"release_{i}", [(start, 1)], -model.origin)


def latest_starts(model: Model) -> None:
    """x_i ≤ h_i."""
    for i, date in model.dates("latest_start"):
        model.at_least(f"latest_{i}", [(model.x[i], -1)], -date)


def deadlines(model: Model) -> None:
    """y_i ≤ f_i."""
    for i, date in model.dates("due"):
        model.at_least(f"due_{i}", [(model.y[i], -1)], -date)


def all_but_deadlines(model: Model) -> None:
    start_to_finish(model)
    start_to_start(model)
    finish_to_start(model)
    releases(model)
    latest_starts(model)


def everything(model: Model) -> None:
    all_but_deadlines(model)
    deadlines(model)


def finishes_attained(
    model: Model, links: dict[int, dict[int, int]], m: int
) -> dict[int, dict[int, Variable]]:
    """y_i ≤ x_j + c_ij + M (1 − z_ij) and Σ_j z_ij ≥ 1: some link of each of these finishes is tight.

    `links[i][j]` is c_ij. Returns the binaries z. A finish with one link needs none.
    """
    chosen: dict[int, dict[int, Variable]] = {}
    for i, lags in links.items():
        if len(lags) == 1:
            [(j, lag)] = lags.items()
            model.separate(f"tight_{i}_{j}", model.x[j], model.y[i], -lag)
            continue
        chosen[i] = {j: model.variable(f"z{i}_{j}", binary=True) for j in lags}
        model.at_least(f"some_{i}", [(z, 1) for z in chosen[i].values()], 1)
        for j, lag in lags.items():
            model.separate(f"tight_{i}_{j}", model.x[j], model.y[i], -lag - m, (chosen[i][j], -m))
    return chosen


def big_m(model: Model, *, due_attracts: bool) -> int:
    """A bound on y_i − x_j − c_ij in some optimal schedule, from the data alone.

    A gap between consecutive events can be closed to the largest lag, unless a date holds the later events
    up and another holds the earlier ones down. docs/explanation/models.md has the argument in full. It
    covers only the rows and goals of `lpmodels.formulations`, so ask `Formulation.big_m`.
    """
    project = model.project
    largest_lag = max(getattr(project, field).lags.magnitude for field in MATRIX_FIELDS)
    floors = [date for field in ("release", *["due"] * due_attracts) for _, date in model.dates(field)]
    ceilings = [date for field in ("latest_start", "due") for _, date in model.dates(field)]
    held_open = max(0, max(floors) - min(ceilings)) if floors and ceilings else 0
    return int(held_open + (project.n + project.m) * largest_lag)
