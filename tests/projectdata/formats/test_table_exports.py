"""Tables as planners' tools export them, and as people make them by hand."""

import json
from datetime import datetime

import pytest
from support import CASES

import algebraic
from projectdata import InputError, read_instances
from projectdata.errors import NoProjectError

TABLES = CASES / "tables"
EXPECTED = list(map(json.loads, (TABLES / "expected.jsonl").read_text().splitlines()))


def starts(instance):
    """The earliest starts, as in "A=0 B=2", which must be on the file's own dates if it has any."""
    project = instance.project
    times = algebraic.solve(project, "critical-path").start
    if instance.file_dates:
        finishes = times + project.start_finish.diagonal()
        assert instance.file_dates.differing(times.tolist(), finishes.tolist()) == []
    return " ".join(f"{key}={time}" for key, time in zip(project.ids, times, strict=True))


@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: case["file"])
def test_each_kind_of_table_gets_the_right_answer(case):
    (instance,) = read_instances(TABLES / case["file"], start=case["args"][1] if case["args"] else None)
    assert starts(instance) == " ".join(f"{key}={time}" for key, time in case["starts"].items())
    assert algebraic.solve(instance.project, "critical-path").value == case["length"]


EXPORTS = {
    "MS Project, German, with a typed start": (
        "Nr.;Vorgangsname;Dauer;Anfang;Ende;Vorgänger\n1;Aushub;2 Tage;Mo 01.03.27;Di 02.03.27;\n"
        '2;Kran;1 Tag;Mo 08.03.27;Mo 08.03.27;\n3;Wand;3 Tage;Mi 10.03.27;Fr 12.03.27;"1;2EA+1 Tag"\n',
        "1=0 2=5 3=7",
    ),
    "MS Project, half days and a milestone": (
        "ID,Name,Duration,Start_Date,Finish_Date,Predecessors\n"
        "1,Mark,4 hrs,3/1/2027 8:00 AM,3/1/2027 12:00 PM,\n"
        "2,Cut,1.5 days,3/1/2027 1:00 PM,3/2/2027 5:00 PM,1\n"
        "3,Done,0 days,3/2/2027 5:00 PM,3/2/2027 5:00 PM,2\n",
        "1=0 2=1/2 3=2",
    ),
    "MS Project, a manual task": (
        "ID,Task Mode,Duration,Start,Finish,Predecessors\n1,Auto Scheduled,2,2027-03-01,2027-03-02,\n"
        "2,Manually Scheduled,1,2027-03-05,2027-03-05,1\n",
        "1=0 2=4",
    ),
    "MS Project, as late as possible": (
        "ID,Duration,Start,Finish,Predecessors,Constraint Type\n"
        "1,5,2027-03-01,2027-03-05,,As Soon As Possible\n"
        "2,1,2027-03-04,2027-03-04,,As Late As Possible\n3,1,2027-03-05,2027-03-05,2,As Soon As Possible\n",
        "1=0 2=0 3=1",
    ),
    "MS Project, row 0 above indented names": (
        "Task Name,Duration,Start,Finish,Predecessors\nAll,5,2027-03-01,2027-03-05,\n"
        "   Dig,2,2027-03-01,2027-03-02,\n   Pour,3,2027-03-03,2027-03-05,1\n",
        "1=0 2=2",
    ),
    "MS Project, row 0 with its id": (
        "ID,Duration,Start,Finish,Predecessors\n0,5,2027-03-01,2027-03-05,\n"
        "1,2,2027-03-01,2027-03-02,\n2,3,2027-03-03,2027-03-05,1\n",
        "1=0 2=2",
    ),
    "ids under an unknown heading": ("Ticket,Title,Days,After\n101,Dig,2,\n102,Pour,3,101\n", "101=0 102=2"),
    "MS Project, the top summary in row 1": (
        "Task Name,Duration,Start,Finish,Predecessors\nAll,5,2027-03-01,2027-03-05,\n"
        "   Dig,2,2027-03-01,2027-03-02,\n   Pour,3,2027-03-03,2027-03-05,2\n",
        "2=0 3=2",
    ),
    "ProjectLibre, from 9 to 6": (
        "ID\tName\tDuration\tStart\tFinish\tPredecessors\n1\tDig\t2 days?\t3/1/27 9:00 AM\t3/2/27 6:00 PM\t\n"
        "2\tHire\t1 day\t3/4/27 9:00 AM\t3/4/27 6:00 PM\t\n"
        "3\tPour\t2 days\t3/5/27 9:00 AM\t3/8/27 6:00 PM\t1;2\n",
        "1=0 2=3 3=4",
    ),
    "GanttProject, with every kind of link": (
        "ID,Name,Begin date,End date,Duration,Predecessors,Outline number\n0,Shell,3/1/27,3/9/27,7,,1\n"
        "4,Walls,3/1/27,3/5/27,5,,1.1\n2,Roof,3/5/27,3/9/27,3,4-FS=P-1D,1.2\n"
        "7,Wire,3/9/27,3/10/27,2,4-SS>P2D;2-FF=P1D,2\n9,Done,3/11/27,3/11/27,0,0;7-FS>P0D,3\n\n\n"
        "ID,Name,Default role,e-mail\n0,fitter,Default:0,\n",
        "4=0 2=4 7=6 9=8",
    ),
    "GanttProject, French": (
        "ID,Nom,Date de début,Date de fin,Durée,Prédécesseurs\n0,Mur,01/03/2027,03/03/2027,3,\n"
        "1,Toit,04/03/2027,05/03/2027,2,0\n,,,,,\nID,Nom,Rôle par défaut,Courriel,,\n0,maçon,Default:0,,,\n",
        "0=0 1=3",
    ),
    "Smartsheet": (
        "Task Name,Duration,Start,Finish,Predecessors,% Complete\nDig,2d,03/01/27,03/02/27,,100%\n"
        "Pour,1w,03/03/27,03/09/27,1,\nCure,~0,03/09/27,03/09/27,2,\nWall,1d,03/12/27,03/12/27,2FS +2d,\n",
        "1=0 2=2 3=7 4=9",
    ),
    "weeks of seven days, with time zones and headings of several words": (
        "ID,Duration,Task Start Date,Scheduled End Date,After\n"
        "1,1 wk,2027-03-01T08:00+01:00,2027-03-07T17:00+01:00,\n"
        "2,2 wks,2027-03-08T08:00+01:00,2027-03-21T17:00+01:00,1\n",
        "1=0 2=7",
    ),
    "Italian": (
        "ID;Durata;Inizio;Fine;Predecessori\n1;2 g;1 giugno 2027;2 giugno 2027;\n"
        "2;1 g;3 giu 2027;3 giu 2027;1\n",
        "1=0 2=2",
    ),
    "dates that look like links, beside the links": (
        "ID,Duration,After,Start\n1,2,,3-15-2027\n2,1,1,3-17-2027\n3,1,2,3-18-2027\n",
        "1=0 2=2 3=3",
    ),
    "Primavera, with its links twice": (
        "Activity ID,Activity Name,Original Duration,Start,Finish,Predecessors,Predecessor Details\n"
        "A1000,Dig,4d,01-Mar-27 A,04-Mar-27,,\nA1010,Pipe,3d,03-Mar-27,05-Mar-27,A1000,A1000: SS 2\n"
        'A1020,Done,0d,,05-Mar-27*,"A1000, A1010","A1000: FS, A1010: FS"\n',
        "A1000=0 A1010=2 A1020=5",
    ),
    "Primavera, with rows for its WBS": (
        "Activity ID,Activity Name,Original Duration,Start,Finish,Predecessors\n"
        "Civil works,,5,01-Mar-27,05-Mar-27,\n  A10,Dig,2,01-Mar-27,02-Mar-27,\n"
        "  A20,Pour,3,03-Mar-27,05-Mar-27,A10\n"
        "Steel,,2,08-Mar-27,09-Mar-27,\n  A30,Erect,2,08-Mar-27,09-Mar-27,A20\n",
        "A10=0 A20=2 A30=5",
    ),
    "a week of six days": (
        "ID,Duration,Start,Finish,Predecessors\n1,6,2027-03-01,2027-03-06,\n2,2,2027-03-08,2027-03-09,1\n",
        "1=0 2=6",
    ),
    "a finish that is the start plus the duration": (
        "ID,Days,Start,End,After\n1,7,2027-03-01,2027-03-08,\n2,2,2027-03-08,2027-03-10,1\n",
        "1=0 2=7",
    ),
    "hours, with a typed start": (
        "ID,Duration (hours),Start,Finish,After\n1,16,2027-03-01,2027-03-02,\n2,8,2027-03-04,2027-03-04,\n",
        "1=0 2=24",
    ),
    "summaries without durations": (
        "ID,Name,Duration,Start,Finish,After\n1,Shell,,2027-03-01,2027-03-05,\n"
        "2,Dig,2,2027-03-01,2027-03-02,\n"
        "3,Pour,3,2027-03-03,2027-03-05,2\n4,Roof,1,2027-03-08,2027-03-08,1\n",
        "2=0 3=2 4=5",
    ),
    "a long task beside a chain is no summary": (
        "ID,Duration,Start,Finish,After\n1,1,2027-03-01,2027-03-01,\n2,3,2027-03-02,2027-03-04,1\n"
        "3,1,2027-03-02,2027-03-02,1\n4,2,2027-03-03,2027-03-04,3\n5,1,2027-03-10,2027-03-10,\n",
        "1=0 2=1 3=1 4=2 5=7",
    ),
    "only dates, and no links": (
        "Task,From,To\nDig,2027-03-01,2027-03-02\nPour,2027-03-08,2027-03-09\n",
        "Dig=0 Pour=5",
    ),
    "only dates, through a weekend": (
        "ID,Start,End,After\n1,2027-03-04,2027-03-07,\n2,2027-03-08,2027-03-09,1\n",
        "1=0 2=4",
    ),
    "only dates, with a milestone": (
        "ID,Start,End,After\n1,2027-03-01,2027-03-03,\n2,2027-03-03,2027-03-03,1\n"
        "3,2027-03-04,2027-03-04,2\n",
        "1=0 2=3 3=3",
    ),
    "only dates, as serial numbers beside empty durations": (
        "ID,Duration,Start,End,After\n1,,46447,46449,\n2,,46450,46450,1\n",
        "1=0 2=3",
    ),
    "a deadline without --start": (
        "ID,Duration,Start,Deadline,After\n1,2,2027-03-01,,\n2,1,2027-03-03,2027-03-05,1\n",
        "1=0 2=2",
    ),
}


@pytest.mark.parametrize("name", EXPORTS)
def test_an_export_gets_its_own_dates(table, name):
    text, expected = EXPORTS[name]
    instance = table(text)
    assert bool(instance.file_dates) == ("27" in text or "46447" in text)
    assert starts(instance) == expected


def test_a_workbook_with_dates_is_found_among_its_other_sheets(workbook):
    def day(number, hour):
        return datetime(2027, 3, number, hour)

    def assignments(sheet):
        sheet.parent.create_sheet("Assignment_Table").append(
            ["Task Name", "Resource Name", "Start", "Finish"]
        )

    rows = [
        ["ID", "Start", "Finish", "Predecessors"],
        [1, day(1, 9), day(2, 18)],
        [2, day(3, 9), day(3, 18), 1],
    ]
    assert starts(read_instances(workbook(rows, assignments))[0]) == "1=0 2=2"


@pytest.mark.parametrize(
    "text",
    [
        # Headings.
        "taskID,expectedDays,dependsOnTaskIds\nA,2,\nB,3,A\nC,1,A;B\n",
        "Activity,Optimistic,Most likely,Pessimistic,Expected time,Predecessors\nA,1,1,7,2,\n"
        "B,1,2,9,3,A\nC,1,1,1,1,B\n",
        "Task,No. of days,Predecessor(s)\nA,2,\nB,3,A\nC,1,B\n",
        "Task,Est. duration in days,Remaining duration,Depends on\nA,2,0,\nB,3,1,A\nC,1,1,B\n",
        "Slug,Title,Duration,After\nA,Dig,2,\nB,Pour,3,A\nC,Cure,1,B\n",
        "No.,Tag,Duration,After\n1,A,2,\n2,B,3,A\n3,C,1,BFS+0d\n",
        # Working time, not calendar time.
        "ID,Duration (calendar days),Duration (working days),After\nA,4,2,\nB,3,3,A\nC,1,1,B\n",
        "ID,Calendar Days,Work Days,After\nA,4,2,\nB,3,3,A\nC,1,1,B\n",
        "ID,Elapsed Duration,Duration,After\nA,4,2,\nB,3,3,A\nC,1,1,B\n",
        "ID;Dauer (Kalendertage);Arbeitstage;Vorgänger\nA;4;2;\nB;3;3;A\nC;1;1;B\n",
        # Types and lags.
        "ID,Duration,After,Logic,Lag/Lead (days)\nA,2,,,0 days\nB,3,A,SS,2\nC,1,B,FF,1\n",
        "ID,Duration,Predecessor,Dependency\nA,2,,\nB,3,A,SS+2\nC,1,B,Finish-to-Start\n",
        "ID,Duration,Pred 1,Type 1,Lag 1,Pred 2,Type 2,Lag 2\nA,2,,,,,,\nB,3,A,FS,0,,,\nC,1,A,FS,1,B,SS,3\n",
        "ID,Duration,After,Lead,Cost,Leveling Delay\nA,2,,ops,0,0\nB,3,A,dev,7,2\nC,1,B,dev,2,0\n",
        "ID,Name,Duration,Predecessors,Predecessor names\nA,Dig,2,,\nB,Pour,9,A,Dig\nC,Cure,1,BSS+3,Pour\n",
        "ID,Duration,After,Crew\nA,2,,X\nB,3,A,B\nC,1,B,A\n",
        "ID,Duration,After,Owner,Office,Block\nA,2,,SS,SF,A\nB,3,A,SS,NY,A\nC,1,B,SS,SF,A\n",
        "ID,Days,Total duration,After,Phone\nA,2,2,,\nB,3,5,A,+4930123\nC,1,6,B,\n",
        "ID,Name,Duration,After,Team\nA,Design,2,,Studio\nB,Build,3,A,Design\nC,Test,1,B,Lab\n",
        # Lists without quotes.
        "ID,Duration,After\nA,2,\nB,3,A\nC,1,A, B\n",
        "ID,Duration,After,,\nA,2,,,\nB,3,A,,\nC,1,A,BSS+3,\n",
        "ID,After,Duration\nA,,2\nB,A,3\nC,A,B,1\n",
        "ID;Duration;After;Crew;Cost\nA;2;;ops;5\nB;3;A;dev;7\nC;1;A;B;ops;9\n",
        # Arrows.
        "Activity,i,j,Days\nA,10,20,2\nB,20,30,3\nC,30,40,1\n",
        "Activity,Nodes,Days\nA,1-2,2\nB,2-3,3\nC,3→4,1\n",
        "Activity,Predecessor event,Successor event,Time\nA,a,b,2\nB,b,c,3\nC,c,d,1\n",
        "Activity,Source,Target,Time\nA,1,2,2\nB,2,3,3\nC,3,4,1\n",
        # What follows the tasks.
        "ID,Name,Duration,After\nA,Dig,2,\nB,Pour,3,A\nC,Cure,1,B\n...,...,,\n"
        "D,To add tasks insert rows here,,\n",
        "ID,Name,Duration,After\nA,Dig,2,\nB,Pour,3,A\nC,Cure,1,B\n,,,\nResource,Rate,,\nfitter,40,,\n",
        "ID,Name,Duration,After\nA,Dig,2,\nB,Pour,3,A\nC,Cure,1,B\nD,Add a new task here,,\n",
        "Task,Duration,After\nA,2,\nB,3,A\nC,1,B\nInsert new rows ABOVE this one,,\n",
        "Task,Duration,After\nA,2,\nB,3,A\nC,1,B\n<Type here to add a new task>,1 day?,\n",
        "ID,Name,Duration,After,Done\nA,Dig,2,,0%\nB,Pour,3,A,0%\nC,Cure,1,B,0%\n4,,,,0%\n"
        "5,+ Add task,0,,0%\n",
        "ID,Duration,After\nA,2,\nB,3,A\nC,1,B\n\nResources\nName,Role,Rate,Phone\nfitter,trade,40,1\n",
    ],
)
def test_tables_made_by_hand(table, text):
    assert starts(table(text)) == "A=0 B=2 C=5"


def test_a_start_among_blank_ones_is_not_the_first_day(table):
    text = "ID,Duration,Start,After\n1,2,,\n2,1,2027-03-10,\n3,1,,2\n"
    assert starts(table(text, start="2027-03-01")) == "1=0 2=7 3=8"
    assert "needs the project's first day (--start)" in " ".join(table(text).notes)


def test_the_first_day_may_tell_day_from_month(table):
    text = "Task,Start,End\nDig,01/03/2027,02/03/2027\nPour,04/03/2027,04/03/2027\n"
    assert starts(table(text, start="2027-03-01")) == "Dig=0 Pour=3"


def test_holidays_count_from_the_first_day_of_the_file(table):
    text = "ID,Duration,Start,End,After\n1,2,2027-03-01,2027-03-03,\n2,1,2027-03-04,2027-03-04,1\n"
    assert starts(table(text, holidays=["2027-03-02"])) == "1=0 2=2"


def test_arrows_may_be_their_own_names_and_have_dummies(table):
    assert starts(table("Activity,Duration\n1-2,2\n1-3,4\n2-3,0\n3-4,1\n")) == "1-2=0 1-3=0 2-3=2 3-4=4"
    text = "Activity,Tail,Head,Duration\nA,1,2,5\nB,1,3,1\ndummy,2,3,0\ndummy,2,4,0\nC,3,4,1\n"
    assert starts(table(text)) == "A=0 B=0 2-3=5 2-4=5 C=5"


def test_a_task_that_sounds_like_an_invitation_is_kept(table):
    assert table("ID,Name,Duration\n1,Add new task,2\n2,Add a row below the header,1\n").project.n == 2


@pytest.mark.parametrize(
    ("text", "message", "columns", "expected"),
    [
        (
            "ID,Duration,After,Logic\nA,2,,\nB,1,A,SS (soft)\n",
            "seems to hold link types; give --column link_type=Logic",
            {"link_type": ""},
            "A=0 B=2",
        ),
        (
            "ID,Duration (calendar days),Effort (days),After\nA,4,2,\nB,1,1,A\n",
            "--column duration=",
            {"duration": "Effort (days)"},
            "A=0 B=2",
        ),
        (
            "ID,Duration,After,Notes\n1,2,,\n2,6,,\n3,1,1,2\n",
            "row 4: '2'",
            {"predecessors": "After"},
            "1=0 2=0 3=2",
        ),
        ("ID,Duration,After,Delay\nA,2,,\nB,1,A,3\n", "--column lag=Delay", {"lag": "Delay"}, "A=0 B=5"),
        (
            "ID,Duration,After,Lead time\nA,2,,0\nB,1,A,3\n",
            "--column lag='Lead time'",
            {"lag": ""},
            "A=0 B=2",
        ),
        ("ID,Duration,After,Shift\nA,2,,\nB,1,A,+3d\n", "--column lag=Shift", {"lag": "Shift"}, "A=0 B=5"),
        ("ID,Duration,After,Type,By\nA,2,,,\nB,1,A,SS,3\n", "--column lag=By", {"lag": "By"}, "A=0 B=3"),
        (
            "ID,Duration,After,Also waits for\nA,2,,\nB,4,,\nC,1,A,B\n",
            "'Also waits for' seems to hold links that 'After' lacks",
            {"predecessors": "After"},
            "A=0 B=0 C=2",
        ),
        (
            "ID,Duration,After,Owner\n1,2,,buyer\n2,6,,joiner\n3,1,1,2\n",
            "row 4: '2' may be a predecessor",
            {"predecessors": "After"},
            "1=0 2=0 3=2",
        ),
        (
            "ID,Duration,Working days,After\nA,4,2,\nB,1,1,A\n",
            "--column duration=",
            {"duration": "Working days"},
            "A=0 B=2",
        ),
        (
            "Name,Duration,Predecessors\nMove,9,\nPack,2,\nHire,6,\nLoad,1,1;2\nUnpack,2,3\n",
            "--column id=from-0 if row 2 is row 0",
            {"id": "from-0"},
            "1=0 2=0 3=6 4=7",
        ),
        (
            "Name,Duration,Predecessors\nMove,15,\nPack,2,\nLoad,3,1\nUnpack,1,2\n",
            "--column id=from-0 if row 2 is row 0",
            {"id": "from-0"},
            "1=0 2=2 3=5",
        ),
        (
            "Name,Duration,Predecessors,Outline Level\nAll,5,,0\nDig,2,,1\nPour,3,2,1\n",
            "--column id= to number the rows from 1",
            {"id": ""},
            "2=0 3=2",
        ),
        (
            "ID,Duration,After,Crew\nA,2,,\nB,6,,\nC,1,A,B\n",
            "row 4: 'B' may be",
            {"predecessors": "After"},
            "A=0 B=0 C=2",
        ),
        ("ID,Duration,After,Pause\nA,2,,\nB,1,A,3\n", "--column lag=Pause", {"lag": "Pause"}, "A=0 B=5"),
        (
            "Activity,Predecessor,Successor,Time\nA,1,2,2\nB,2,3,3\nC,3,4,1\n",
            "activity-on-arrow table; if so, give --column from=Predecessor --column to=Successor",
            {"from": "Predecessor", "to": "Successor"},
            "A=0 B=2 C=5",
        ),
        (
            "Job,Start,End,Days\nA,1,2,3\nB,1,3,4\nC,2,3,5\n",
            "activity-on-arrow table; if so, give --column from=Start --column to=End",
            {"from": "Start", "to": "End"},
            "A=0 B=0 C=3",
        ),
        (
            "Slug,Title,Duration,After\na,Dig,2,\nb,Pour,1,a and c\nc,Hire,3,\n",
            "--column id=HEADING",
            {"id": "Slug"},
            "a=0 b=3 c=0",
        ),
    ],
)
def test_a_doubt_is_refused_with_the_option_that_settles_it(table, text, message, columns, expected):
    with pytest.raises(InputError, match=message):
        table(text)
    assert starts(table(text, columns=columns)) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Task,Start,End\nDig,01/03/2027,02/03/2027\n", "row 2, 'Start': .* give --date-order"),
        ("ID,Start,End,After\n1,2027-03-05,2027-03-01,\n", "row 2, 'End': .* before the start"),
        (
            "ID,Start,End,After\n1,2027-03-01,2027-03-02,\n2,2027-03-03,,1\n",
            "row 3, 'End': .* both of its dates",
        ),
        ("ID,Duration,After\n1,2,\n\nTask,Days,Depends on\nB,1,\n", "row 4: another table of tasks"),
        ("Activity,From,To,Days\nA,1,2,3\nB,2,,1\n", "row 3: in an activity-on-arrow table"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_row(table, text, message):
    with pytest.raises(InputError, match=message):
        table(text)


def test_a_schedule_that_was_written_out_is_no_project(table):
    with pytest.raises(NoProjectError):
        table("ID,Start,Finish,Float,Start date,Finish date\n1,0,2,0,2027-03-01,2027-03-02\n")


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (
            "ID,Duration,After\n1,7,\n2,3,\n3,4,2\n4,5,1\n5,2,\n6,3,5\n",
            "may be summary rows, as each lasts just as long as the rows below it (if so, add an "
            "Outline Level "
            "column): rows 2, 5.",
        ),
        (
            "ID,Duration,Start,Finish,After\n1,5,2027-03-01,2027-03-05,\n2,2,2027-03-01,2027-03-02,\n"
            "3,3,2027-03-03,2027-03-05,2\n",
            "(give --column outline=dates if they are summaries): row 2.",
        ),
        ("ID,Duration,Start\n1,2,2027-03-01\n2,1,TBD\n", "is not a date, and was not compared: row 3."),
        ("ID,Duration,Kick-off\n1,2,2027-03-01\n", "not compared with the file's own"),
        ("ID,Duration,Start\n1,2,1-Mar\n", "not compared with the file's own"),
    ],
)
def test_what_may_be_chance_is_only_noted(table, text, note):
    assert note in " ".join(table(text).notes)
