import operator
from decimal import ROUND_HALF_DOWN, ROUND_HALF_UP, Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from paaltoets.core.interval import Interval

numbers = st.floats(-1e4, 1e4)
positive = st.floats(1e-2, 1e4)


def member(values=numbers):
    """An interval, and a number in it."""
    return st.lists(values, min_size=3, max_size=3).map(sorted).map(lambda x: (Interval(x[0], x[2]), x[1]))


def holds(interval, number):
    return interval.meets(Interval.of(number))


@pytest.mark.parametrize("operation", [operator.add, operator.sub, operator.mul])
@given(member(), member())
def test_an_outcome_lies_in_the_interval_of_the_outcomes(operation, a, b):
    (first, x), (second, y) = a, b
    for left, right in ((first, second), (first, y), (x, second)):
        assert holds(operation(left, right), operation(x, y))


@given(member(), member(positive))
def test_so_does_a_quotient(a, b):
    (first, x), (second, y) = a, b
    assert holds(first / second, x / y)
    assert holds(x / -second, x / -y)


@given(member(), st.integers(1, 3))
def test_so_do_a_power_and_a_magnitude(a, exponent):
    interval, x = a
    assert holds(interval**exponent, x**exponent)
    assert holds(abs(interval), abs(x))


@given(member(), member())
def test_meeting_is_mutual_and_the_hull_holds_both(a, b):
    (first, x), (second, y) = a, b
    assert first.meets(second) == second.meets(first)
    assert holds(first | second, x)
    assert holds(first | second, y)


@given(
    st.lists(st.decimals(0, 5000, places=2), min_size=2, max_size=8), st.sampled_from([ROUND_HALF_UP, ROUND_HALF_DOWN])
)
def test_a_sum_of_rounded_numbers_never_disagrees_with_its_rounded_total(terms, tie):
    def as_printed(number):
        return Interval.around(float(number.quantize(Decimal("0.1"), tie)), 0.05)

    assert sum(map(as_printed, terms)).meets(as_printed(sum(terms)))


def test_intervals_are_no_wider_than_they_must_be():
    a, b = Interval(-2, 3), Interval(4, 5)
    assert (a + b, a - b, a * b) == (Interval(2, 8), Interval(-7, -1), Interval(-10, 15))
    assert a / b == Interval(-0.5, 0.75)
    assert (a**2, abs(a), a & Interval(1, 9)) == (Interval(0, 9), Interval(0, 3), Interval(1, 3))
    assert b.through(lambda x: 20 / x) == b


def test_a_tie_meets_and_the_next_digit_does_not():
    assert Interval.of(0.1 + 0.2).meets(Interval(0.2, 0.3))
    assert not Interval.around(4.5, 0.05).meets(Interval.of(4.5501))


def test_a_divisor_that_may_be_nil_is_refused():
    with pytest.raises(ZeroDivisionError):
        Interval(1, 2) / Interval.around(0, 0.5)
