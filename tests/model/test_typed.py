import pytest

from paaltoets.model import Box, InputError, Value
from paaltoets.model.typed import counts_down, typed_correction, typed_level, typed_number


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("235", 235),
        (" 12,5 ", 12.5),
        ("12.5", 12.5),
        ("–14,5", -14.5),
        ("− 14.5", -14.5),
        ("1 250", 1250),
        ("1\u202f250,5", 1250.5),
        ("1.250,5", 1250.5),
        ("1,250.5", 1250.5),
        ("1.250.000", 1250000),
        ("1,668", 1.668),
        ("0.010", 0.01),
        ("1e-2", 0.01),
    ],
)
def test_numbers(text, expected):
    assert typed_number(text) == expected


@pytest.mark.parametrize("text", ["", "-", "nan", "inf", "1_0", "12 5", "1,2,3", "1.250.5", "10²", "235 kN", "1e99"])
def test_what_is_no_number_is_refused_by_name(text):
    with pytest.raises(InputError, match=r"^--fnk ‘.*’ is not a number"):
        typed_number(text, name="--fnk")


def test_a_mark_before_three_digits_is_settled_by_the_range_or_refused():
    with pytest.raises(InputError) as refusal:
        typed_number("1.250")
    assert refusal.value.text.nl == "‘1.250’ is dubbelzinnig. Schrijf 1250 of 1,25."
    assert typed_number("1.250", "en") == 1.25
    assert typed_number("1.390", within=(1, 3)) == 1.39
    assert typed_number("1.250", within=(50, 5000)) == 1250
    for text in ("1.251", "1,251"):
        with pytest.raises(InputError, match=r"Write 1251 or 1\.2510"):
            typed_number(text, within=(0, 1e5))


@pytest.mark.parametrize(
    "text",
    [
        *("-1,45", "–1.450", "1,45-", "NAP -1,45", "NAP - 1,45 m", "N.A.P.-1,45m", "1,45 m - NAP", "1,45 m-NAP"),
        *("1,45 -NAP", "1,45 m onder NAP", "1.45 m below NAP", "-1,45 m t.o.v. NAP", "-1,45 m +NAP", "1,45 m NAP-"),
    ],
)
def test_levels_below_nap(text):
    assert typed_level(text) == -1.45


@pytest.mark.parametrize("text", ["1,45", "+1,45", "NAP +1,45", "1,45 m + NAP", "1,45 m boven NAP", "1,45 mNAP"])
def test_levels_above_nap(text):
    assert typed_level(text) == 1.45


@pytest.mark.parametrize(
    ("text", "cause"),
    [("-1,45 m -NAP", "ambiguous"), ("+1,45 m onder NAP", "ambiguous"), ("1,45 m -mv", "not a level")],
)
def test_levels_that_are_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        typed_level(text)


def test_labels_that_count_down():
    assert all(map(counts_down, ["Niveau [m -NAP]", "diepte (m–N.A.P.)", "m onder NAP", "peil [m NAP-]"]))
    assert not any(map(counts_down, ["Niveau [m NAP]", "m +NAP", "m +/- NAP", "NAP-hoogte", "m NAP -/+", "level"]))


def printed(text, value, quantity="tip_level"):
    return Value("v", 1, Box(0, 0, 1, 1), text, value, "m", quantity)


def test_a_correction_keeps_a_sign_that_is_printed_elsewhere():
    below = printed("14,5", -14.5)
    assert [typed_correction(text, below) for text in ("14,6", "-14,6", "14,6 m - NAP", "+14,6")] == [-14.6] * 3 + [
        14.6
    ]
    assert typed_correction("1,6", printed("1,5", 1.5)) == 1.6
    assert typed_correction("15", printed("-15", -15, "Rc_net_d")) == 15
    with pytest.raises(InputError, match=r"Write -14\.6 or \+14\.6"):
        typed_correction("14,6", printed("- 14,5", -14.5))
