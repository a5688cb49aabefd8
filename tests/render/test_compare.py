from dataclasses import replace

import pytest

from paaltoets.model import Effect, Gap, Text
from paaltoets.render import compare_words
from paaltoets.render.compare import compare, finding_keys
from tests.web.built import finding, result, value

WRONG = result([value("a", 480, status="discrepant"), value("b", 300, cpt="S2")], [finding("f", "a")])


def fates(old, new):
    return [change.fate for change in compare(old, new).findings]


def revised(values, findings=(), **more):
    return result(values, findings, sha="b", **more)


def test_a_finding_that_only_moved_remains_and_keeps_its_key():
    old = result([value("a", 480, status="discrepant")], [finding("f", "a", message="480 on page 2 is not 408.")])
    moved = value("z", 480, status="discrepant", page=5, cpt="s-01")
    new = revised([moved], [finding("g", "z", message="480 on page 5 is not 408.", page=5)])
    assert fates(old, new) == ["remains"]
    assert finding_keys(old)["f"] == finding_keys(new)["g"]


def test_a_number_put_right_resolves_its_finding():
    comparison = compare(WRONG, revised([value("y", 300, cpt="S2"), value("x", 408)]))
    assert [change.fate for change in comparison.findings] == ["resolved"]
    assert [(old.value, new.value) for old, new in comparison.changed] == [(480, 408)]
    assert not comparison.added and not comparison.removed


@pytest.mark.parametrize(
    "other",
    [
        revised([value("x", 470, status="discrepant")], [finding("g", "x")]),
        revised([value("x", 480, status="discrepant")], [finding("g", "x", effect=Effect("unsafe", 72))]),
        revised([value("x", 480, status="discrepant")], [finding("g", "x", severity="warning")]),
    ],
)
def test_a_finding_with_another_number_or_weight_needs_a_new_decision(other):
    assert fates(WRONG, other) == ["changed"]
    assert finding_keys(WRONG)["f"] != finding_keys(other)["g"]


@pytest.mark.parametrize(
    ("values", "reason"),
    [
        ([], "No calculation"),
        ([value("y", 300, cpt="S2")], "not found"),
        ([value("x", 480, status="unchecked")], "no longer recomputed"),
        ([value("x", 408, status="input")], "no longer recomputed"),
        ([value("x", 480, status="discrepant")], "still discrepant"),
    ],
)
def test_a_finding_that_is_gone_with_its_check_is_not_resolved(values, reason):
    (change,) = compare(WRONG, revised(values)).findings
    assert change.fate == "unconfirmed"
    assert reason in change.reason.en


def test_a_contradiction_is_not_resolved_by_losing_its_other_half():
    beta = value("a", 0.87, "beta", "input")
    old = result([beta, value("b", 1.0, "beta", "input", cpt=None)], [finding("f", "a", related=("b",))])
    assert fates(old, revised([beta])) == ["unconfirmed"]
    assert fates(old, revised([beta, value("b", 0.87, "beta", "input", cpt=None)])) == ["resolved"]


def test_a_finding_without_a_number_is_not_resolved_when_less_was_read():
    old = result([value("a", 1)], [finding("f", severity="warning")])
    assert fates(old, revised([value("a", 1)])) == ["resolved"]
    unread = Gap("page", Text("scan", "scan"), 3, blocking=True)
    assert fates(old, revised([value("a", 1)], gaps=(unread,))) == ["unconfirmed"]


def test_a_finding_is_not_resolved_by_a_change_of_rules():
    old = result([value("a", 1)], [finding("f", "a", severity="warning")])
    assert compare(old, revised([value("a", 1)]), same_rules=False).findings[0].fate == "unconfirmed"
    assert compare(old, revised([value("a", 2)]), same_rules=False).findings[0].fate == "resolved"


def test_the_same_slip_at_another_cpt_is_new():
    new = revised([value("x", 408), value("y", 480, status="discrepant", cpt="S2")], [finding("g", "y")])
    assert fates(WRONG, new) == ["new", "resolved"]


def test_an_inserted_row_shifts_nothing():
    old = result([value(f"a{n}", 100 * n, tip=-n, row=n) for n in (1, 3)])
    comparison = compare(old, revised([value(f"b{n}", 100 * n, tip=-n, row=n) for n in (1, 2, 3)]))
    assert not comparison.changed and [added.value for added in comparison.added] == [200]


def test_numbers_follow_a_pile_whose_size_was_corrected():
    comparison = compare(result([value("a", 400)]), revised([value("b", 450, size=0.29)]))
    assert [(old.value, new.value) for old, new in comparison.changed] == [(400, 450)]


def test_another_unit_is_no_change():
    meganewton = replace(value("b", 0.4), unit="MN", scale=1000)
    assert not compare(result([value("a", 400)]), revised([meganewton])).changed


def test_of_identical_findings_none_inherits_the_decision_on_the_other():
    twins = [value(name, 480, status="discrepant") for name in "ab"]
    both = finding_keys(result(twins, [finding("f", "a"), finding("g", "b")]))
    assert len(set(both.values())) == 2
    assert finding_keys(result(twins[1:], [finding("g", "b")]))["g"] not in both.values()


def test_the_key_of_a_finding_is_the_same_in_every_release():
    """Stored decisions hang on it: with another key they lapse at the next check."""
    assert finding_keys(WRONG) == {"f": "a5e8ffc00d45c0b9-1of1"}


def test_long_lists_are_cut_short_and_say_so():
    comparison = compare(result(), revised([value(f"a{n}", n, tip=-n) for n in range(5)]))
    assert list(compare_words.lines(comparison, "en", 2))[-1] == "  and 3 more; --all shows them"
