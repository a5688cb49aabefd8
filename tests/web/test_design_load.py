from dataclasses import replace

import pytest

from paaltoets.model import Effect, Gap, Scope, Text, Working
from paaltoets.store.dossiers_state import DesignLoad
from paaltoets.web import design_load
from tests.web.built import finding, result, review, too_high, value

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


COPY = Working("Rc_net_d.repeat", None, 0, 1, Text("", ""), ("x",))


@pytest.mark.parametrize(
    ("values", "gaps"),
    [
        pytest.param([value("x", 1400, None, "unchecked")], (), id="an unread force"),
        pytest.param([replace(value("x", 1400, None, "unchecked"), unit=None)], (), id="an unread bare number"),
        pytest.param([], (Gap("column", Text("", ""), 4, blocking=True),), id="a blocking gap"),
        pytest.param([value("x", 1700, status="unchecked")], (), id="an unchecked capacity"),
        pytest.param([value("x", 1400, tip=None)], (), id="a lower one of unread level"),
        pytest.param([value("x", 1400, size=None)], (), id="a lower one of unread size"),
        pytest.param([value("x", 1700, status="unchecked", tip=-9), value("y", 1700, working=COPY)], (), id="a copy"),
    ],
)
def test_nothing_is_called_enough_while_a_lower_capacity_may_govern(values, gaps):
    def said(checked, choice):
        return design_load.summary(review(checked), DesignLoad(1600, "compression", choice)).nl

    choice, read = "compression|square 250 mm|-12.0", value("a", 1900)
    assert said(result([read]), choice).endswith("Dat is voldoende.")
    for tested in (choice, ""):
        text = said(result([read, *values], gaps=gaps), tested)
        assert "voldoende" not in text and "staat niet vast" in text


def test_an_unread_number_that_is_no_force_hides_no_capacity():
    assert standing(result([*TWO_CPTS, replace(value("x", 3, None, "unchecked"), unit="m")]), 300) == "enough"


def test_the_recomputed_capacity_counts_where_it_is_lower():
    wrong, error = too_high()
    checked = result([wrong, value("b", 160, cpt="S2")], [error])
    assert [standing(checked, kn, f="confirmed") for kn in (122, 123, 150)] == ["disputed", "short", "short"]
    assert standing(checked, 150, f="dismissed") == "unverified"
    said = design_load.summary(review(checked), DesignLoad(150, "compression", "compression|square 250 mm|-12.0")).nl
    assert said.endswith("177 kN (sondering S1, blz. 2). Nagerekend is dat 122 kN. Dat is niet voldoende.")


def test_an_error_that_is_carried_lowers_each_capacity_after_it():
    wrong, _ = too_high()
    error = finding("f", "base", related=("a",), effect=Effect("unsafe"))
    assert standing(result([value("base", 900, "Rb_cal", "discrepant"), wrong], [error]), 150) == "short"


def test_a_printed_capacity_counts_where_that_is_lower():
    wrong, error = too_high()
    assert (
        standing(result([replace(wrong, value=100)], [replace(error, effect=Effect("safe", -22, -22, "a"))]), 110)
        == "short"
    )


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
        "The design pile load is 450 kN. For the pile used (square 250 mm, tip NAP -12.00 m)"
        " the report gives a capacity of 400 kN (CPT S1, page 2). That is not enough."
    )
