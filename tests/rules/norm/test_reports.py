import pytest

import paaltoets

EXPECTED = {
    "A": set(),
    "B": {("norm-beta-order", "warning"), ("norm-cone-weight", "warning")},
    "C": {
        ("norm-foot-friction", "warning"),
        ("norm-cpt-count", "warning"),
        ("norm-pile-type", "warning"),
        ("norm-nsf-factor", "note"),
        ("norm-partial-factor", "note"),
    },
    "E": set(),
    "G": set(),
}


@pytest.mark.parametrize("name", EXPECTED)
def test_the_questions_that_each_report_leaves(shared, name):
    result = paaltoets.verify(shared / "reports" / f"{name}.pdf", ocr="never", edition="2025")
    assert {(f.rule, f.severity) for f in result.findings if f.rule.startswith("norm")} == EXPECTED[name]
    assert any(item.capacity for item in result.under_edition)
    assert all(item.remark for item in result.under_edition if item.capacity is None)
