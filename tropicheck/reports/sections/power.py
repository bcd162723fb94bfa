"""Whether the check would have caught a mistake."""

from collections.abc import Iterator
from pathlib import PurePath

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
        " time, and random instances are checked until one exposes each. A mistake in a formula is an edit of"
        " a theorem file, and meets that file's instances. The others meet the default random projects."
        f" The check catches {len(needed):,} of {len(faults):,}."
    )
    if needed:
        text += (
            f" Half of those take at most {counted(needed[(len(needed) - 1) // 2], 'instance')}, and the"
            f" hardest takes {needed[-1]:,}."
        )
    drawn = {PurePath(result.file).stem: result.drawn for result in summary.theorems if result.in_ledger}
    drawn[""] = summary.run.plan.count
    if late := sum((fault.needed or 0) > drawn.get(fault.theorem, 0) for fault in faults):
        text += f" This run's own random instances would have missed {late:,} of them."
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
    place = f"{fault.theorem}.trop" if fault.theorem else fault.problem
    return [described, (place, Aside(fault.family)), f"{fault.needed:,}", Mark("caught", "good")]
