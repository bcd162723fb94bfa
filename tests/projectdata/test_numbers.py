from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from projectdata import InputError, LimitError, Project, limits
from projectdata.arrays import read_vector
from projectdata.numbers import INF, exact, to_json, to_text
from projectdata.rationals import Rationals

NUMBERS = st.one_of(
    st.integers(-9, 9),
    st.integers(2**53 - 3, 2**53 + 3),
    st.integers(-(10**30), 10**30),
    st.fractions(-9, 9, max_denominator=99),
)


@pytest.mark.parametrize(
    ("value", "number"),
    [
        (0.1, Fraction(1, 10)),
        (np.float32(0.1), Fraction(1, 10)),
        (np.int8(-3), -3),
        (1e22, 10**22),
        (Decimal("2.50"), Fraction(5, 2)),
        (" −10/4 ", Fraction(-5, 2)),
        ("0e999999999", 0),
        ("-∞", -INF),
        ("Infinity", INF),
    ],
)
def test_a_number_means_what_it_prints_as(value, number):
    assert (exact(value), type(exact(value))) == (number, type(number))


def test_a_fraction_of_numpy_integers_does_not_overflow():
    large = 27 * 10**17
    held, seventh = Fraction(np.int64(large)), Fraction(1, 7)
    assert type(exact(held)) is int
    assert Project(start_start=[[None] * 2] * 2, release=[held, seventh]).release.tolist() == [large, seventh]
    assert (Rationals.from_numbers([seventh]) + held).tolist() == [seventh + large]
    assert (Rationals.from_numbers([seventh]) - held).tolist() == [seventh - large]


@pytest.mark.parametrize("value", [True, None, 1j, float("nan"), "", "1,5", "1/0", "1_000", "0x10", "٣", [1]])
def test_what_is_not_a_number_is_refused(value):
    with pytest.raises(InputError, match="not a number"):
        exact(value)


@pytest.mark.parametrize("value", ["1e999999999", "1e-999", 10**limits.DIGITS, Fraction(1, 10**101), 1e300])
def test_digits_are_limited(value):
    with pytest.raises(LimitError):
        exact(value)


@given(NUMBERS | st.sampled_from([INF, -INF]))
def test_written_numbers_read_back(number):
    assert exact(to_json(number)) == exact(to_text(number)) == number
    assert Rationals.from_numbers([number, Fraction(-1, 6)]).to_json() == [to_json(number), "-1/6"]


@given(st.lists(st.floats(-1e9, 1e9).map(lambda value: round(value, 9)), min_size=1))
def test_an_array_of_floats_is_read_as_its_entries_are(values):
    assert read_vector(np.array(values), "x", None).tolist() == list(map(exact, values))


def test_only_long_arrays_of_fine_floats_are_rounded():
    thirds = np.full(limits.EXACT_FLOATS + 1, 1 / 3)
    assert read_vector(thirds[:-1], "x", None).grid is None
    rounded = read_vector(thirds, "x", None)
    assert (rounded.grid, rounded[0]) == (Fraction(1, 10**12), Fraction(333_333_333_333, 10**12))


@given(st.lists(st.tuples(NUMBERS, NUMBERS), min_size=1, max_size=5))
def test_arrays_compute_as_fractions_do(pairs):
    left, right = (Rationals.from_numbers(numbers) for numbers in zip(*pairs, strict=True))
    assert (left + right).tolist() == [a + b for a, b in pairs]
    assert (left - right).halved().tolist() == [Fraction(a - b, 2) for a, b in pairs]
    assert left.maximum(right).tolist() == list(map(max, pairs))
    assert left.at_least(right).tolist() == [a >= b for a, b in pairs]
    assert left.sum() == sum(a for a, _ in pairs)


def test_minus_infinity_absorbs_plus_infinity():
    assert Rationals.from_numbers([-INF, 1]) + INF == [-INF, INF]


@pytest.mark.parametrize("shift", [0.1, np.float32(0.1), np.float64(0.1), Decimal("0.1"), Fraction(1, 10)])
def test_a_schedule_moves_by_any_kind_of_number(shift):
    start, tenth = Rationals.from_numbers([0, 4]), Fraction(1, 10)
    assert (start + shift).tolist() == [tenth, 4 + tenth]
    assert (start - shift).tolist() == [-tenth, 4 - tenth]
    assert (start.maximum(shift).tolist(), start.minimum(shift).tolist()) == ([tenth, 4], [0, tenth])
    assert (start - np.uint8(1)).tolist() == [-1, 3]


@pytest.mark.parametrize("shift", [float("nan"), [1, 1], None])
def test_a_schedule_moves_by_nothing_else(shift):
    with pytest.raises(InputError, match="not a number"):
        Rationals.from_numbers([3, 4]) - shift


def test_an_array_of_integers_or_objects_does_not_pass_through_floats():
    assert np.asarray(Rationals.from_numbers([2**60 + 1]), dtype=np.int64).tolist() == [2**60 + 1]
    assert np.asarray(Rationals.from_numbers([Fraction(1, 3)]), dtype=object)[0] == Fraction(1, 3)
    with pytest.raises(OverflowError):
        np.asarray(Rationals.from_numbers([INF]), dtype=np.int64)


def test_floats_over_a_denominator_that_no_float_holds():
    numbers = Rationals.from_numbers([-INF, *(Fraction(1, k) for k in range(1, 800))])
    assert np.asarray(numbers)[:3].tolist() == [-INF, 1, 0.5]


@pytest.mark.parametrize("dtype", ["timedelta64[ns]", "timedelta64[D]", "datetime64[ns]"])
@pytest.mark.parametrize("form", [np.array, np.ma.array, list])
def test_a_time_with_a_unit_is_not_taken_for_a_count(dtype, form):
    with pytest.raises(InputError, match=r"x\[0\]: .* is not a number"):
        read_vector(form(np.array([1, 2], dtype)), "x", INF)
