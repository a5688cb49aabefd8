"""Lines with the numbers filled in, to which no formula of the norm can be applied."""

import pytest

from tests.typed import as_marked, report
from tests.worked import HEAD

# 0.688 * 1.35 * 0.25 * 24.75 = 5.747; 0.688 * 3.2 * 0.25 * 33.1 = 18.22.
LAYERS = """
    zand      Fnk;2 = 0,688 × 1,35 × 0,25 × (18,0 + 31,5)/2 = 5,7✓ kN
    veen      Fnk;3 = 0,688 × 3,20 × 0,25 × (31,5 + 34,7)/2 = 18,2✓ kN
"""


@pytest.mark.parametrize(
    "line",
    [
        "Rs;cal = 0,688 m × 3,30 m × 0,008 × 12,69 MPa = 230,5✓ kN",
        "Rs;cal = π · 0,219 · 3,30 · 0,008 · 12,69 · 10³ = 230,5✓ kN",
        "sel = (12,00 × 299,2 + ½ × 3,30 × (299,2 + 171,6)) / 1500 = 2,9✓ mm",
        "Schachtweerstand Rs;cal     1,414 m · 6,0 m · 0,009 · 12,55 MPa     958✓ kN",
    ],
)
def test_arithmetic_that_holds(line):
    result = as_marked(report("# Paalberekening", line))
    (working,) = [value.working for value in result.values if value.status == "verified"]
    assert "formula itself was not checked" in working.latitude.en


def test_a_wrong_result_among_lines_that_hold():
    # 0.688 * 2.1 * 0.010 * 9400 = 135.8.
    as_marked(report("# Paalberekening", LAYERS, "Rs;cal = 0,688 × 2,10 × 0,010 × 9,4 × 1000 = 153,8✗ kN"))


def test_a_lone_line_in_the_form_of_the_norm_is_held_to_it():
    as_marked(report("# Paalberekening", "Rs;cal = 0,688 × 2,10 × 0,010 × 9,4 × 1000 = 176,1✗ kN"))


def test_a_capacity_is_not_vouched_for_by_its_arithmetic():
    # The line holds, but has no ξ in it.
    as_marked(report("# Paalberekening", "Rt;d = 0,688 × 2,10 × 0,007 × 9,4 × 1000 / (1,35 × 1,5) = 46,9¿ kN"))


def test_a_line_with_a_function_is_left_alone():
    result = as_marked(report(HEAD, "Fnk;d = 0,688 × 7,20 × tan 15 × 56,3 = 74,7¿ kN"))
    assert not [finding for finding in result.findings if finding.rule == "calc-substitution"]
