"""Draw a project around a hidden feasible schedule, so that it is infeasible only by design."""

import math
from collections.abc import Collection, Iterator
from itertools import pairwise
from random import Random

import numpy as np

from compare.generators.families import Recipe
from projectdata import Project
from projectdata.links import Links
from projectdata.project import MATRIX_FIELDS, NO_BOUND
from projectdata.rationals import DOUBLE_LIMIT, Rationals

# Past this many pairs, links are sampled, at no more than this many for each activity.
_ALL_PAIRS = 2500
_LINKS_EACH = 5


class Draft:
    """All times are whole steps of 1 / `ticks`. `lags[field]` maps (row, column) to a lag."""

    def __init__(
        self, random: Random, recipe: Recipe, problem: str, size: int, assume: Collection[str] = ()
    ) -> None:
        self.random, self.recipe, self.problem, self.assume = random, recipe, problem, assume
        self.ticks = random.choice(recipe.ticks)
        self.n = self.m = size
        if recipe.rectangular:
            self.m = random.choice([m for m in range(max(1, size - 3), size + 4) if m != size])
        self.reach = (recipe.lags[1] - recipe.lags[0]) * self.ticks
        self.order = random.sample(range(size), size)
        self.bulk, spread = random.choice(recipe.bulk), random.choice(recipe.spread)
        self.x = [recipe.epoch * self.ticks + self._between(0, spread * self.reach) for _ in range(size)]
        self.y: dict[int, int] = {}
        self.lags: dict[str, dict[tuple[int, int], int]] = {}
        self.dates: dict[str, dict[int, int]] = {}

    def project(self, fields: Collection[str], *, durations: bool) -> Project:
        if self.recipe.plan:
            self._draw_plan(fields)
        else:
            if "start_finish" in fields:
                self._draw_finishes(durations)
            if self.problem == "cycle-time":
                self._draw_cycles()
            else:
                self._draw_constraints(fields)
        if self.recipe.taut:
            self._pull_taut()
        if self.recipe.loop:
            self._plant_loop(self.random.choice(self.recipe.loop))
        return self._finished()

    def _between(self, low: int, high: int) -> int:
        return low + int(self.random.random() * (high - low + 1))

    def _slack(self) -> int:
        return 0 if self.random.random() < self.recipe.tight else self._between(0, self.reach)

    def _pairs(self, height: int, width: int) -> Iterator[tuple[int, int]]:
        """The linked (row, column) pairs of one matrix."""
        random, pattern = self.random, self.recipe.pattern
        density = random.choice(self.recipe.density)
        if density == 1 or height * width <= _ALL_PAIRS:
            pairs = [(i, j) for i in range(height) for j in range(width) if random.random() < density]
        else:
            count = round(density * _LINKS_EACH * height)
            pairs = [(random.randrange(height), random.randrange(width)) for _ in range(count)]
        if pattern == "any" and "irreducible" not in self.assume:
            yield from pairs
            return
        rank = {activity: k for k, activity in enumerate(self.order)}
        block = random.randint(2, 3) if pattern == "blocks" else 1
        for i, j in pairs:
            later, earlier = rank.get(i, i) // block, rank.get(j, j) // block
            if pattern in ("any", "ring") or later > earlier or (later == earlier and block > 1):
                yield i, j
        closed = pattern == "ring" or "irreducible" in self.assume
        if height == width and (closed or pattern == "chain"):
            yield from ((i, j) for j, i in pairwise(self.order + self.order[:1] * closed))

    def _free_lags(self, height: int) -> dict[tuple[int, int], int]:
        """Lags that no feasibility limits."""
        pairs = self._pairs(height, self.n)
        if self.recipe.level and height == self.n:
            mean = self._lag()
            return {(i, j): self.x[i] - self.x[j] + mean - self._slack() for i, j in pairs}
        # `_lag` written out, since a dense draw spends its time here.
        low, choices, draw = self.bulk + self.recipe.lags[0] * self.ticks, self.reach + 1, self.random.random
        return {pair: low + int(draw() * choices) for pair in pairs}

    def _draw_cycles(self) -> None:
        lags = self.lags["start_start"] = self._free_lags(self.n)
        if self.recipe.pattern != "ring" and "acyclic" not in self.assume and self.random.random() < 0.7:
            # Without these loops, most sparse and ordered patterns would have no cycle at all.
            for i in self.random.choices(range(self.n), k=2):
                lags.setdefault((i, i), self._lag())

    def _draw_plan(self, fields: Collection[str]) -> None:
        """The hidden schedule is a forward pass, with some waiting."""
        random, x, y = self.random, self.x, self.y
        # Some tasks are milestones, and most links have no lag.
        durations = [self._lag() * (random.random() < 0.9) for _ in x]
        if "start_finish" in fields:
            self.lags["start_finish"] = {(i, i): duration for i, duration in enumerate(durations)}
        before: dict[int, list[tuple[int, int, bool]]] = {i: [] for i in self.order}
        for field in ("start_start", "finish_start"):
            if field in fields:
                pairs = () if field == "start_start" and "cpm" in self.assume else self._pairs(self.n, self.n)
                lags = self.lags[field] = {pair: self._lag() * (random.random() < 0.4) for pair in pairs}
                for (i, j), lag in lags.items():
                    before[i].append((j, lag, field == "finish_start"))
        for i in self.order:
            ready = [x[j] + durations[j] * from_finish + lag for j, lag, from_finish in before[i]]
            x[i] = max(ready) + self._slack() if ready else x[i]
            y[i] = x[i] + durations[i]
        self._draw_dates(fields, [y[i] for i in range(self.n)])
        if "release" in fields:
            self.dates["release"] = {i: max(date, 0) for i, date in self.dates["release"].items()}

    def _lag(self) -> int:
        low, high = self.recipe.lags
        return self.bulk + self._between(low * self.ticks, high * self.ticks)

    def _draw_finishes(self, durations: bool) -> None:
        random = self.random
        lags = self.lags["start_finish"] = self._free_lags(self.m)
        if durations:
            # Short durations leave the longer cycles and paths to decide.
            longest = max(self.recipe.lags[1], 3) * self.ticks // random.choice((1, 4, 12))
            for i in range(min(self.n, self.m)):
                if lags.get((i, i), -1) < 0:
                    lags[i, i] = self._between(0, longest)
        may_lack_links = self.problem in ("earliest", "latest", "start-spread") and random.random() < 0.3
        if "regular" in self.assume or not may_lack_links:
            for i in set(range(self.m)) - {i for i, _ in lags}:
                j = (
                    i
                    if i < self.n and ("acyclic" in self.assume or random.random() < 0.7)
                    else random.randrange(self.n)
                )
                lags[i, j] = self._lag()
        if "nonnegative" in self.assume:
            lags.update({pair: abs(lag) for pair, lag in lags.items()})
        for (i, j), lag in lags.items():
            self.y[i] = max(self.y.get(i, self.x[j] + lag), self.x[j] + lag)

    def _draw_constraints(self, fields: Collection[str]) -> None:
        random, x = self.random, self.x
        y = [self.y.get(i, x[0]) for i in range(self.m)]
        if self.recipe.pattern in ("acyclic", "chain") and random.random() < 0.7:
            self._follow_the_order(y)
        for field, tails in (("start_start", x), ("finish_start", y)):
            if field in fields:
                pairs = self._pairs(self.n, len(tails))
                self.lags[field] = {(i, j): x[i] - tails[j] - self._slack() for i, j in pairs}
        self._draw_dates(fields, y)

    def _draw_dates(self, fields: Collection[str], y: list[int]) -> None:
        random, x = self.random, self.x
        for field, times, sign in (("release", x, -1), ("latest_start", x, 1), ("due", y, 1)):
            if field in fields:
                chance = random.choice(self.recipe.dated)
                dated = [i for i in range(len(times)) if random.random() < chance]
                self.dates[field] = {i: times[i] + sign * self._slack() for i in dated}
        if self.problem == "due-dates" and random.random() < 0.85:
            self.dates["due"] = {i: date - self._slack() for i, date in self.dates["due"].items()}

    def _follow_the_order(self, y: list[int]) -> None:
        """Let the hidden schedule run along the links, which makes their lags positive."""
        for activity, time in zip(self.order, sorted(self.x), strict=True):
            self.x[activity] = time
        self.y = {}
        for (i, j), lag in self.lags.get("start_finish", {}).items():
            y[i] = self.y[i] = max(self.y.get(i, self.x[j] + lag), self.x[j] + lag)

    def _pull_taut(self) -> None:
        times = {"start_start": dict(enumerate(self.x)), "finish_start": self.y}
        for field, tails in times.items():
            lags = self.lags.get(field, {})
            lags.update({(i, j): self.x[i] - tails[j] for i, j in lags if j in tails})
        for field, end, sign in (("release", 0, -1), ("latest_start", -1, 1), ("due", -1, 1)):
            if field in self.dates:
                tight = self.y if field == "due" else times["start_start"]
                self.dates[field] = {i: date + sign * self.reach for i, date in self.dates[field].items()}
                self.dates[field][self.order[end]] = tight.get(self.order[end], self.x[self.order[end]])

    def _plant_loop(self, weight: int) -> None:
        """Tighten a cycle of constraints, through links alone or two dates, and add `weight` to it."""
        random, x = self.random, self.x
        linkable = "start_start" in self.lags or ("finish_start" in self.lags and self.lags["start_finish"])
        members = random.sample(range(self.n), random.randint(1, min(self.n, 8)) if linkable else 1)
        if self.recipe.loop_apart:
            self._cut_off(set(members))
        for j, i in pairwise(members):
            self._tighten(i, j, 0)
        first, last = members[0], members[-1]
        bounds = [field for field in self.dates if field != "release"]
        if self.problem == "due-dates":
            bounds.remove("due")
        by_dates = bounds and "release" in self.dates and not (linkable and self.recipe.loop_apart)
        if by_dates and (not linkable or random.random() < 0.4):
            self.dates["release"][first] = x[first] + weight
            if random.choice(bounds) == "latest_start":
                self.dates["latest_start"][last] = x[last]
            else:
                finish = self._tight_finish(last)
                self.dates["due"][finish] = self.y[finish]
        elif linkable:
            self._tighten(first, last, weight)

    def _cut_off(self, members: set[int]) -> None:
        for field, lags in self.lags.items():
            if field != "start_finish":
                self.lags[field] = {(i, j): lag for (i, j), lag in lags.items() if not {i, j} & members}
        for field, dates in self.dates.items():
            self.dates[field] = {i: date for i, date in dates.items() if i not in members}

    def _tighten(self, i: int, j: int, excess: int) -> None:
        if "start_start" in self.lags and ("finish_start" not in self.lags or self.random.random() < 0.6):
            self.lags["start_start"][i, j] = self.x[i] - self.x[j] + excess
        else:
            finish = self._tight_finish(j)
            self.lags["finish_start"][i, finish] = self.x[i] - self.y[finish] + excess

    def _tight_finish(self, start: int) -> int:
        finish = start % self.m
        self.lags["start_finish"][finish, start] = self.y.setdefault(finish, self.x[start]) - self.x[start]
        return finish

    def _finished(self) -> Project:
        # In lowest terms, as a saved copy of the project would be read.
        every = [lag for lags in self.lags.values() for lag in lags.values()]
        every += [date for dates in self.dates.values() for date in dates.values()]
        step = math.gcd(self.ticks, *every)
        kind = np.float64 if max(map(abs, every), default=0) < DOUBLE_LIMIT else object

        def numbers(times: list[int | float]) -> Rationals:
            ticks = [time // step if isinstance(time, int) else time for time in times] if step > 1 else times
            exact = Rationals.from_ticks if kind is object else Rationals
            return exact(np.array(ticks, dtype=kind), self.ticks // step)

        fields: dict[str, Links | Rationals] = {}
        shapes = dict(zip(MATRIX_FIELDS, ((self.m, self.n), (self.n, self.n), (self.n, self.m)), strict=True))
        for field, lags in self.lags.items():
            pairs = sorted(lags)
            rows, columns = (np.array([pair[axis] for pair in pairs], np.int32) for axis in (0, 1))
            fields[field] = Links(shapes[field], rows, columns, numbers([lags[pair] for pair in pairs]))
        for field, dates in self.dates.items():
            count = self.m if field == "due" else self.n
            fields[field] = numbers([dates.get(i, NO_BOUND[field]) for i in range(count)])
        return Project(**fields)  # type: ignore[arg-type]
