from fractions import Fraction

import pytest

from projectdata import InputError

HALF = Fraction(1, 2)
IDS = ["1", "2", "3", "5", "A", "A-1", "CLASS", "Dig, then fill"]


@pytest.fixture
def links(table):
    """The links that a cell states, among tasks that last 4 days."""

    def links(cell, separator="\t", **options):
        rows = [("id", "duration", "predecessors"), *((key, "4", "") for key in IDS), ("Z", "4", cell)]
        instance = table(
            "".join(separator.join(f'"{cell}"' for cell in row) + "\n" for row in rows), **options
        )
        return [
            (IDS[link.predecessor], *(part for part in link[2:] if part is not None))
            for link in instance.links
        ]

    return links


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("3,5", [("3", "FS", 0), ("5", "FS", 0)]),
        ("3; 5;", [("3", "FS", 0), ("5", "FS", 0)]),
        ("3FS-7 days", [("3", "FS", -7)]),
        ("3ss + 14d,2FF", [("3", "SS", 14), ("2", "FF", 0)]),
        ("1SF+1w", [("1", "SF", 5)]),
        ("A-1FS-1", [("A-1", "FS", -1)]),
        ("A-1", [("A-1", "FS", 0)]),
        ("A+9", [("A", "FS", 9)]),
        ("3-2d", [("3", "FS", -2)]),
        ("CLASS,CLASSSS–1", [("CLASS", "FS", 0), ("CLASS", "SS", -1)]),
        ("Dig, then fill", [("Dig, then fill", "FS", 0)]),
        ("A: FF 2", [("A", "FF", 2)]),
        ("1EA+0,5 Tage;2AA-4 Std.", [("1", "FS", HALF), ("2", "SS", -HALF)]),
        ("1EA+1,5;2", [("1", "FS", 1 + HALF), ("2", "FS", 0)]),
        ("1FS+1,5", [("1", "FS", 1), ("5", "FS", 0)]),
        ("1FS+1,2SS+3", [("1", "FS", 1), ("2", "SS", 3)]),
        ("1FS+50%,2SS-25 %", [("1", "FS", 2), ("2", "SS", -1)]),
        ("1FS+1d..1w,2SS..3", [("1", "FS", 1, 5), ("2", "SS", 0, 3)]),
        ("n/a", []),
    ],
)
def test_predecessors_as_planners_write_them(links, cell, expected):
    assert links(cell) == expected


@pytest.mark.parametrize("codes", ["EA AA EE AE", "FC CC FF CF", "FD DD FF DF", "TI II TT IT"])
def test_link_types_in_other_languages(links, codes):
    assert [kind for _, kind, _ in links(";".join("A" + code for code in codes.split()))] == [
        "FS",
        "SS",
        "FF",
        "SF",
    ]


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("1FS+2 edays", "elapsed time"),
        ("1EA+2 fTage", "elapsed time"),
        ("1FS+50e%", "elapsed time"),
        ("1FS+2m", "no sure length"),
        ("1FS+2 fortnights", "the lag in"),
        ("1FS+3..2", "maximum lag 2 is less"),
        ("1-3", "unknown predecessor"),
        ("1+3", "unknown predecessor"),
        ("1XY", "unknown predecessor"),
        ("#N/A", "unknown predecessor"),
        ("?", "unknown predecessor"),
        ("1,2,...", "cut it short"),
    ],
)
def test_a_doubtful_link_is_refused(links, cell, message):
    with pytest.raises(InputError, match=f"row 10, 'predecessors': .*{message}"):
        links(cell)


def test_a_comma_after_a_lag_is_settled_by_the_decimal_option(links):
    with pytest.raises(InputError, match=r"one link or two; give --decimal"):
        links("1FS+1,5", ";")
    assert links("1FS+1,5", ";", decimal="comma") == [("1", "FS", 1 + HALF)]
    assert len(links("1FS+1,5", ";", decimal="point")) == 2


def test_elapsed_days_are_read_when_every_day_is_worked(links):
    assert links("1FS+2 edays,2FS+1 ewk", workdays=7) == [("1", "FS", 2), ("2", "FS", 7)]


@pytest.mark.parametrize(
    ("kind", "field", "lag", "back"),
    [
        ("FS", "finish_start", 1, -9),
        ("SS", "start_start", 1, -3),
        ("FF", "finish_start", -3, -5),
        ("SF", "start_start", -3, 1),
    ],
)
def test_each_link_type_moves_the_successors_start(table, kind, field, lag, back):
    project = table(f"id,duration,predecessors\nA,6,\nB,4,A{kind}+1..3\n").project
    assert getattr(project, field).dense()[1, 0] == lag
    assert project.start_start.dense()[0, 1] == back


def test_types_and_lags_may_have_their_own_columns(table):
    head = "id,duration,predecessors,type,lag,max lag\nA,1,,FS,0,\nB,1,A,Start to Start,2,4\n"
    assert table(head + "C,1,A;B,FF,1;-1,\n").links == (
        (0, 1, "SS", 2, 4),
        (0, 2, "FF", 1, None),
        (1, 2, "FF", -1, None),
    )
    for row, message in [
        ("C,1,,,3,", "0 links for '3'"),
        ("C,1,AFS+1,,3,", "its own lag"),
        ("C,1,A,XX,,", "not FS"),
    ]:
        with pytest.raises(InputError, match=message):
            table(head + row)


@pytest.mark.parametrize(
    ("heading", "cell", "options", "expected"),
    [
        ("duration", "2 wks", {}, 10),
        ("duration", "2 wks", {"workdays": 6}, 12),
        ("duration", "3 days?", {}, 3),
        ("duration", "1 mon", {}, 20),
        ("duration", "3 hrs", {"hours_per_day": 6}, HALF),
        ("duration", "1,125", {}, Fraction(9, 8)),
        ("duration", "1.200,5", {}, 1200 + HALF),
        ("duration", "1\u00a0200", {}, 1200),
        ("duration", "1.200", {"decimal": "comma"}, 1200),
        ("duration", "５", {}, 5),
        ("duration (weeks)", "3", {}, 3),
        ("duration", "1w 2d 4h", {}, 7.5),
        ("duration", "1 Woche 1,5 Tage", {}, 6.5),
        ("duration", "2d4h", {}, 2.5),
        ("duration (weeks)", "10 days", {}, 2),
        ("duration (weeks)", "3", {"start": "2027-01-04"}, 15),
    ],
)
def test_durations(table, heading, cell, options, expected):
    assert table(f"id;{heading}\nA;{cell}\n", **options).project.start_finish.diagonal() == [expected]


@pytest.mark.parametrize(
    "cell", ["1.200", "3-5", "1w 2", "about 3", "50%", "nan", "inf", "8:00", "2 edays", "1 yr", "(3)"]
)
def test_a_doubtful_duration_is_refused(table, cell):
    with pytest.raises(InputError, match="row 2, 'duration'"):
        table(f"id;duration\nA;{cell}\n")


def outlined(first="", summary="", last=""):
    return (
        "ID,Duration,Predecessors,Outline Level,Active\n"
        f"1,1,{first},1,Yes\n2,9,{summary},1,Yes\n3,2,,2,Yes\n4,9,,2,Yes\n5,3,,3,Yes\n6,7,1,3,No\n7,1,{last},1,Yes\n"
    )


def pairs(instance):
    ids = instance.project.ids
    return [(ids[link.predecessor], ids[link.successor]) for link in instance.links]


def test_links_of_a_summary_hold_for_its_tasks(table):
    instance = table(outlined(summary="1SS+1", last="2;6"))
    assert instance.project.ids == ("1", "3", "5", "7")
    assert pairs(instance) == [("1", "3"), ("1", "5"), ("3", "7"), ("5", "7")]
    assert "Inactive, so left out with their links: row 7." in instance.notes


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (outlined(last="2SS"), "counts from the start of a summary"),
        (outlined(summary="1FF"), "holds back the finish of a summary"),
        (outlined(last="2FS..3"), "maximum lag and a summary"),
        (outlined(last="2FS+10%"), "percentage"),
        (outlined(summary="5"), "ties a summary row to a task under it"),
        ("ID,Duration,Predecessors,Summary\n1,5,,Yes\n2,5,,No\n3,1,1,No\n", "does not show which tasks"),
        ("ID,Duration,Active\n1,5,perhaps\n", "expected yes or no"),
        ("ID,Duration,Outline Level\n" + "".join(f"{k},1,{k}\n" for k in range(40)), "nested deeper"),
    ],
)
def test_what_a_summary_cannot_honour_is_refused(table, text, message):
    with pytest.raises(InputError, match=message):
        table(text)


@pytest.mark.parametrize(
    "text",
    [
        "ID,Name,Duration,Predecessors\nS,Walls,5,\nA,   North,2,\nB,   South,3,\nC,Roof,1,S\n",
        "ID,Name,Duration,Predecessors\nS,Walls,,\nA,  North,2,\nB,  South,3,\nC,Roof,1,S\n",
        "ID,Level,Duration,Predecessors\nS,1,,\nA,2,2,\nB,2,3,\nC,1,1,S\n",
        "ID,Outline Level,Duration,Predecessors\nS,1E+00,5,\nA,２,2,\nB,2.0,3,\nC,1,1,S\n",
        "ID,Parent,Duration,Predecessors\nA,S,2,\nB,S,3,\nS,,5,\nC,Epic 7,1,S\n",
        "ID,WBS,Duration,Predecessors\nS,1,,\nA,1.1,2,\nB,1.1,3,\nC,2,1,S\n",
        "ID,WBS,Duration,Predecessors\nS,1.0,5,\nA,1.1,2,\nB,1.10,3,\nC,2.0,1,S\n",
    ],
)
def test_an_outline_may_be_shown_in_many_ways(table, text):
    assert pairs(table(text)) == [("A", "C"), ("B", "C")]


@pytest.mark.parametrize(
    ("rows", "noted"), [("1\t1.200\n", "1.200"), ("1\t1\n2\t1\n3\t1\t1FS+1,2\n", "3FS+1,5")]
)
def test_a_mark_that_custom_settled_gets_a_note(table, rows, noted):
    text = f"id\tduration\tpredecessors\n{rows}"
    assert any(noted in note for note in table(text).notes)
    assert not any(noted in note for note in table(text, decimal="point").notes)


def test_a_column_of_types_may_mark_the_summaries(table):
    assert table("ID,Type,Duration\n1,Summary,5\n2,Task,2\n3,Milestone,0\n").project.ids == ("2", "3")


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("ID,Duration,Start,Finish\n1,5,,\n2,2,,\n", "summary rows, if any, were scheduled as tasks"),
        ("ID,Duration,Level\n1,5,1\n2,2,2\n", "give --column outline=Level if they are summaries"),
        ("ID,Duration,Predecessors\nED,5,\nB,2,EDIT\n", "The link type IT was read as SF."),
    ],
)
def test_a_reading_that_may_not_be_meant_gets_a_note(table, text, note):
    assert note in " ".join(table(text).notes)


def test_a_lag_after_a_type_needs_no_plus(table):
    assert table("id,duration,predecessors\n1,1,\n2,1,1SS2d\n").links == ((0, 1, "SS", 2, None),)


@pytest.mark.parametrize(
    ("rows", "loop"),
    [
        ("1,Go,0,2\n2,Stop,0,1", "1 (Go), 2 (Stop)"),
        ("1,,2,\n2,,2,1;3SS\n3,,4,2FF", "2, 3"),
        ("1,,2,1SS", "1"),
        ("1,,2,2SS+0..0\n2,,2,", None),
    ],
)
def test_a_loop_that_can_be_kept_gets_a_note(table, rows, loop):
    notes = table(f"ID,Name,Duration,Predecessors\n{rows}").notes
    found = [note.split(". ")[0] for note in notes if "loop" in note]
    assert found == ([f"Links form a loop through {loop}"] if loop else [])
