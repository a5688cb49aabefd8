import runpy
from random import Random

import pytest

from fixtures.generator import compose
from fixtures.scoring import score, score_run

WANTED = {"page": 1, "text": "412", "value": 412, "quantity": "Rc_d", "role": "derived", "cpt": "DKM-1"}
TRUTH = {"values": [WANTED], "planted": [{"page": 1, "value": 412}], "known": [{"page": 1, "value": 1}]}


def result(*findings, rule="r", **changes):
    found = {"id": "x", "page": 1, "value": 412, "quantity": "Rc_d", "scope": {"cpt": "dkm 1"}, "status": "discrepant"}
    others = [{"id": str(i), "page": 1, "value": i, "status": "input"} for i in range(1, 4)]
    findings = [{"severity": severity, "blamed": list(ids), "rule": rule, "message": ""} for severity, ids in findings]
    return {"values": [found | changes, *others], "findings": findings}


@pytest.mark.parametrize(
    ("outcome", "expected"),
    [
        (result(("error", "x12")), {"read", "recomputed", "caught"}),
        (result(("error", "x123")), {"read", "recomputed"}),
        (result(("warning", "x")), {"read", "recomputed"}),
        (result(("warning", "x"), ocr=True), {"read", "recomputed", "caught"}),
        (result(("error", "1")), {"read", "recomputed"}),
        (result(("error", "2")), {"read", "recomputed", "false_alarms"}),
        (result(status="verified"), {"read", "recomputed", "wrongly_verified"}),
        (result(status="unchecked"), {"read"}),
        (result(status="input"), {"read", "passed_over"}),
        (result(quantity="Rc_k"), set()),
        (result(scope={"cpt": "DKM-2"}), set()),
        (result(page=2), {"passed_over"}),
    ],
)
def test_what_counts(outcome, expected):
    assert set(score(TRUTH, outcome).counts) == {"values", "derived", "planted", *expected}


@pytest.mark.parametrize(
    ("outcome", "doubts"),
    [
        (result(("warning", "x")), 1),
        (result(("warning", "")), 1),
        (result(("warning", "1")), 0),
        (result(("note", "x")), 0),
        (result(("warning", "x"), ocr=True), 0),
        (result(("warning", "x"), rule="norm-alpha"), 0),
    ],
)
def test_a_warning_about_reading_or_arithmetic_is_a_false_doubt_on_a_sound_report(outcome, doubts):
    assert score(TRUTH | {"planted": []}, outcome).counts["false_doubts"] == doubts


@pytest.mark.parametrize(("allowed", "wrong"), [(None, 0), ([0, 3], 0), ([0, 1], 1)])
def test_an_exit_that_the_truth_rules_out_is_wrong(allowed, wrong):
    outcome = score(TRUTH | {"exit": allowed}, result() | {"verdict": "incomplete"})
    assert (outcome.counts["wrong_exits"], outcome.harmless) == (wrong, not wrong)


def test_a_run_without_a_result_is_a_wrong_exit():
    assert score_run(TRUTH, b"no PDF").counts["wrong_exits"] == 1


@pytest.mark.parametrize("planted", [True, False])
def test_it_counts_like_the_outside_scorer(shared, planted):
    theirs = runpy.run_path(str(shared / "score"))["score"]
    truth, rng = compose(1, planted=planted)[1], Random(0)
    values = [
        {
            **value,
            "id": str(i),
            "scope": {key: value.get(key) for key in ("cpt", "tip_level") if rng.random() < 0.9},
            "status": rng.choice(("verified", "discrepant", "input", "unchecked")),
            "ocr": rng.random() < 0.1,
        }
        for i, value in enumerate(truth["values"])
        if rng.random() < 0.95
    ]
    ids = [value["id"] for value in values]
    findings = [
        {
            "severity": rng.choice(("error", "warning", "note")),
            "blamed": ids[i : i + rng.randrange(5)],
            "rule": rng.choice(("calc-sum", "read-table", "norm-alpha", "cpt-qc", "local-rule")),
            "message": "",
        }
        for i in range(len(ids))
    ]
    outcome = {"values": values, "findings": findings}
    names = {"false": "false_alarms", "passed": "wrongly_verified", "silent": "passed_over", "doubts": "false_doubts"}
    assert score(truth, outcome).counts == {names.get(k, k): n for k, n in theirs(truth, outcome)[0].items() if n}
