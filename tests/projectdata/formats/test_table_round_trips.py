"""Seeded: a plan is scheduled by a plain loop, written as some tool would export it, and read again."""

import csv
import io
import os
import random
import re
from datetime import date, timedelta

import pytest

import algebraic

ROUNDS = int(os.environ.get("TROPICHECK_FUZZ_ROUNDS", "15"))
DATES = ["%Y-%m-%d", "%a %m/%d/%y", "%d.%m.%Y", "%d-%b-%y", "%B %d, %Y", "%m/%d/%Y", "%d/%m/%y"]


def drawn(rng, *, phases=False, typed=False):
    """Rows of (start, finish, links, is a summary). A link is (row, type, lag)."""
    rows = []
    for _ in range(rng.randint(2, 4)):
        head, heads = len(rows), [k for k, row in enumerate(rows) if row[3]]
        opens = rows[heads[-1]][1] if heads else 0
        rows += [None] * phases
        for _ in range(rng.randint(2, 4)):
            duration, start, links = rng.randint(1, 9), opens, []
            earlier = list(range(head + 1 if phases else 0, len(rows)))
            for k in rng.sample(earlier, min(len(earlier), rng.randint(phases, 2))):
                kind, lag = (
                    ("FS", 0) if phases else (rng.choice(["FS", "FS", "SS", "FF"]), rng.randint(-1, 3))
                )
                links.append((k, kind, lag))
                start = max(start, rows[k][kind[0] == "F"] + lag - duration * (kind[1] == "F"))
            start += rng.randint(0, 9) if typed and rows and not links else 0
            rows.append((start, start + duration, links, False))
        if phases:
            rows[head] = (
                opens,
                max(row[1] for row in rows[head + 1 :]),
                [(k, "FS", 0) for k in heads[-1:]],
                True,
            )
    return rows


def exported(rng, rows, *, week=5, leave_out=(), row_zero=False):
    first = date(2027, 1, 4) + timedelta(rng.randrange(300))
    days = [day for k in range(400) if (day := first + timedelta(k)).weekday() < week]
    form = rng.choice(DATES[:5] if "Duration" in leave_out else DATES)
    clocks = rng.choice([("", ""), (" 08:00", " 17:00"), (" 9:00 AM", " 6:00 PM")])
    link_form = rng.choice(["{}{}{:+} days", "{}{} {:+}d", "{}-{}=P{}D", "{}: {} {}"])
    lines = [
        {
            "ID": k + 1,
            "Task Name": f"Work {k + 1}",
            "Duration": f"{finish - start} days",
            "Start": days[start].strftime(form) + clocks[0],
            "Finish": days[finish - 1].strftime(form) + clocks[1],
            "Predecessors": ";".join(link_form.format(row + 1, kind, lag) for row, kind, lag in links),
        }
        for k, (start, finish, links, _) in [
            *[(-1, (0, max(row[1] for row in rows), [], True))] * row_zero,
            *enumerate(rows),
        ]
    ]
    stream = io.StringIO()
    headings = [heading for heading in lines[0] if heading not in leave_out]
    writer = csv.DictWriter(stream, headings, extrasaction="ignore", delimiter=rng.choice(",;\t"))
    writer.writeheader()
    writer.writerows(lines)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("plan", "export"),
    [
        ({}, {}),
        ({}, {"week": 6}),
        ({"typed": True}, {"week": 7}),
        ({"typed": True}, {"leave_out": ["Duration"]}),
        ({}, {"leave_out": ["ID"]}),
        ({}, {"leave_out": ["ID"], "row_zero": True}),
        ({"phases": True}, {}),
        ({"phases": True}, {"week": 7, "leave_out": ["ID"], "row_zero": True}),
    ],
    ids=str,
)
def test_an_export_is_read_as_it_was_planned(table, plan, export):
    rng, wrong = random.Random(str((plan, export))), []
    for _ in range(ROUNDS):
        rows = drawn(rng, **plan)
        if not any(links for _, _, links, _ in rows):
            continue
        instance = table(text := exported(rng, rows, **export))
        # What may be chance is not assumed, but the cause names the option that says it.
        if causes := " ".join(instance.file_dates.causes):
            columns = dict(re.findall(r"--column (release|outline)=(\w+)", causes))
            week = re.search(r"--workdays (\d)", causes)
            instance = table(text, columns=columns, workdays=week and int(week[1]))
        project = instance.project
        starts = dict(zip(project.ids, algebraic.solve(project, "critical-path").start, strict=True))
        if starts != {str(k + 1): row[0] for k, row in enumerate(rows) if not row[3]}:
            wrong.append(text)
    assert wrong == []
