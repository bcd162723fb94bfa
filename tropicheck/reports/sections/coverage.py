"""Which instances the verdict speaks for, and which it does not."""

from collections.abc import Iterator, Sequence

from compare.results.records import SKIPPED, VERDICTS, Record
from compare.text import counted
from projectdata import PROBLEMS
from tropicheck.reports import files
from tropicheck.reports.document import Block, Bullets, Column, Link, Paragraph, Section, Table, Text
from tropicheck.reports.summary import Group, Summary
from tropicheck.reports.values import clipped, mark, number

_STATUSES = ("optimal", "infeasible", "unbounded")
_PACKAGED = ("paper", "traps")


def instances(summary: Summary) -> Iterator[Section]:
    if summary.run.plan.kind != "files" or not summary.first:
        return
    columns = [
        Column("Instance", width=0.22),
        Column("Problem"),
        *(Column(heading, numeric=True) for heading in ("Activities", "Links")),
        Column("Status"),
        Column("Value", numeric=True),
        Column("Verdict"),
    ]
    caption: Text = "The instances, with the algebra's answers."
    if (count := summary.all.count) > len(summary.first):
        caption = (
            f"The first {len(summary.first)} of {count:,} instances; ",
            Link(files.CSV, files.CSV),
            " has all.",
        )
    yield Section(
        "Instances", [Table(columns, list(map(_instance_row, summary.first)), caption, "instances")]
    )


def _instance_row(record: Record) -> list[Text]:
    value = counted(record.corners, "corner") if record.corners else number(record.value)
    return [
        clipped(record.name, 120),
        record.problem,
        f"{record.n:,}",
        f"{record.links:,}",
        record.status,
        value if record.exact else f"≈ {value}",
        mark(record.verdict),
    ]


def coverage(summary: Summary) -> Iterator[Section]:
    if not summary.all.count:
        return
    problems = _in_order(summary.by_problem, PROBLEMS)
    blocks: list[Block] = [
        Bullets(list(_limits(summary))),
        _table(summary, Column("Problem"), problems, "Instances by problem.", "problems"),
    ]
    if set(summary.by_family) != {"file"}:
        families = _in_order(summary.by_family, _PACKAGED)
        caption = "Instances by family. A random family aims at one kind of hard instance."
        blocks.append(_table(summary, Column("Family"), families, caption, "families"))
    if len(summary.by_size) > 1:
        sizes = [(group.sizes, group) for _, group in sorted(summary.by_size.items())]
        blocks.append(_table(summary, Column("Size"), sizes, "Instances by number of activities.", "sizes"))
    yield Section("What was covered", [Paragraph("The verdict speaks for these instances only."), *blocks])


def _in_order(groups: dict[str, Group], order: Sequence[str]) -> list[tuple[str, Group]]:
    return [(name, groups[name]) for name in dict.fromkeys([*order, *sorted(groups)]) if name in groups]


def _limits(summary: Summary) -> Iterator[str]:
    plan, everything = summary.run.plan, summary.all
    yield f"No instance has more than {counted(everything.largest, 'activity', 'activities')}."
    if unasked := [problem for problem in PROBLEMS if problem not in summary.by_problem]:
        yield f"Problems not asked: {', '.join(unasked)}."
    if unmet := [status for status in _STATUSES if not everything.statuses[status]]:
        yield f"No instance is {' or '.join(unmet)}."
    if plan.assume:
        yield f"The instances were drawn to meet these assumptions: {', '.join(plan.assume)}."
    if summary.rounded:
        yield (
            f"The data of {counted(summary.rounded, 'instance')} was too fine or too large, and was rounded"
            " to a grid. The verdict is on the rounded data."
        )
    if plan.kind == "files":
        yield "Both sides get the same reading of a file, so a misreading would not show as a disagreement."
    yield "The constraints are lags and dates. Resources are not modelled."


def _table(
    summary: Summary, first: Column, groups: Sequence[tuple[Text, Group]], caption: str, name: str
) -> Table:
    # A verdict that never occurs needs no column.
    verdicts = [
        verdict for verdict in (*VERDICTS, SKIPPED) if verdict == "agree" or summary.all.verdicts[verdict]
    ]
    # As where the algebra gave no answer.
    with_others = not summary.all.statuses.keys() <= set(_STATUSES)
    with_sizes = name != "sizes"

    def row(label: Text, group: Group) -> list[Text]:
        statuses = [group.statuses[status] for status in _STATUSES]
        counts = [
            group.count,
            *statuses,
            *[group.count - sum(statuses)] * with_others,
            *(group.verdicts[verdict] for verdict in verdicts),
        ]
        return [label, *[group.sizes] * with_sizes, *(f"{count:,}" for count in counts)]

    headings = [*["size"] * with_sizes, "total", *_STATUSES, *["other"] * with_others, *verdicts]
    columns = [first, *(Column(heading.capitalize(), numeric=True) for heading in headings)]
    total = row("All", summary.all) if len(groups) > 1 else ()
    return Table(columns, [row(*labelled) for labelled in groups], caption, name, total)
