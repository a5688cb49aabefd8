"""What the list and the overview need of a result, small enough to load for a whole archive at once."""

import math
from bisect import bisect
from collections import Counter
from dataclasses import dataclass, field
from typing import Literal

from paaltoets.model import About, Edition, Finding, Result, Severity, Side, Status, Text

FileVerdict = Literal["consistent", "discrepancies", "incomplete", "failed", "pending"]

# The bounds of the classes of deviation, in % of the recomputed value.
DEVIATIONS = (-10.0, -3.0, -1.0, -0.3, 0.3, 1.0, 3.0, 10.0)
_LEADING = 3
_NOT_REPRODUCED = "calc-not-reproduced"


@dataclass(frozen=True, slots=True)
class Brief:
    """A finding in short."""

    rule: str
    severity: Severity
    side: Side
    message: Text
    page: int | None = None
    kn: float | None = None
    percent: float | None = None


@dataclass(frozen=True, slots=True)
class Tally:
    rule: str
    severity: Severity
    side: Side
    count: int


@dataclass(frozen=True, slots=True)
class Agreement:
    """The values that one formula recomputed, counted by class of deviation. The last class has no percentage."""

    formula: str
    quantity: str | None
    clause: str | None
    agree: tuple[int, ...]
    differ: tuple[int, ...]
    unreproduced: int = 0  # did not come out, but were not called wrong: the author may have another method


@dataclass(frozen=True, slots=True)
class Loss:
    """What the printed capacities would lose under another edition; the amounts are of the one that is hit hardest."""

    edition: Edition
    capacities: int  # that could be recomputed
    lower: int
    unknown: int  # that could not
    printed: float | None = None
    kn: float | None = None
    percent: float | None = None
    remark: Text | None = None


@dataclass(frozen=True, slots=True)
class Summary:
    reason: Text | None = None  # why it failed or is incomplete
    detail: str = ""  # the traceback of a failure
    pages: int = 0
    about: About = About()  # noqa: RUF009 (frozen)
    coverage: dict[Status, int] = field(default_factory=dict)
    tallies: tuple[Tally, ...] = ()
    leading: tuple[Brief, ...] = ()
    worst: Brief | None = None  # the error that is furthest on the unsafe side, or else that warning
    formulas: tuple[Agreement, ...] = ()
    headers: tuple[str, ...] = ()  # that were not understood
    loss: Loss | None = None

    def count(self, severity: Severity) -> int:
        return sum(tally.count for tally in self.tallies if tally.severity == severity)


def summarise(result: Result, edition: Edition | None = None) -> Summary:
    briefs = [_brief(finding) for finding in result.findings]
    unsafe = [brief for brief in briefs if brief.side == "unsafe" and brief.severity != "note"]
    worst = max(unsafe, key=lambda b: (b.severity == "error", b.percent or 0, b.kn or 0), default=None)
    first_of_rule: dict[str, Brief] = {}
    for brief in (worst, *briefs):
        if brief and brief.severity != "note":
            first_of_rule.setdefault(brief.rule, brief)
    columns = (column.header for table in result.tables for column in table.columns if column.unknown)
    headers = (" ".join(header.split())[:120] for header in (*columns, *(gap.header or "" for gap in result.gaps)))
    tallies = Counter((brief.rule, brief.severity, brief.side) for brief in briefs)
    return Summary(
        reason=next((gap.reason for gap in result.gaps if gap.blocking), None),
        pages=result.source.pages,
        about=result.about,
        coverage=result.coverage,
        tallies=tuple(Tally(*kind, count) for kind, count in tallies.items()),
        leading=tuple(first_of_rule.values())[:_LEADING],
        worst=worst,
        formulas=_agreements(result),
        headers=tuple(dict.fromkeys(header for header in headers if any(map(str.isalpha, header)))),
        loss=_loss(result, edition) if edition else None,
    )


def risk(verdict: FileVerdict, summary: Summary) -> tuple[int, float]:
    """Sorts the riskiest first. What could not be checked ranks above what was checked and is on the safe side."""
    kinds = {(tally.severity, tally.side) for tally in summary.tallies}
    tiers = (
        ("error", "unsafe") in kinds,
        ("error", "unknown") in kinds,
        ("warning", "unsafe") in kinds,
        verdict in ("failed", "pending"),
        bool(summary.reason and summary.coverage and sum(summary.coverage.values())),  # a calculation, partly unread
        verdict == "discrepancies",
        verdict == "incomplete",
        summary.count("warning") > 0,
        True,
    )
    return tiers.index(True), -(summary.worst.percent or 0.0) if summary.worst else 0.0


def _brief(finding: Finding) -> Brief:
    effect = finding.effect
    kn, percent = (
        abs(size) if size is not None and math.isfinite(size) else None for size in (effect.kn, effect.percent)
    )
    return Brief(finding.rule, finding.severity, effect.side, finding.message, finding.page, kn, percent)


def _agreements(result: Result) -> tuple[Agreement, ...]:
    counts: dict[tuple[str, str | None, str | None], tuple[list[int], list[int]]] = {}
    classes = len(DEVIATIONS) + 2
    for value in result.values:
        if not (working := value.working) or value.status not in ("verified", "discrepant"):
            continue
        middle = (working.low + working.high) / 2
        if math.isfinite(middle) and (middle or not value.value):
            index = bisect(DEVIATIONS, 100 * (value.value - middle) / (abs(middle) or 1))
        else:
            index = classes - 1
        formula = (working.formula, value.quantity, working.clause)
        counts.setdefault(formula, ([0] * classes, [0] * classes))[value.status == "discrepant"][index] += 1
    unchecked = {value.id: value for value in result.values if value.status == "unchecked"}
    missed = Counter(
        (finding.working.formula, unchecked.pop(name).quantity, finding.working.clause)
        for finding in result.findings
        if finding.rule == _NOT_REPRODUCED and finding.working
        for name in (*finding.blamed, *finding.related)
        if name in unchecked
    )
    for formula in missed:
        counts.setdefault(formula, ([0] * classes, [0] * classes))
    return tuple(Agreement(*key, tuple(agree), tuple(differ), missed[key]) for key, (agree, differ) in counts.items())


def _loss(result: Result, edition: Edition) -> Loss:
    known = [(item.printed, item.capacity) for item in result.under_edition if item.capacity is not None]
    unknown = [item for item in result.under_edition if item.capacity is None]
    # Less than half a kN is the rounding of the printed number.
    lower = [(printed, printed - capacity) for printed, capacity in known if printed > 0 and printed - capacity >= 0.5]
    remark = next((item.remark for item in unknown if item.remark), None)
    if not lower:
        return Loss(edition, len(known), 0, len(unknown), remark=remark)
    printed, kn = max(lower, key=lambda pair: pair[1] / pair[0])
    return Loss(edition, len(known), len(lower), len(unknown), printed, kn, 100 * kn / printed, remark)
