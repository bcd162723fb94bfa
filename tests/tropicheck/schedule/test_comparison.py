import json
import shlex

import pytest
from support import CASES, PUBLIC_DATA, needs_public_data, tropicheck

from projectdata import read_instances

HEADER = "ID,Duration,Start,Finish,Predecessors"
TYPED = "1,2,2027-03-01,2027-03-02,\n2,1,2027-03-10,2027-03-10,1\n3,1,2027-03-11,2027-03-11,2"
EVERY_DAY = "1,6,2027-03-01,2027-03-06,\n2,2,2027-03-07,2027-03-08,1"


def test_a_difference_has_its_count_its_first_row_and_its_cause(table, schedule):
    assert schedule(table(TYPED, HEADER)).comparison == (
        ["2", "3"],
        [
            "The dates differ from the file's own in 2 of 3 dated tasks.",
            "The first is 2 in row 3, which starts on 2027-03-03 here and on 2027-03-10 in the file.",
            "The project ends on 2027-03-04 here and on 2027-03-11 in the file.",
            "Likely cause: a typed start date, or a link that the table lacks, in row 3; "
            "give --column release=Start",
        ],
    )


def options_of(lines):
    words = [word for line in lines if " --" in line for word in shlex.split(line[line.index(" --") :])]
    options = {"columns": {}}
    for flag, value in zip(words[::2], words[1::2], strict=True):
        if flag == "--column":
            options["columns"] |= dict([value.split("=")])
        else:
            options[flag[2:].replace("-", "_")] = int(value) if flag == "--workdays" else value
    return options


@pytest.mark.parametrize(
    ("rows", "options", "cause"),
    [
        (TYPED, {}, "a typed start date"),
        (
            "1,1,2027-03-01 9:00,2027-03-01 18:00,\n2,1,2027-03-09 9:00,2027-03-09 18:00,1",
            {},
            "a typed start",
        ),
        (EVERY_DAY, {"workdays": 5}, "a working week of 7 days"),
        (EVERY_DAY + "\n3,1,2027-03-20,2027-03-20,2", {}, "a working week of 7 days"),
        ("1,2,2027-03-01,2027-03-02,", {"start": "2027-04-01"}, "the file begins on 2027-03-01"),
        # A forgotten link, and a task that spans the rows below it, look like more than they are.
        (
            "1,2,2027-03-01,2027-03-02,\n2,2,2027-03-03,2027-03-04,\n3,1,2027-03-05,2027-03-05,2",
            {},
            "a link that the table lacks, in row 3",
        ),
        (
            "1,1,2027-03-01,2027-03-01,\n2,3,2027-03-02,2027-03-04,1\n3,1,2027-03-02,2027-03-02,\n"
            "4,2,2027-03-03,2027-03-04,3",
            {},
            "an unmarked summary in row 3",
        ),
        ("1,1,01/03/2027,01/03/2027,\n2,1,10/03/2027,10/03/2027,", {}, "a typed start"),
        ("1,4,2027-03-01,2027-03-02,\n2,1,2027-03-03,2027-03-03,1", {}, "do not span the duration, in row 2"),
        (
            "1,1,2027-03-01,2027-03-01,\n2,3,2027-03-02,2027-03-04,1\n3,1,2027-03-02,2027-03-02,\n"
            "4,2,2027-03-03,2027-03-04,3\n5,1,2027-03-10,2027-03-10,2",
            {},
            "an unmarked summary in row 3",
        ),
    ],
)
def test_the_flags_that_are_given_mend_the_difference(table, schedule, rows, options, cause):
    ids, lines = schedule(table(rows, HEADER, **options)).comparison
    assert ids
    assert cause in " ".join(lines)
    assert schedule(table(rows, HEADER, **options | options_of(lines))).comparison.ids == []


def test_a_start_before_its_link_allows_has_no_flag(table, schedule):
    ids, lines = schedule(table("1,3,2027-03-01,2027-03-03,\n2,1,2027-03-02,2027-03-02,1", HEADER)).comparison
    assert ids == ["2"]
    assert "before the links allow, in row 3" in lines[-1]


def test_a_task_that_lasts_too_long_points_to_holidays(table, schedule):
    rows = "1,2,2027-03-01,2027-03-03,\n2,1,2027-03-04,2027-03-04,1"
    assert "in row 2; name them with --holidays" in schedule(table(rows, HEADER)).comparison.lines[-1]


def test_options_turn_off_typed_starts_and_the_comparison(schedule):
    def read(role):
        return schedule(read_instances(CASES / "tables/typed-start.csv", columns={role: ""})[0])

    assert read("release").comparison.ids == ["2", "3", "4"]
    assert read("start").comparison is None


def test_solve_and_check_say_so_and_keep_their_exit_codes(tmp_path):
    (tmp_path / "plan.csv").write_text(f"{HEADER}\n{TYPED}\n")
    solved = tropicheck("solve", "plan.csv", "--json", cwd=tmp_path)
    checked = tropicheck("check", "plan.csv", "--json", cwd=tmp_path)
    assert json.loads(solved.stdout)["differs_from_file"] == ["2", "3"]
    assert json.loads(checked.stdout)["differs_from_file"] == {"plan.csv": ["2", "3"]}
    for result in (solved, checked):
        assert result.returncode == 0
        assert "differ from the file's own in 2 of 3" in result.stderr


@needs_public_data
def test_the_library_renovation_needs_no_options(schedule):
    found = schedule(read_instances(PUBLIC_DATA / "library-renovation.xlsx")[0])
    assert found.comparison == ([], ["The dates match the file's own in 193 of 193 dated tasks."])
    assert found.answer.value == 720
