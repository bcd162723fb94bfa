import pytest
from hypothesis import given
from hypothesis import strategies as st

import algebraic
from projectdata import Instance, Project
from tropicheck.schedule.conflict import Conflict


def conflict_of(instance):
    answer = algebraic.solve(instance.project, instance.problem)
    return Conflict.of(instance, answer.certificate["cycle"]) if answer.status == "infeasible" else None


@pytest.mark.parametrize(
    ("rows", "steps"),
    [
        ("A,2,A", [("A takes 2", 2), ("A starts no earlier than A finishes (FS)", 0)]),
        (
            "A,3,BSS+4\nB,4,AFF-1",
            [
                ("A takes 3", 3),
                ("B finishes at most 1 before A finishes (FF-1), and B takes 4", -5),
                ("A starts at least 4 after B starts (SS+4)", 4),
            ],
        ),
        (
            'A,3,\nB,1,"ASS+6,AFS..2"',
            [
                ("B starts at least 6 after A starts (SS+6)", 6),
                ("B starts at most 2 after A finishes (FS..2), and A takes 3", -5),
            ],
        ),
        (
            "A,3,,2027-03-04,2027-03-05",
            [
                ("A cannot start before 3 (2027-03-04)", 3),
                ("A takes 3", 3),
                ("A must finish by 5 (2027-03-05)", -5),
            ],
        ),
    ],
)
def test_a_table_conflicts_in_planners_words(table, rows, steps):
    assert conflict_of(table(rows, start="2027-03-01")).steps == steps


def test_a_matrix_conflicts_with_the_places_of_its_entries():
    conflict = conflict_of(Instance(Project(start_start=[[None, -2], [2.5, None]], ids=["a", "b"]), "latest"))
    assert [step.text for step in conflict.steps] == [
        "b starts at least 2.5 after a starts: start_start[1][0]",
        "a starts at most 2 before b starts: start_start[0][1]",
    ]
    assert (conflict.route, conflict.excess) == (["a", "b", "a"], 0.5)


def test_a_missing_release_is_the_start_of_the_project():
    conflict = conflict_of(Instance(Project(start_finish=[[1]], latest_start=[-2]), "critical-path"))
    assert conflict.steps == [("1 cannot start before the project does, at 0", 0), ("1 must start by -2", 2)]


LINKS = st.tuples(
    st.sampled_from("ABC"), st.sampled_from(["FS", "SS", "FF", "SF"]), st.integers(-3, 3), st.booleans()
)


def test_every_step_of_a_tables_conflict_is_one_of_its_own_links(table):
    @given(st.lists(st.tuples(st.integers(0, 4), st.lists(LINKS, max_size=2)), min_size=3, max_size=3))
    def check(tasks):
        rows = [
            f"{key},{duration},"
            + ";".join(f"{to}{kind}{lag:+}{'..3' * bounded}" for to, kind, lag, bounded in links)
            for key, (duration, links) in zip("ABC", tasks, strict=True)
        ]
        if conflict := conflict_of(table("\n".join(rows))):
            assert conflict.excess > 0
            assert not any("[" in step.text for step in conflict.steps)

    check()
