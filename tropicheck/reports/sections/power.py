"""Whether the check would have caught a mistake."""

from collections.abc import Iterator

from compare.results.studies import Fault
from compare.text import counted
from tropicheck.reports.document import Aside, Block, Column, Formula, Mark, Paragraph, Section, Table, Text
from tropicheck.reports.summary import Summary

_SIDES = {"algebra": "the closed forms", "solver": "the LP and MILP models"}
_COLUMNS = (
    Column("Fault", width=0.52),
    Column("Caught on", width=0.17),
    Column("Instances", numeric=True),
    Column("Outcome"),
)


def seeded_faults(summary: Summary) -> Iterator[Section]:
    if not summary.studies or not (faults := summary.studies.faults):
        return
    needed = sorted(fault.needed for fault in faults if fault.needed is not None)
    text = (
        "Agreement means little unless a mistake would have shown. So realistic mistakes are seeded one at a"
        " time, and the default random instances are checked until one exposes each."
        f" The check catches {len(needed):,} of {len(faults):,}."
    )
    if needed:
        text += (
            f" Half of those take at most {counted(needed[(len(needed) - 1) // 2], 'instance')}, and the"
            f" hardest takes {needed[-1]:,}."
        )
    if late := sum(count > summary.run.plan.count for count in needed):
        text += (
            f" This run's own {counted(summary.run.plan.count, 'random instance')} would have missed"
            f" {late:,} of them."
        )
    blocks: list[Block] = [Paragraph(text)]
    for side in dict.fromkeys(fault.side for fault in faults):
        rows = [_row(fault) for fault in faults if fault.side == side]
        caption = f"Faults seeded in {_SIDES.get(side, side)}, and how many instances it takes to catch each."
        blocks.append(Table(_COLUMNS, rows, caption, f"faults-{side}"))
    yield Section("Seeded faults", blocks)


def _row(fault: Fault) -> list[Text]:
    described = (Formula(fault.name), Aside(Formula(fault.about)))
    if fault.needed is None:
        return [described, "–", "–", Mark("survives", "bad")]
    return [described, (fault.problem, Aside(fault.family)), f"{fault.needed:,}", Mark("caught", "good")]
