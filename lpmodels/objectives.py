"""One function for each objective. Each adds a variable that bounds the objective, and returns it."""

from lpmodels.model import Model, Variable


def project_end(model: Model) -> Variable:
    """end ≥ y_i."""
    end = model.variable("project_end")
    for i, finish in enumerate(model.y):
        model.separate(f"end_{i}", end, finish, 0)
    return end


def largest_miss(model: Model) -> Variable:
    """miss ≥ |y_i − d_i|."""
    miss = model.variable("miss")
    for i, date in model.dates("due"):
        model.at_least(f"late_{i}", [(miss, 1), (model.y[i], -1)], -date)
        model.at_least(f"early_{i}", [(miss, 1), (model.y[i], 1)], date)
    return miss


def flow_time(model: Model) -> Variable:
    """flow ≥ |y_i − x_i|. With durations, y_i ≥ x_i holds anyway."""
    flow = model.variable("flow")
    for i, (start, finish) in enumerate(zip(model.x, model.y, strict=True)):
        model.separate(f"flow_{i}", start, finish, 0, (flow, 1))
        if not model.project.has_durations:
            model.separate(f"lead_{i}", finish, start, 0, (flow, 1))
    return flow


def cycle_time(model: Model) -> Variable:
    """x_i + period ≥ x_j + b_ij."""
    period = model.variable("period")
    for i, j, lag in model.project.start_start.entries():
        model.separate(f"ss_{i}_{j}", model.x[i], model.x[j], lag, (period, 1))
    return period


def makespan(model: Model) -> Variable:
    """span ≥ max y − min x."""
    return _span(model, model.x, model.y)


def start_spread(model: Model) -> Variable:
    """span ≥ max x − min x."""
    return _span(model, model.x, model.x)


def finish_spread(model: Model) -> Variable:
    """span ≥ max y − min y."""
    return _span(model, model.y, model.y)


def _span(model: Model, opening: list[Variable], closing: list[Variable]) -> Variable:
    first, span = model.variable("first"), model.variable("span")
    for i, event in enumerate(opening):
        model.separate(f"after_{i}", event, first, 0)
    for i, event in enumerate(closing):
        model.separate(f"within_{i}", first, event, 0, (span, 1))
    return span
