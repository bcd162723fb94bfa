import random

import pytest

from projectdata import InputError
from projectdata.formats.holidays import read_holidays


@pytest.mark.parametrize(
    "text",
    [
        "2027-03-01,2027-03-02, 2027-03-03",
        "2027-03-01 2027-03-02;2027-03-03",
        "2027-03-01..2027-03-03",
        "March 1, 2027 .. March 3, 2027",
        "1.3.2027,2.3.2027,3 Mar 2027",
    ],
)
def test_a_list(text):
    assert [day.isoformat() for day in read_holidays(text)] == ["2027-03-01", "2027-03-02", "2027-03-03"]


@pytest.mark.parametrize(
    "content",
    [
        "2027-12-24\n\n2027-12-25\n",
        "Date,Name\r\n2027-12-24,Christmas Eve\r\n2027-12-25,Day 1\r\n".encode("utf-16"),
        "# Closed in 2027\n2027-12-24 Christmas Eve\n2027-12-25  # all day\n",
        'Eve,"Dec 24, 2027"\nDay,"Dec 25, 2027"\n',
    ],
)
def test_a_file(write, content):
    assert [day.day for day in read_holidays(str(write(content)))] == [24, 25]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("2027-12-24\n2027-02-30,Typo\n", "line 2: '2027-02-30' is not a date"),
        ("2027-12-24\nChristmas\n", "line 2: 'Christmas' is not a date"),
        ("2027-12-24 to 2027-12-31\n", "line 1"),
        ("2027-12-24,2027-12-31,Winter break\n", "line 1: .* write 2027-12-24..2027-12-31"),
        ("01/02/2027\n", "--date-order"),
        ("2027-12-31..2027-12-24\n", "ends before it begins"),
        ("1000-01-01..9999-01-01\n", "past the limit"),
        ("Date\n", "holds no date"),
    ],
)
def test_a_doubtful_file_is_refused(write, content, message):
    with pytest.raises(InputError, match=message):
        read_holidays(str(write(content)))


def test_any_text_gives_days_or_the_projects_own_error():
    rng = random.Random(0)
    pieces = ["2027-03-01", "1/3/27", "Mar", "1", "9" * 5000, "..", *', ;"\n\0−²']
    for _ in range(500):
        try:
            assert all(
                day.year > 0 for day in read_holidays("".join(rng.choices(pieces, k=rng.randint(1, 6))))
            )
        except InputError as error:
            assert str(error)
