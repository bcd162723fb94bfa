"""The hard places, each as a recipe for random projects."""

from dataclasses import dataclass

from projectdata import PROBLEMS


@dataclass(frozen=True)
class Recipe:
    """How to draw a project. Where a setting lists several values, one is drawn.

    - `pattern`: which pairs may be linked: "any", "ring", "chain", "acyclic" or "blocks".
    - `lags`: the range of start-to-finish lags, in units of time.
    - `ticks`: how many steps a unit of time has. `epoch` is added to all dates, and `bulk` to all lags.
    - `spread`: how far apart the hidden schedule's starts lie, in ranges of the lags.
    - `tight`: the chance that a constraint holds with equality in the hidden schedule.
    - `dated`: the chance that an activity has a given kind of date.
    - `loop`: plants a cycle of constraints with this weight, in steps.
    - `taut`: every link is tight, but of the dates only those at the two ends of the chain.
    - `plan`: each finish is its own start plus a duration, and links run forwards with lags ≥ 0.
    - `size` is the only size that the family has; `sizes` are those that it prefers.
    - `weight`: how many times as often as another family it is drawn.
    - `defies`: the assumptions that its projects cannot meet.
    - `since`: the first edition of the generators that has the family.
    """

    about: str
    pattern: str = "any"
    density: tuple[float, ...] = (0.2, 0.4, 0.7)
    lags: tuple[int, int] = (-3, 12)
    ticks: tuple[int, ...] = (1,)
    epoch: int = 0
    bulk: tuple[int, ...] = (0,)
    spread: tuple[int, ...] = (2,)
    tight: float = 0.15
    dated: tuple[float, ...] = (0.5, 0.8, 1)
    loop: tuple[int, ...] = ()
    loop_apart: bool = False
    rectangular: bool = False
    level: bool = False
    taut: bool = False
    plan: bool = False
    size: int | None = None
    sizes: tuple[int, ...] = ()
    problems: tuple[str, ...] = PROBLEMS
    weight: int = 1
    defies: tuple[str, ...] = ()
    since: int = 1


def _all_but(*left_out: str) -> tuple[str, ...]:
    return tuple(problem for problem in PROBLEMS if problem not in left_out)


_CONSTRAINED = _all_but("cycle-time")
_CYCLIC = ("cycle-time", "flow-time", "trade-off")
CLASSICAL_FIELDS = {
    "due-dates": ("start_finish", "due"),
    "earliest": ("start_start", "release"),
    "latest": ("start_finish", "start_start", "due"),
    "flow-time": ("start_finish", "due"),
    "cycle-time": ("start_start",),
}

FAMILIES = {
    "classical": Recipe(
        "the paper's own setting: its fields alone, irreducible matrices and every date",
        "ring",
        density=(0.3, 0.7),
        dated=(1,),
        problems=tuple(CLASSICAL_FIELDS),
        weight=4,
        defies=("cpm",),
    ),
    "ordinary": Recipe(
        "a plan as planners write it: durations, finish-to-start lags ≥ 0 and no cycle",
        "acyclic",
        density=(0.3, 0.5, 0.7),
        lags=(0, 12),
        ticks=(1, 1, 1, 2),
        tight=0.4,
        plan=True,
        sizes=(3, 4, 5, 6, 7, 8, 10, 12),
        problems=_all_but("cycle-time", "trade-off"),
        weight=4,
        defies=("irreducible", "dense"),
        since=2,
    ),
    "dense": Recipe("every link and every date is given", density=(1,), dated=(1,), defies=("cpm",)),
    "sparse": Recipe("few links", density=(0.1, 0.25)),
    "reducible": Recipe("blocks with links in one direction between them", "blocks", density=(0.4, 0.8)),
    "acyclic": Recipe("no cycle but an activity's own duration, as in most real plans", "acyclic"),
    "chain": Recipe("one path through all activities, in shuffled order", "chain", density=(0, 0.1)),
    "long-path": Recipe(
        "a path through up to 24 activities on which every link counts",
        "chain",
        density=(0,),
        dated=(0.5, 1),
        taut=True,
        sizes=(9, 12, 16, 24),
        problems=_CONSTRAINED,
        defies=("dense",),
    ),
    "rectangular": Recipe(
        "more or fewer finishes than starts",
        rectangular=True,
        problems=_all_but(*_CYCLIC),
        defies=("square", "irreducible", "durations", "cpm"),
    ),
    "negative": Recipe("mostly negative lags, and dates before 0", lags=(-12, 3), epoch=-40, defies=("cpm",)),
    "zero-cycle": Recipe(
        "a cycle of weight exactly 0",
        ticks=(1, 10, 100),
        tight=0.5,
        loop=(0,),
        problems=_CONSTRAINED,
        defies=("cpm",),
    ),
    "barely-positive": Recipe(
        "a cycle of weight 0.01 to 0.00000001",
        ticks=(100, 10**5, 10**8),
        loop=(1,),
        problems=_CONSTRAINED,
        defies=("cpm",),
    ),
    "tied-cycles": Recipe(
        "many cycles with the same, largest mean",
        density=(0.5, 1),
        ticks=(1, 10),
        tight=0.6,
        level=True,
        defies=("cpm",),
    ),
    "fractional": Recipe(
        "a cycle through all activities, whose mean is seldom whole",
        "ring",
        density=(0, 0.15),
        lags=(0, 30),
        defies=("cpm",),
    ),
    "decimals": Recipe("decimals, thirds and sevenths", ticks=(10, 10, 100, 1000, 3, 7)),
    "fine": Recipe("four or eight decimal places", ticks=(10**4, 10**8), defies=("integer",)),
    "timestamps": Recipe(
        "dates near 1,700,000,000",
        lags=(-600, 7200),
        ticks=(1, 1, 100),
        epoch=1_700_000_000,
        defies=("small",),
    ),
    "far-apart": Recipe("dates much further apart than any lag", spread=(30,), dated=(0.8, 1)),
    "wide-range": Recipe(
        "short lags beside gaps of up to 10¹⁰", density=(0.1, 0.4), spread=(10**5, 10**9), defies=("small",)
    ),
    "very-negative": Recipe(
        "lags near −10⁶ or −10¹⁰", bulk=(-(10**6), -(10**10)), defies=("small", "nonnegative", "cpm")
    ),
    "huge": Recipe(
        "lags past 2⁵³ that differ in their last digits", bulk=(10**17,), defies=("small", "decimal")
    ),
    "infeasible": Recipe("a cycle of positive weight", loop=(1, 2, 9), problems=_CONSTRAINED),
    "hidden-cycle": Recipe(
        "a positive cycle that no date leads to",
        loop=(1, 3),
        loop_apart=True,
        problems=_CONSTRAINED,
        defies=("cpm",),
    ),
    "unbounded": Recipe("few dates, so that some starts are open", "acyclic", (0.1, 0.3), dated=(0, 0.3)),
    "single": Recipe("one activity", size=1),
    "corners": Recipe(
        "a chain of unequal hand-overs, for fronts with several corners",
        "chain",
        density=(0, 0.1, 0.2),
        lags=(0, 40),
        ticks=(1, 1, 10),
        dated=(0, 0.2),
        sizes=(4, 5, 6, 7, 8, 10),
        problems=("trade-off",),
        # Most other fronts are a single point.
        weight=20,
    ),
}
