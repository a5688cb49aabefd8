import sqlite3
from concurrent.futures import ThreadPoolExecutor

import pytest

from paaltoets.model import InputError
from paaltoets.store.database import open_store, pack
from paaltoets.store.dossiers import Conflict, Dossiers, Missing
from paaltoets.store.dossiers_state import Details


def check(*keys):
    """Spelt out, as stores of format 1 hold it."""
    return {
        "result": "r",
        "verdict": "discrepancies",
        "version": "0.1",
        "settings": "s",
        "keys": {f"id-{key}": key for key in keys},
        "titles": {"a-rule-since-removed": {"nl": "Titel", "en": "Title"}},
        "causes": [[f"id-{key}"] for key in keys],
        "corrections": [{"kind": "number", "reviewer": "A", "target": "v", "number": 1.5}],
        "cpts": [{"name": "1.gef", "key": "c"}],
        "setting_files": [],
    }


def read(*keys):
    stored = {"document": "d", "reading": "r", "traces": [], "check": check(*keys)}
    return {"report": {"name": "advies.pdf", "key": "p"}, "locked": False, "pages": [[595, 842]], **stored}


def decided(key, ruling="confirmed"):
    return {"keys": [key], "ruling": ruling, "reason": "omdat", "request": "", "title": {"nl": "t", "en": "t"}}


CONCLUDED = {"outcome": "rejected", "explanation": "", "undecided": 0}
REMARK = {"remark": None, "text": "Let op", "request": "", "page": 1, "clause": ""}


@pytest.fixture
def dossiers(tmp_path):
    with open_store(tmp_path / "store.sqlite") as store:
        dossiers = Dossiers(store)
        dossiers.open("A", Details("Z-1", "Dijk 1"))
        do(dossiers, "read", read("k1", "k2"))
        yield dossiers


def do(dossiers, action, data, seen=None, **more):
    return dossiers.append(1, "A", action, data, seen=seen or dossiers.get(1).seen, **more)


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE dossier_events SET reviewer = 'B'",
        "DELETE FROM dossier_events",
        "DELETE FROM dossier_files",
        "DELETE FROM blobs",
        "DELETE FROM dossiers",
    ],
)
def test_the_store_itself_refuses_to_rewrite_history(dossiers, statement):
    do(dossiers, "decided", decided("k1"), files=[pack(b"original")])
    with pytest.raises(sqlite3.IntegrityError), dossiers.store.transaction() as connection:
        connection.execute(statement)


def test_a_decision_carries_over_only_to_the_unchanged_finding_and_the_old_version_stays_as_it_was(dossiers):
    for key in ("k1", "k2"):
        do(dossiers, "decided", decided(key))
    do(dossiers, "concluded", CONCLUDED)
    do(dossiers, "read", read("k1", "k3"))
    assert dossiers.get(1).latest.decision("id-k1").revision == 1
    assert (dossiers.get(1).latest.undecided, dossiers.get(1).state) == (1, "review")
    do(dossiers, "decided", decided("k1", None))
    first, second = dossiers.get(1).revisions
    assert (first.undecided, first.conclusion.outcome, second.undecided) == (0, "rejected", 2)


def test_a_decision_returns_when_the_correction_that_ended_its_finding_is_withdrawn(dossiers):
    do(dossiers, "decided", decided("k1"))
    do(dossiers, "checked", {"change": {}, "check": check("k2")})
    do(dossiers, "checked", {"change": {}, "check": check("k1", "k2")})
    assert dossiers.get(1).latest.decision("id-k1").reason == "omdat"


def test_a_conclusion_lapses_when_the_review_changes_but_not_by_a_download(dossiers):
    do(dossiers, "concluded", CONCLUDED)
    do(dossiers, "exported", {"kind": "letter"})
    assert dossiers.get(1).state == "rejected"
    do(dossiers, "remarked", REMARK)
    assert (dossiers.get(1).state, dossiers.get(1).latest.standing_conclusion) == ("reopened", None)


@pytest.mark.parametrize(
    ("first", "second", "clash"),
    [
        (("decided", decided("k1")), ("decided", decided("k1", "dismissed")), True),
        (("decided", decided("k1")), ("decided", decided("k2")), False),
        (("checked", {"check": check("k2")}), ("decided", decided("k1")), True),
        (("checked", {"check": check("k2")}), ("decided", decided("k2")), False),
        (("checked", {"check": check()}), ("checked", {"check": check()}), True),
        (("read", read("k1")), ("decided", decided("k1")), True),
        (("decided", decided("k1")), ("concluded", CONCLUDED), True),
        (("concluded", CONCLUDED), ("concluded", CONCLUDED), True),
        (("loaded", {"load": None}), ("loaded", {"load": None}), True),
        (("remarked", REMARK), ("remarked", REMARK), False),
        (("remarked", {**REMARK, "remark": 1}), ("withdrew", {"remark": 1}), True),
        (("cancelled", {"upload": 1}), ("read", {**read(), "upload": 1}), True),
    ],
)
def test_two_tabs(dossiers, first, second, clash):
    seen = dossiers.get(1).seen
    do(dossiers, *first, seen)
    if clash:
        with pytest.raises(Conflict):
            do(dossiers, *second, seen, files=[pack(b"never stored")])
        assert not dossiers.store.query("SELECT * FROM blobs")
    else:
        do(dossiers, *second, seen)
    assert len(dossiers.get(1).events) == (3 if clash else 4)


def test_of_simultaneous_writers_exactly_one_wins(dossiers):
    seen = dossiers.get(1).seen

    def attempt(_):
        with open_store(dossiers.store.path) as store:
            try:
                return bool(do(Dossiers(store), "decided", decided("k1"), seen))
            except Conflict:
                return False

    with ThreadPoolExecutor(4) as threads:
        assert sum(threads.map(attempt, range(4))) == 1


def test_a_case_number_names_one_dossier(dossiers):
    with pytest.raises(InputError, match="already a dossier"):
        dossiers.open("B", Details("z-1"))
    assert dossiers.find(" z-1 ").id == 1
    with pytest.raises(Missing):
        dossiers.get(10**30)
