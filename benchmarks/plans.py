"""Seeded task tables of any size, shaped like a real plan."""

import random
from typing import Any

from scipy.sparse import coo_array

from projectdata import Project


def plan_text(size: int) -> str:
    """Durations of 1 to 20, one to three links to the 50 tasks before, and a due date on a tenth.

    A due date is up to 100 after the task's earliest finish, so that the plan is feasible.
    """
    draw = random.Random(size)
    lines, finishes = ["id,duration,predecessors,due"], []
    for task in range(size):
        recent = range(max(0, task - 50), task)
        before = draw.sample(recent, min(task, draw.randint(1, 3)))
        duration = draw.randint(1, 20)
        finishes.append(max((finishes[k] for k in before), default=0) + duration)
        due = finishes[-1] + draw.randint(0, 100) if draw.random() < 0.1 else ""
        lines.append(f"T{task},{duration},{';'.join(f'T{k}' for k in before)},{due}")
    return "\n".join(lines) + "\n"


def repeated(plan: Project) -> Any:
    """Lags between starts for `cycle-time`: the plan's links, and the first task again after the last."""
    durations = plan.start_finish.diagonal().tolist()
    links = [(after, before) for after, before, _ in plan.finish_start.entries()] + [(0, plan.n - 1)]
    lags = [durations[before] for _, before in links]
    return coo_array((lags, tuple(zip(*links, strict=True))), shape=(plan.n, plan.n))
