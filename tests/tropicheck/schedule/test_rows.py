import pytest

from projectdata.numbers import INF
from tropicheck.schedule import Row


def test_an_answer_without_a_schedule_has_no_rows(schedule):
    assert schedule("earliest", start_start=[[1]]) is None


def test_a_row_has_only_the_parts_that_its_problem_has(schedule):
    assert schedule("earliest", release=[2, None]).rows == [Row("1", start=2), Row("2", start=-INF)]
    assert schedule("makespan", start_finish=[[3]], due=[5], names=["Dig"]).rows == [
        Row("1", "Dig", 2, 5, earliest=-INF, latest=2)
    ]


def test_a_finish_is_the_latest_that_any_start_leads_to(schedule):
    rows = schedule(start_finish=[[1, 5], [None, 2]]).rows
    assert [(row.finish, row.latest_finish, row.total_float) for row in rows] == [(5, 5, 4), (2, 2, 0)]


def test_finishes_that_pair_with_no_start_get_rows_of_their_own(schedule):
    assert schedule("due-dates", start_finish=[[1], [1]], due=[3, 7]).rows == [
        Row("1", start=4),
        Row("finish 1", finish=5, due=3, miss=2),
        Row("finish 2", finish=5, due=7, miss=-2),
    ]


@pytest.mark.parametrize(
    ("rows", "links"),
    [
        ("A,2,\nB,2,A\nC,9,", []),
        ("A,6,\nB,4,AFF", [(0, 1, "FF")]),
        ('A,2,\nB,5,"ASS+2,A,A"', [(0, 1, "SS+2"), (0, 1, "FS")]),
        ("A,9,\nB,1,,6\nC,1,BFS..2,,9", []),
        ("A,1,\nB,1,AFS..2,8\nC,5,A", [(0, 1, "FS..2"), (0, 2, "FS")]),
    ],
)
def test_a_critical_link_is_tight_in_every_optimal_schedule(schedule, table, rows, links):
    assert [(*link[:2], link.code) for link in schedule(table(rows)).critical_links] == links


def test_the_critical_links_of_matrices(schedule):
    found = schedule(
        start_finish=[[1, None, None], [None, 1, None], [None, 4, 1]],
        start_start=[[None] * 3, [0, None, None], [None] * 3],
        finish_start=[[None] * 3, [2, None, None], [None] * 3],
    )
    assert [(*link[:2], link.code) for link in found.critical_links] == [(1, 2, "SF+4"), (0, 1, "FS+2")]


@pytest.mark.parametrize(
    ("rows", "days"),
    [
        ("A,5,\nB,1.5,A\nC,0.5,B", [(1, 5), (8, 9), (9, 9)]),
        ("M,0,\nA,5,M\nN,0,A,,2027-03-05", [(1, 1), (1, 5), (5, 5)]),
        ("M,0,,2027-03-08\nN,0,M", [(8, 8), (8, 8)]),
        ("A,5,\nB,1,A\nM,0,BSS", [(1, 5), (8, 8), (8, 8)]),
        ("A,0.5,\nM,0,A", [(1, 1), (1, 1)]),
    ],
)
def test_dates_skip_weekends_and_a_milestone_shares_the_day_of_what_holds_it(schedule, table, rows, days):
    found = schedule(table(rows, start="2027-03-01")).rows
    assert [(row.start_date.day, row.finish_date.day) for row in found] == days
    assert all(row.latest_date == row.start_date for row in found if row.critical)
