"""Summaries and the figures drawn from them, on results built by hand."""

import math
from dataclasses import replace
from itertools import pairwise

import pytest

from paaltoets.archive import listing, statistics
from paaltoets.archive.summary import Summary, risk
from paaltoets.cli.archive_progress import Clock
from paaltoets.model import About, EditionCapacity, Gap, Text
from paaltoets.rules import RULES
from tests.archive.samples import WORDS, entry, finding, value


def test_the_riskiest_come_first():
    unread = (Gap("table", WORDS, blocking=True),)
    ordered = [
        entry("a", findings=[finding("error", "unsafe", 30)]),
        entry("b", findings=[finding("error", "unsafe", 2), finding("error", "safe", 90)]),
        entry("c", findings=[finding("error", "unknown")]),
        entry("d", findings=[finding("warning", "unsafe", 50)]),
        entry("e", failed=True),
        entry("f", gaps=unread, values=[value(1, 1, 1)]),
        entry("g", findings=[finding("error", "safe", 10)]),
        entry("h: no calculation at all", gaps=unread),
        entry("i", findings=[finding("warning", "unknown")]),
        entry("j", findings=[finding("note", "unsafe", 1)]),
    ]
    assert all(risk(a.verdict, a.summary) < risk(b.verdict, b.summary) for a, b in pairwise(ordered))
    assert risk("pending", Summary()) < risk("consistent", Summary())


def test_the_worst_effect_is_the_largest_on_the_unsafe_side_and_an_error_goes_before_a_warning():
    found = [finding("error", "safe", 80), finding("warning", "unsafe", 3), finding("warning", "unsafe", 25)]
    assert entry("a", findings=[*found, finding("error", "unsafe", 4)]).summary.worst.percent == 4
    listed = listing.as_json(entry("a", findings=found), "en")
    assert listed["worst_unsafe_effect"] == {"kn": 250, "percent": 25, "rule": "calc", "severity": "warning"}
    assert listed["findings"] == {"error": 1, "warning": 2, "note": 0}
    assert listing.as_json(entry("b", findings=found[:1]), "en")["worst_unsafe_effect"] is None


def test_deviations_are_counted_by_class_and_copies_once():
    values = [
        value(100, 99.5, 100.5),  # 0 %
        value(7, 6.5, 7.1),  # +2.9 %, by rounding
        value(80, 99, 101, "discrepant"),  # -20 %
        value(-8.4, -8, -8, "discrepant"),  # -5 %
        value(3, -math.inf, 15),
        value(3, 0, 0, "discrepant"),
        value(3, 3, 3, "unchecked"),
    ]
    files = [entry("a", values=values), entry("copy", values=values, sha256="a"), entry("b", values=values[:1])]
    (spread,) = statistics.by_formula(statistics.distinct(files))
    assert spread.reports == 2
    assert spread.agree == [0, 0, 0, 0, 2, 0, 1, 0, 0, 1]
    assert spread.differ == [1, 1, 0, 0, 0, 0, 0, 0, 0, 1]


def test_a_column_that_was_not_reproduced_counts_against_its_formula():
    missed = [replace(value(9, 5, 6, "unchecked"), id=name, working=None) for name in "xyz"]
    doubt = replace(
        finding("warning", rule="calc-not-reproduced"), blamed=("x",), related=("y",), working=value(9, 5, 6).working
    )
    assert doubt.rule in RULES
    (spread,) = statistics.by_formula([entry("a", values=[value(5, 5, 5), *missed], findings=[doubt])])
    assert (sum(spread.agree), spread.unreproduced, spread.values) == (1, 2, 3)


def test_a_pile_type_that_is_named_broadly_and_precisely_counts_once():
    file = entry("a", about=About(pile_types=("vibropaal", "vibropaal, trillend getrokken", "sobu")))
    assert statistics.pile_types(file, statistics.pile_families([file])) == ["vibropaal, trillend getrokken", "sobu"]


def test_findings_by_rule_year_and_pile_type_and_the_commonest_headers():
    def unknown(*headers):
        return [Gap("column", WORDS, header=header) for header in headers]

    error = finding("error", "unsafe", 5)
    files = [
        entry(
            "a",
            findings=[error, error],
            about=About(date="2019-03-01", pile_types=("Avegaarpaal",)),
            gaps=unknown("Qx", "qx"),
        ),
        entry("b", findings=[finding("note", rule="unit")], about=About(date="2019-12-31", pile_types=("CFA pile",))),
        entry("c", findings=[error], about=About(pile_types=("sobu",)), gaps=unknown("Fz", "QX")),
    ]
    assert [(g.name, g.reports, g.findings.total(), g.unsafe) for g in statistics.by_rule(files)] == [
        ("calc", 2, 3, 2),
        ("unit", 1, 1, 0),
    ]
    years = statistics.grouped(files, lambda file: [statistics.year(file)])
    assert [(group.name, group.reports, group.findings["error"]) for group in years] == [("2019", 2, 2), ("", 1, 1)]
    assert statistics.pile_families(files) == {"Avegaarpaal": "Avegaarpaal", "CFA pile": "Avegaarpaal", "sobu": "sobu"}
    assert [(header.lower(), len(holders)) for header, holders in statistics.unknown_headers(files)] == [
        ("qx", 2),
        ("fz", 1),
    ]


def test_the_loss_under_an_edition_is_that_of_the_capacity_hit_hardest():
    def under(*pairs):
        return [EditionCapacity("v", "2025", printed, capacity) for printed, capacity in pairs]

    files = [
        entry("little", under_edition=under((1000, 990))),
        entry("much", under_edition=under((1000, 850), (400, 300), (500, 510), (600, None))),
        entry("rounding", under_edition=under((500, 499.7))),
        entry("partly known", under_edition=under((500, 500), (500, None))),
        entry("failed", failed=True),
    ]
    assert [" ".join(line.split()) for line in listing.losses(files, "2025", "en")] == [
        "Reports that would lose capacity under NEN 9997-1:2025: 2",
        "100 kN (25.0 %) much",
        "10 kN (1.0 %) little",
        "Without a loss: 1",
        "Not or not wholly determined: 2",
    ]


@pytest.mark.parametrize(("done", "status"), [(0, "0/1000"), (100, "100/1000, 1:30:00 left"), (1000, "1000/1000")])
def test_the_time_left_follows_from_this_stage_alone(done, status):
    clock = Clock("en")
    clock.status(Text("a", "a"), 0, 5, now=0)
    clock.status(WORDS, 0, 1000, now=50)
    assert clock.status(WORDS, done, 1000, now=650) == status
