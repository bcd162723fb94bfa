import pickle
from datetime import date
from fractions import Fraction

import pytest

from projectdata import InputError
from projectdata.numbers import INF
from projectdata.workdays import Calendar

MONDAY = "2027-03-01"


def dated(*releases):
    return "id\tduration\trelease\n" + "".join(f"{k}\t1\t{text}\n" for k, text in enumerate(releases))


@pytest.mark.parametrize(
    "text",
    [
        *("2027-03-15", "2027/3/15", "2027-03-15T00:00:00", "20270315", "46461", "10", "2 wks"),
        *(
            "15/03/2027",
            "3/15/27",
            "15.03.27",
            "Mon 3/15/27 8:00 AM",
            "Mo 15.03.27",
            "12/3/2027 17:00\n9\t1\t13/3/27",
        ),
        *(
            "Mar 15 '27",
            "March 15th, 2027",
            "15-Mar-27",
            "15. März 2027",
            "15 de marzo de 2027",
            "2027-03-13",
        ),
    ],
)
def test_a_release_date_becomes_working_days(table, text):
    assert table(dated(text), start=MONDAY).project.release[0] == 10


@pytest.mark.parametrize(
    ("options", "release", "due"),
    [({}, 5, 5), ({"workdays": 6}, 6, 6), ({"workdays": 7}, 6, 7), ({"holidays": ["2027-03-03"]}, 4, 4)],
)
def test_a_release_is_a_morning_and_a_due_date_an_evening(table, options, release, due):
    project = table("id,duration,release,due\nA,1,2027-03-07,2027-03-07\n", start=MONDAY, **options).project
    assert (project.release, project.due) == ([release], [due])


def test_nothing_is_released_before_the_project_starts(table):
    assert table(dated("2027-02-01", "NA"), start=MONDAY).project.release == [0, 0]


def test_the_order_of_day_and_month_comes_from_the_file_or_the_option(table):
    with pytest.raises(InputError, match=r"row 2, 'release': .* '03/04/2027'; give --date-order"):
        table(dated("03/04/2027"), start=MONDAY)
    for cells, options in [
        (["03/04/2027"], {"date_order": "mdy"}),
        (["04/03/2027"], {"date_order": "dmy"}),
        (["27/03/04"], {"date_order": "ymd"}),
        (["03/04/2027", "03/24/2027"], {}),
        (["Thu 03/04/27"], {}),
    ]:
        assert table(dated(*cells), start=MONDAY, **options).project.release[0] == 3


@pytest.mark.parametrize(
    ("cells", "options", "message"),
    [
        (["2027-03-04"], {}, "--start"),
        (["13/03/2027", "03/14/2027"], {"start": MONDAY}, "does not fit the other dates"),
        (["13/03/2027"], {"start": MONDAY, "date_order": "mdy"}, "does not fit --date-order mdy"),
        (["2027-02-30"], {"start": MONDAY}, "is not a date"),
        (["3/4"], {"start": MONDAY}, "is not a date"),
        (["17.10."], {"start": MONDAY}, "is not a date"),
        (["1"], {"start": "03/04/2027"}, "--start: day and month"),
        (["1"], {"holidays": [MONDAY]}, "--holidays needs --start"),
        (["1"], {"workdays": 4}, "--workdays is one of"),
    ],
)
def test_a_doubtful_date_is_refused(table, cells, options, message):
    with pytest.raises(InputError, match=message):
        table(dated(*cells), **options)


def constrained(kind, day="2027-03-10"):
    return f"ID,Duration,Constraint Type,Constraint Date\n1,2,{kind},{day}\n"


@pytest.mark.parametrize(
    ("kind", "bounds"),
    [
        ("As Soon As Possible", (0, INF, INF)),
        ("As Late As Possible", (0, INF, INF)),
        ("Start No Earlier Than", (7, INF, INF)),
        ("Anfang nicht später als", (0, 7, INF)),
        ("Finish No Earlier Than", (6, INF, INF)),
        ("Finish No Later Than", (0, INF, 8)),
        ("Must Start On", (7, 7, INF)),
        ("Muss enden am", (6, INF, 8)),
    ],
)
def test_constraint_types_are_honoured(table, kind, bounds):
    project = table(constrained(kind), start=MONDAY).project
    assert (project.release[0], project.latest_start[0], project.due[0]) == bounds


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (constrained("Whenever"), "'Whenever' is unknown"),
        (constrained("Must Start On", "NA"), "has no constraint date"),
        (constrained(""), "has no constraint type"),
        (constrained("Must Start On", "2027-03-06"), "not a working day"),
        ("ID,Duration,WBS,Latest Start\n1,,1,3\n2,1,1.1,\n3,1,1.2,\n", "a summary row takes only"),
    ],
)
def test_other_constraints_are_refused(table, text, message):
    with pytest.raises(InputError, match=message):
        table(text, start=MONDAY)


def test_the_dates_of_a_summary_bind_its_tasks(table):
    project = table("ID,Duration,WBS,Release,Deadline\n1,,1,3,9\n2,1,1.1,4,\n3,1,1.2,,8\n").project
    assert (project.release, project.due) == ([4, 3], [9, 8])


def test_times_become_dates():
    calendar = Calendar(date(2027, 2, 27), holidays=(date(2027, 3, 8),))
    starts = [0, Fraction(9, 2), 5, -1, 10**30, INF]
    assert calendar.start_dates(starts) == [
        *(date(2027, 3, day) for day in (1, 5, 9)),
        date(2027, 2, 26),
        None,
        None,
    ]
    assert calendar.finish_dates([5, Fraction(11, 2), 6]) == [date(2027, 3, day) for day in (5, 9, 9)]
    assert pickle.loads(pickle.dumps(calendar)) == calendar


@pytest.mark.parametrize(
    ("cell", "message"),
    [("27-03-05", "2005-03-27 or 2027-03-05; give --date-order"), ("05.03", "without its year")],
)
def test_a_date_does_not_pass_for_another_or_for_a_number(table, cell, message):
    with pytest.raises(InputError, match=message):
        table(f"id,duration,release\nA,1,{cell}\n", start="2027-03-01")


@pytest.mark.parametrize(("cell", "options"), [("27-03-05", {"date_order": "ymd"}), ("05-Mar-27*", {})])
def test_short_dates(table, cell, options):
    assert table(f"id,duration,release\nA,1,{cell}\n", start="2027-03-01", **options).project.release == [4]


def test_a_number_in_place_of_a_date_has_the_unit_of_the_durations(table):
    instance = table("id,duration (hours),release\nA,8,4\n", start="2027-03-01")
    assert instance.project.release == [0.5]
    assert "A number in place of a date counts working hours from the project's start." in instance.notes


@pytest.mark.parametrize("options", [{}, {"start": "2027-03-01"}])
def test_the_length_of_a_week_is_noted_once(table, options):
    assert " ".join(table("ID,Duration\n1,2 wks", **options).notes).count("week has 5") == 1
