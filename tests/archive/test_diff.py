import json
import os
import shutil
import subprocess
from copy import deepcopy
from pathlib import Path
from xml.etree import ElementTree

import pytest

import paaltoets
from paaltoets.archive import diff, diff_output, snapshot
from paaltoets.archive.snapshot import Snapshot, Subject
from paaltoets.model import InputError
from tests.archive.support import COMMAND, FIXTURES, fill, pdf, report, run

BEFORE = Snapshot(
    values={
        "a": {"page": 2, "text": "391", "value": 391.0, "quantity": "Rc_cal", "status": "verified", "low": 391.0},
        "b": {"page": 2, "text": "76", "value": 76.0, "scope": {"cpt": "S1"}, "status": "input"},
    },
    findings={"f": {"rule": "calc", "severity": "error", "kn": 12.0}},
    gaps={"column 3 Qx": {"kind": "column", "page": 3, "header": "Qx", "count": 1}},
)


def subject(facts=BEFORE, verdict="consistent", sha256="1" * 64):
    return Subject(sha256, verdict, None, lambda: facts)


def kinds(before, after):
    comparison = diff.compare(before, after)
    for lang in ("nl", "en"):
        lines = list(diff_output.as_lines(comparison, lang))
        assert sum(line.startswith("  ") and ": " in line for line in lines) == comparison.counts.total()
    return [(path, change.kind, change.id) for path, changes in comparison.files.items() for change in changes]


@pytest.mark.parametrize(
    ("alter", "expected"),
    [
        (lambda s: s.values["a"].update(low=391.0001), []),
        (lambda s: s.values["a"].update(low=391.01), [("value_recomputed", "a")]),
        (lambda s: s.values["a"].update(status="discrepant"), [("value_recomputed", "a")]),
        (lambda s: s.values["a"].update(status="unchecked"), [("coverage_lost", None), ("value_recomputed", "a")]),
        (lambda s: s.values["b"].update(scope={"cpt": "S2"}), [("value_read", "b")]),
        (lambda s: s.values["b"].update(value=7.6), [("value_read", "b")]),
        (lambda s: s.values.pop("a"), [("coverage_lost", None), ("value_gone", "a")]),
        (lambda s: s.values.update(c=s.values["a"]), [("value_new", "c")]),
        (lambda s: s.findings.update(g=s.findings.pop("f")), [("finding_gone", "f"), ("finding_new", "g")]),
        (lambda s: s.findings["f"].update(severity="note"), [("finding_changed", "f")]),
        (lambda s: s.gaps["column 3 Qx"].update(blocking=True), [("gap_new", "column 3 Qx")]),
        (lambda s: s.gaps.clear(), [("gap_gone", "column 3 Qx")]),
    ],
)
def test_each_change_has_its_kind(alter, expected):
    after = deepcopy(BEFORE)
    alter(after)
    assert kinds({"r": subject()}, {"r": subject(after)}) == [("r", *change) for change in expected]


def test_files_that_come_go_move_and_fail():
    before = {"gone": subject(sha256="2"), "old": subject(sha256="3"), "broke": subject()}
    after = {"came": subject(sha256="4"), "new": subject(sha256="3"), "broke": subject(Snapshot(), "failed")}
    assert kinds(before, after) == [
        ("broke", "verdict", None),
        ("broke", "coverage_lost", None),
        ("broke", "finding_gone", "f"),
        ("came", "file_added", None),
        ("gone", "file_removed", None),
        ("new", "file_moved", None),
    ]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_baseline_file_reads_back_however_it_was_saved(tmp_path, encoding, newline):
    subjects = {"é\u2028.pdf": subject()}
    (tmp_path / "b").write_text("".join(snapshot.lines(subjects)) + "\n", encoding, newline=newline)
    assert snapshot.of_file(tmp_path / "b")["é\u2028.pdf"].load() == BEFORE


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda text: "", "not a paaltoets baseline"),
        (lambda text: "[1]\n", "line 1"),
        (lambda text: text[:-9], "line 6"),
        (lambda text: text.replace('{"finding"', '<<<<<<< HEAD\n{"finding"'), "line 3"),
        (lambda text: text.replace('"files":1', '"files":2'), "damaged"),
        (lambda text: text.replace('"format":1', '"format":2'), "newer"),
    ],
)
def test_a_spoilt_baseline_file_is_refused(tmp_path, spoil, words):
    (tmp_path / "b").write_text(spoil("".join(snapshot.lines({"r.pdf": subject()}))))
    with pytest.raises(InputError, match=words):
        snapshot.of_file(tmp_path / "b")


def test_diff_exits_1_on_a_difference_and_writes_junit(folder, store, archive, tmp_path):
    run(fill(folder, {"a & b.pdf": pdf(2), "c.pdf": pdf(1)}), store)
    assert "no baseline" in archive("diff").err
    archive("baseline")
    run(folder, store)
    assert archive("diff").status == 0
    run(fill(folder, {"a & b.pdf": pdf(2, planted=True)}), store)
    different = archive("diff", "--junit", tmp_path / "junit.xml")
    assert different.status == 1
    assert "verdict changed: no errors found → errors found" in different.out
    suite = ElementTree.parse(tmp_path / "junit.xml").find("testsuite")
    assert (suite.get("tests"), suite.get("failures")) == ("2", "1")
    assert [case.get("name") for case in suite if case.find("failure") is not None] == ["a & b.pdf"]
    assert "finding new" in suite.find("testcase/failure").text
    assert archive("diff", "--run", "2", "--against", "1").status == 0
    assert archive("diff", "--against", "9").status == 2


def test_a_changed_formula_shows_as_the_values_that_it_touches_and_nothing_is_read_again(
    folder, store, archive, tmp_path
):
    run(fill(folder, {"a.pdf": pdf(1), "b.pdf": pdf(3)}), store)
    archive("baseline")
    copy = shutil.copytree(Path(paaltoets.__file__).parent, tmp_path / "changed" / "paaltoets")
    formulas = (copy / "core" / "formulas.py").read_text("utf-8")
    assert formulas.count('"Rc_d - Fnk_d"') == 1
    (copy / "core" / "formulas.py").write_text(formulas.replace('"Rc_d - Fnk_d"', '"Rc_d - Fnk_d + 0.05"'), "utf-8")

    environment = os.environ | {"PYTHONPATH": str(copy.parent)}
    printed = subprocess.check_output([*COMMAND, "run", folder, "--store", store, "--jobs", "1"], env=environment)
    assert b"0 read and 2 checked" in printed

    different = archive("diff", "--json")
    changes = json.loads(different.out)["changes"]
    assert different.status == 1
    assert {change["kind"] for change in changes} == {"value_recomputed"}
    assert all(change["after"]["low"] - change["before"]["low"] == pytest.approx(0.05, abs=1e-3) for change in changes)
    assert sorted((change["path"], change["after"]["page"], change["after"]["text"]) for change in changes) == sorted(
        (path, value["page"], value["text"])
        for path, seed in (("a.pdf", 1), ("b.pdf", 3))
        for value in report(seed)[1]["values"]
        if value["quantity"] == "Rc_net_d"
    )


def test_the_fixtures_give_what_their_baseline_holds(store, archive):
    """After a change that is meant, renew the baseline with `python -m fixtures.regression`."""
    assert archive("run", FIXTURES, "--ocr", "never").status == 0
    compared = archive("diff", "--against", FIXTURES / "regression" / "baseline.jsonl")
    assert compared.status == 0, compared.out + compared.err
