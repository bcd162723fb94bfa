import pytest

from projectdata import InputError, LimitError, limits

CLEAN = "id,duration,predecessors\nA,1.5,\nB,2,A\nC,3,A;B\n"


@pytest.mark.parametrize(
    "text",
    [
        'Nr.;Dauer;Vorgänger\nA;1,5 Tage;\nB;2 Tage;A\nC;3 Tage?;"A;B"\n',
        "ACTIVITY\tDuration (days)\tImmediate Predecessor(s)\nA\t1.5\t—\nB\t2\tA\nC\t3\tA, B\n",
        "Tarea;Duración;Predecesoras\nA;1,5 días;\nB;2 días;AFC\nC;3;A,B\n",
        "sep=|\nid|duration|depends_on\nA|1.5|none\nB|2|a\nC|3|A and B\n",
        "| id | duration | after |\n|---|--:|---|\n| A | 1.5 | |\n| B | 2 | A |\n| C | 3 | A B |\n",
        'Project name,"Shed" v2\nDuration,6.5\n\n' + CLEAN + ",,\nTotal,6.5,\n",
        "id,duration,predecessors\n,days,\nA,1.5,\nid,duration,predecessors\nB,2,A\nC,3,A;B",
        "id,duration,pred 1,pred 2\nA,1.5\nB,2,A\nC,3,A,B\n",
        "id,duration,predecessors\nPhase 1,,\nA,1.5,\nB,2,A\nSubtotal,3.5,\nC,3,A;B\nTotal duration,6.5,\n",
        "id,name,duration,predecessors\nA,,1.5,\nB,,2,A\nC,,3,A;B\nD,Total,6.5,\nPrinted on 1 March\n",
        "id,duration,predecessors,successors\nA,1.5,,B;C\nB,2,A,C...\nC,3,A;B,\n",
        "id,duration,predecessors,type\nA,1d 4h,,IT\nB,2,A,IT\nC,3,A;B,IT\n",
        'id,duration,successors\nA,1.5,"B,C"\nB,2,C\nC,3,\n',
        'id,"Duration\n(days)",predecessors,\nA,1.5,,\nB,2,A,\nC,3,"A\nB",\n',
        """id,duration_days,predecessors\nA,1.5,[]\nB,2,['A']\nC,3,"['A', 'B']"\n""",
    ],
)
def test_layouts_give_the_same_project(table, text):
    assert table(text).project.replace(names=None) == table(CLEAN).project


def test_the_notes_name_the_columns_used_and_not_used(table):
    instance = table(
        "No.,Task,Owner,Days,Needs\n1,Dig,crew,2,\n2,Pour,crew,1,1\n", columns={"predecessors": "needs"}
    )
    assert instance.problem == "critical-path"
    assert instance.project.names == ("Dig", "Pour")
    assert instance.notes == (
        "Columns used: No. (id), Task (name), Days (duration), Needs (predecessors).",
        "Columns not used: Owner.",
    )


@pytest.mark.parametrize(
    ("text", "ids"),
    [
        ("Task Name,Duration,Predecessors\nDig,1,\nPour,1,1\n", ("1", "2")),
        ("Task Name,Duration,Predecessors\nDig,1,\nPour,1,Dig\n", ("Dig", "Pour")),
        ("ID,Name,Duration,Predecessors\n7,Dig,1,\n8,Pour,1,dig\n", ("7", "8")),
        ("Activity,Description,Time,Predecessors\nA,Dig,1,\nB,Pour,1,A\n", ("A", "B")),
        ("WBS,Name,Duration,Predecessors\n1,All,,\n1.1,Dig,1,\n1.2,Pour,1,1.1\n", ("1.1", "1.2")),
        ("ID,Name,Duration,Predecessors\n01,Dig,1,\n02,,,\n,Phase 2,,\n03,Pour,1,1.0\n", ("01", "03")),
        ("ID,Unique ID,Duration,Unique ID Predecessors\n1,2,1,\n2,1,1,2\n", ("2", "1")),
        ("ID,WBS,Duration,WBS Predecessors\n1,1.1,1,\n2,1.2,1,1.1\n", ("1.1", "1.2")),
        ("Item,Name,Duration,Predecessors\n1,Dig,1,0\n2,Pour,1,1\n", ("1", "2")),
        ("id,duration,predecessors\nSum,1,\nTotal,1,SumFS\n", ("Sum", "Total")),
        ("ID,Summary,Duration,Predecessors\nK-1,Dig,1,\nK-2,Pour,1,K-1\n", ("K-1", "K-2")),
    ],
)
def test_links_find_their_rows(table, text, ids):
    instance = table(text)
    assert (instance.project.ids, instance.links) == (ids, ((0, 1, "FS", 0, None),))


def test_a_column_without_a_heading_goes_by_its_number(table):
    instance = table(",Name,Duration,Predecessors\n0,Dig,1,\n1,Pour,1,0\n", columns={"id": "column 1"})
    assert (instance.project.ids, instance.links) == (("0", "1"), ((0, 1, "FS", 0, None),))


def test_computed_dates_are_not_taken_for_bounds(table):
    assert table("id,duration,earliest start\nA,1,4\n").project.release == [4]
    assert table("id,duration,earliest start,slack\nA,1,4,0\n").project.release == [0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN + "\nA,1,\n", "plan.csv: row 6, 'id': the duplicate id 'A' is also that of row 2"),
        (CLEAN + "D,1,Z\n", "row 5, 'predecessors': unknown predecessor 'Z'"),
        (CLEAN + "D,,\n", "row 5, 'duration': the duration is blank"),
        (CLEAN + "D,−2,\n", "row 5, 'duration': .* is negative"),
        (CLEAN + ",2,A\n", "row 5, 'id': the task has no id"),
        (CLEAN + "D,1,B,Z\n", "row 5: has 4 cells.* double quotes"),
        ("id,duration,pred,release\n1,1,,\n2,1,,\n3,1,1,2,\n", "row 4: has 5 cells"),
        (CLEAN + 'D,1,"B\nE,1,\n', "row 5: a cell begins with a quote"),
        (CLEAN + "D,1", "row 5: .* cut off"),
        ("id,duration\n", "no tasks follow"),
        ("id,effort\nA,1\n", "--column duration=HEADING"),
        ("id,duration,Duration\nA,1,2\n", "could each be the duration"),
        ("id,duration,waits for\nA,1,\nB,1,A\n", "--column predecessors='waits for'"),
        ("id,duration,External dependencies\nA,1,K-7\nB,1,K-9\n", "seems to hold links"),
        ("Item,Name,Duration,Predecessors\n3,Dig,1,\n1,Pour,1,3\n2,Cure,1,1FS+2\n", "--column id=Item"),
        (",Name,Duration,Predecessors\n0,Dig,1,\n1,Pour,1,\n2,Cure,1,1\n", "--column id='column 1'"),
        ("Name,Duration,Predecessors\nDig,1,\nPour,1,0\nCure,1,1\n", "from 0 or from 1"),
        ("id,duration,predecessors,successors\nA,1,,C\nB,1,A,\nC,1,,\n", "row 2, 'successors': .* of 'C'"),
        ("id,duration,predecessors,notes\n1,2,\n2,5,\n3,1,1,2\n", "row 4: '2' may be a predecessor"),
        ("id,duration,parent\nA,1,\nB,1,A\n", "a summary or a predecessor"),
        ("id,duration,upper\n,min,max\nA,1,2\n", "row 2, 'id'"),
        ("WBS,Name,Duration,Predecessors\n1,All,,\n1.1,Dig,1,\n2,Pour,1,2\n", "WBS codes or positions"),
        ("Name,Duration,Predecessors\nDig,1,\n\nPour,1,1\n", "no id column"),
        ("Name,Duration,Predecessors,Outline Level\nAll,2,,1\nDig,1,,2\nPour,1,2,2\n", "from 0 or from 1"),
        ("id,duration,calendar\nA,1,None\nB,1,24 Hours\n", "row 3, 'calendar': .* --column calendar="),
    ],
)
def test_a_mistake_is_refused_with_its_row(table, text, message):
    with pytest.raises(InputError, match=message):
        table(text)


@pytest.mark.parametrize(
    ("columns", "message"),
    [({"duratoin": "x"}, "did you mean 'duration'"), ({"due": "End"}, "no columns are headed 'End'")],
)
def test_a_wrong_column_option_is_refused(table, columns, message):
    with pytest.raises(InputError, match=message):
        table(CLEAN, columns=columns)


@pytest.mark.parametrize("limit", ["TABLE_ROWS", "TABLE_CELLS", "TABLE_LINKS"])
def test_tables_are_limited(table, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(LimitError):
        table(CLEAN)
