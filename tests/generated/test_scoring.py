import runpy
from random import Random

import pytest

from fixtures.generator import compose
from fixtures.scoring import score

WANTED = {"page": 1, "text": "412", "value": 412, "quantity": "Rc_d", "role": "derived", "cpt": "DKM-1"}
TRUTH = {"values": [WANTED], "planted": [{"page": 1, "value": 412}], "known": [{"page": 1, "value": 1}]}


def result(*findings, **changes):
    found = {"id": "x", "page": 1, "value": 412, "quantity": "Rc_d", "scope": {"cpt": "dkm 1"}, "status": "discrepant"}
    others = [{"id": str(i), "page": 1, "value": i, "status": "input"} for i in range(1, 4)]
    findings = [{"severity": severity, "blamed": list(ids), "rule": "r", "message": "m"} for severity, ids in findings]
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
        (result(status="input"), {"read"}),
        (result(quantity="Rc_k"), set()),
        (result(scope={"cpt": "DKM-2"}), set()),
        (result(page=2), set()),
    ],
)
def test_what_counts(outcome, expected):
    assert set(score(TRUTH, outcome).counts) == {"values", "derived", "planted", *expected}


def test_it_counts_like_the_outside_scorer(shared):
    theirs = runpy.run_path(str(shared / "score"))["score"]
    truth, rng = compose(1, planted=True)[1], Random(0)
    values = [
        {
            **value,
            "id": str(i),
            "scope": {key: value.get(key) for key in ("cpt", "tip_level") if rng.random() < 0.9},
            "status": rng.choice(("verified", "discrepant", "input")),
        }
        for i, value in enumerate(truth["values"])
        if rng.random() < 0.95
    ]
    ids = [value["id"] for value in values]
    findings = [
        {"severity": rng.choice(("error", "note")), "blamed": ids[i : i + rng.randrange(5)], "rule": "", "message": ""}
        for i in range(len(ids))
    ]
    outcome = {"values": values, "findings": findings}
    names = {"false": "false_alarms", "passed": "wrongly_verified"}
    assert score(truth, outcome).counts == {names.get(k, k): n for k, n in theirs(truth, outcome)[0].items() if n}
