import pytest

from paaltoets.model import Effect, InputError, Scope
from paaltoets.store.dossiers_state import DesignLoad
from paaltoets.web import design_load
from paaltoets.web.visit import typed_number
from tests.web.built import finding, result, review, value

TWO_CPTS = [value("a", 500), value("b", 400, cpt="S2")]


def standing(checked, kn, **rulings):
    reviewed = review(checked, **rulings)
    (option,) = design_load.options(reviewed, "compression")
    return design_load.standing(reviewed, option, kn)


@pytest.mark.parametrize(("kn", "expected"), [(400, "enough"), (400.1, "short"), (450, "short")])
def test_the_weakest_cpt_governs(kn, expected):
    assert standing(result(TWO_CPTS), kn) == expected


def test_a_capacity_that_was_not_recomputed_is_no_plain_yes():
    assert standing(result([value("a", 500, status="unchecked"), TWO_CPTS[1]]), 300) == "unverified"


def test_a_wrong_capacity_at_any_cpt_leaves_the_answer_open():
    checked = result([value("a", 500, status="discrepant"), TWO_CPTS[1]], [finding("f", "a")])
    assert standing(checked, 300) == "disputed"
    assert standing(checked, 300, f="dismissed") == "unverified"


def test_a_warning_counts_for_what_it_may_cost():
    checked = result(TWO_CPTS, [finding("f", severity="warning", effect=Effect("unsafe", 100, 20, "a"))])
    assert [standing(checked, kn) for kn in (290, 350)] == ["enough", "disputed"]


def test_a_design_capacity_stands_in_only_where_no_net_one_is_given():
    assert standing(result([value("a", 500), value("b", 600, "Rc_d")]), 450) == "enough"
    assert standing(result([value("a", 500), value("b", 600, "Rc_d", cpt="S2")]), 450) == "gross"


def test_a_level_that_is_left_out_at_one_cpt_is_no_plain_yes():
    reviewed = review(result([*TWO_CPTS, value("c", 600, tip=-13)]))
    options = design_load.options(reviewed, "compression")
    assert [design_load.standing(reviewed, option, 300) for option in options] == ["enough", "partial"]


def test_a_negative_net_capacity_carries_nothing():
    assert standing(result([value("a", -500), value("b", 400, cpt="S2")]), 100) == "short"


def test_options_are_by_pile_and_tip_and_leave_out_what_is_no_capacity():
    values = [
        value("a", 500, tip=-13),
        value("b", 400),
        value("c", 700, size=0.32),
        value("d", 90, "Rt_d"),
        value("e", 30, scope=Scope(statistic="deviation")),
    ]
    found = design_load.options(review(result(values)), "compression")
    assert [option.lowest.id for option in found] == ["b", "a", "c"]
    assert design_load.unity(found[0], 400.1).nl == "1,01"
    assert design_load.summary(review(result(values)), DesignLoad(450, "compression", found[0].key)).en == (
        "The design pile load is 450 kN. The lowest capacity that the report gives for the pile used"
        " (square 250 mm, tip NAP -12.00 m) is 400 kN (CPT S1, page 2). That is not enough."
    )


@pytest.mark.parametrize(
    ("text", "lang", "number"),
    [("1,39", "nl", 1.39), ("1.39", "nl", 1.39), ("0.010", "nl", 0.01), ("1,250", "nl", 1.25), ("− 7,5", "en", -7.5)],
)
def test_typed_numbers(text, lang, number):
    assert typed_number(text, lang) == number


@pytest.mark.parametrize(
    ("text", "lang"), [("1.250", "nl"), ("1,250", "en"), ("nan", "nl"), ("1e9", "nl"), ("", "nl"), ("9" * 400, "nl")]
)
def test_a_typed_number_is_never_guessed(text, lang):
    with pytest.raises(InputError):
        typed_number(text, lang)
