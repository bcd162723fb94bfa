"""The critical path method, to try with

tropicheck check --candidate examples/cpm.py:cpm --problem critical-path --assume cpm
"""

from graphlib import TopologicalSorter

import numpy as np


def passes(durations, links):
    """The textbook's two passes. A link (before, after, lag) runs from a finish to a start."""
    tasks = range(len(durations))
    predecessors = {task: [before for before, after, _ in links if after == task] for task in tasks}
    order = list(TopologicalSorter(predecessors).static_order())
    early = [0] * len(durations)
    for task in order:
        ready = [early[before] + durations[before] + lag for before, after, lag in links if after == task]
        early[task] = max(ready, default=0)
    end = max(early[task] + durations[task] for task in tasks)
    late = [0] * len(durations)
    for task in reversed(order):
        needed = [late[after] - lag for before, after, lag in links if before == task]
        late[task] = min(needed, default=end) - durations[task]
    return end, early, late


def links_of(finish_start):
    return [(j, i, finish_start[i, j]) for i, j in np.argwhere(np.isfinite(finish_start))]


def cpm(start_finish, finish_start):
    """From tropicheck's matrices to the routine's own arguments, and back. It is right."""
    end, early, late = passes(start_finish.diagonal(), links_of(finish_start))
    return {"value": end, "earliest": early, "latest": late}


def careless_cpm(start_finish, finish_start):
    """Two mistakes: it drops the lags, and it fails on a plan without links."""
    befores, afters, _ = zip(*links_of(finish_start), strict=True)
    links = [(before, after, 0) for before, after in zip(befores, afters, strict=True)]
    print("links:", len(links))
    return passes(start_finish.diagonal(), links)[0]
