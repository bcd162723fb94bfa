"""The day on which each time of a schedule falls."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date

from projectdata import Instance
from projectdata.numbers import Number
from projectdata.rationals import Rationals
from tropicheck.schedule.links import stated_links

_STARTS = ("start", "earliest", "latest")
_FINISHES = ("finish", "due", "latest_finish")


def activity_dates(instance: Instance, times: Mapping[str, Rationals]) -> dict[str, list[date | None]]:
    """A start is dated by the day that it opens, a finish by the day that it closes."""
    if (calendar := instance.calendar) is None:
        return {}
    dates = {
        name: (calendar.start_dates if name in _STARTS else calendar.finish_dates)(vector.tolist())
        for name, vector in times.items()
        if name in _STARTS + _FINISHES
    }
    if instance.project.m != instance.project.n:
        return dates

    # A milestone is one instant, so its start and its finish share a day.
    starts = times["start"].tolist()
    milestones = {k for k, finish in enumerate(times["finish"]) if finish == starts[k]}
    in_the_morning = _morning_milestones(instance, milestones, starts) if milestones else set()
    for k in milestones:
        day = dates["start" if k in in_the_morning else "finish"][k]
        for name in dates.keys() - {"due"}:
            if times[name][k] == starts[k]:
                dates[name][k] = day
    return dates


def _morning_milestones(instance: Instance, milestones: set[int], starts: list[Number]) -> set[int]:
    """The milestones that a release or a start holds. The others close the day before, as in MS Project."""
    project = instance.project
    held = [k for k in milestones if starts[k] == 0 or project.release[k] == starts[k] < project.due[k]]
    followers = defaultdict(list)
    for before, after, kind, lag, is_maximum in stated_links(instance):
        if after in milestones and not lag and not is_maximum:
            if before in milestones and starts[before] == starts[after]:
                followers[before].append(after)
            elif kind[0] == "S" and starts[before] == starts[after] < project.due[after]:
                held.append(after)
    found: set[int] = set()
    while held:
        if (milestone := held.pop()) not in found:
            found.add(milestone)
            held += followers[milestone]
    return found
