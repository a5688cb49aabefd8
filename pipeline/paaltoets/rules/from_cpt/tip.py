"""The trajectories and the tip resistance of each row, from the CPT."""

import math
import statistics
from dataclasses import replace
from functools import partial, reduce
from operator import or_

import numpy as np

from paaltoets.core import formulas, koppejan
from paaltoets.core.band import TipBand
from paaltoets.core.bearing import qc_III_limit
from paaltoets.core.cpt import NotComputable
from paaltoets.core.interval import Interval
from paaltoets.core.shaft import limit
from paaltoets.model import Text, Value
from paaltoets.rules.context import Context
from paaltoets.rules.from_cpt.cases import Case, Outcomes, cases_of, compared, entries
from paaltoets.rules.from_cpt.comparison import Comparison, Estimate, Part, Skipped
from paaltoets.rules.from_cpt.matching import Match, Matches
from paaltoets.rules.from_cpt.sounding import nap
from paaltoets.rules.norm.common import edition_at, grouped, place

TRAJECTORIES = ("qc_I", "qc_II", "qc_III")
# Each follows from those before it, so only the first that a row prints is checked here.
CHAIN = ("qc_mean", "qb_max", "Rb_cal", "Rb_k", "Rb_d")

_LINES = (
    Text("gemiddelde van {tip} tot {bottom}", "mean from {tip} to {bottom}"),
    Text("lopend minimum van {bottom} terug tot {tip}", "running minimum from {bottom} back to {tip}"),
    Text("lopend minimum van {tip} tot {top}", "running minimum from {tip} up to {top}"),
)
WITHOUT_AUGER_RULE = Text(
    "het getal is mogelijk als de grens van 2 MPa op traject III van een avegaarpaal niet is toegepast",
    "the number is possible if the cap of 2 MPa on an auger pile's trajectory III was not applied",
)
_FOOT_UNKNOWN = Text(
    "de voet kan groter zijn dan de gelezen paalmaat", "the foot may be larger than the pile size that was read"
)
_OTHER_DEPTH = Text(
    "De getallen horen bij een traject I tot {level}, niet bij de diepte die de laagste qb;max geeft.",
    "The numbers are those of a trajectory I down to {level}, not of the depth that gives the lowest qb;max.",
)
_OTHER_CPT = Text("De getallen passen bij {cpt}.", "The numbers fit {cpt}.")


def tip_band(case: Case, capped: bool, match: Match | None = None) -> TipBand:
    start = qc_III_limit(capped, "2017")
    return reduce(or_, ((match or case.match).bands.tip(case.tip, foot, start) for foot in case.feet))


def stretch(case: Case) -> tuple[float, float]:
    diameter = case.feet[0].D_eq
    return case.tip + koppejan.ABOVE * diameter, case.tip - koppejan.DEEPEST * diameter


def must_cap(case: Case) -> bool:
    auger = bool(case.classes) and all(row.auger for row in case.classes)
    return qc_III_limit(auger, edition_at(case.ctx, case.value)) is not None


def may_cap(case: Case) -> bool:
    return not case.classes or any(row.auger for row in case.classes)


def compare_tips(ctx: Context, matches: Matches) -> Outcomes:
    values = [
        value
        for value in entries(ctx, "qc_I", *CHAIN)
        if value.quantity == "qc_I" or not _has_source(ctx, value, CHAIN[: CHAIN.index(str(value.quantity))])
    ]
    found: Outcomes = []
    cases = cases_of(ctx, matches, values)
    for column in grouped(cases, lambda case: (case.match, case.value.quantity, case.classes)).values():
        found += _best_reading(column, matches)
    return [
        replace(one, values=tuple(_trajectories(ctx, one.values[0]) or one.values)) if isinstance(one, Skipped) else one
        for one in found
    ]


def _has_source(ctx: Context, value: Value, earlier: tuple[str, ...]) -> bool:
    return all(ctx.find(name, value) for name in TRAJECTORIES) or any(ctx.find(name, value) for name in earlier)


def _best_reading(column: list[Case], matches: Matches) -> Outcomes:
    """A column keeps to the auger rule or to none, so the one that it lies nearest to is the one that was used."""
    first = column[0]
    if first.value.quantity != "qc_I" and must_cap(first):
        options = [True]
    else:
        options = [must_cap(first), not must_cap(first)] if may_cap(first) else [False]

    def distance(found: Outcomes) -> float:
        parts = [one.parts[-1] for one in found if isinstance(one, Comparison)]
        ratios = [max(part.printed.mid, 0.01) / max(part.estimate.usual, 0.01) for part in parts]
        return statistics.fmean(abs(math.log(ratio)) for ratio in ratios) if ratios else 0.0

    return min((compared(column, partial(_compare, matches, capped)) for capped in options), key=distance)


def _trajectories(ctx: Context, first: Value) -> list[Value]:
    found = [first, *(ctx.find(name, first) for name in TRAJECTORIES[1:])] if first.quantity == "qc_I" else []
    values = [value for value in found if value and place(value) == place(first)]
    return values if len(values) == len(TRAJECTORIES) else []


def _compare(matches: Matches, capped: bool, case: Case) -> Comparison | None:
    if case.value.quantity == "qc_I":
        return _compare_trajectories(matches, capped, case)
    estimate, line = tip_estimate(case, capped, str(case.value.quantity))
    comparison = Comparison.of(case.match, case.tip, case.as_printed(estimate, line), stretch(case))
    if comparison.side == "above" and case.value.quantity != "qc_mean":
        unlimited = case.as_printed(*tip_estimate(case, capped, str(case.value.quantity), qb_limit=math.inf))
        if unlimited.printed.meets(unlimited.estimate.band):
            return None  # only the cap of 15 MPa was left out, which is another rule's finding
    comparison.beyond, comparison.off_scale = WITHOUT_AUGER_RULE, tip_band(case, capped).off_scale
    return comparison


def tip_estimate(case: Case, capped: bool, quantity: str, qb_limit: float | None = None) -> tuple[Estimate, str]:
    """The weighted cone resistance, qb;max or else Rb;cal, with its arithmetic."""
    band = tip_band(case, capped)
    estimate = Estimate(band.qc_mean, band.best.qc_mean, tip_band(case, False).qc_mean.high)
    line = formulas.QC_MEAN.line({name: f"{getattr(band.best, name):.2f}" for name in TRAJECTORIES})
    if quantity == "qc_mean":
        return estimate, line
    cap = Interval.of(qb_limit or limit("qb_limit", "2017"))
    estimate, line = case.applied(formulas.QB_MAX, "qc_mean", estimate, f"{estimate.usual:.2f}", qb_limit=cap)
    if quantity == "qb_max":
        return estimate, line
    if not _foot_is_known(case):
        case.doubts.append(_FOOT_UNKNOWN)
    return case.applied(formulas.RB_CAL, "qb_max", estimate, line)


def _foot_is_known(case: Case) -> bool:
    pile = case.value.scope.pile
    plain = bool(case.classes) and all(row.code in ("B1", "B7", "B8", "H1", "H2") for row in case.classes)
    return plain or case.prints("A_b") or bool(pile and pile.base)


def _compare_trajectories(matches: Matches, capped: bool, case: Case) -> Comparison | None:
    ctx, values = case.ctx, _trajectories(case.ctx, case.value)
    if not values or any(ctx.status(value) == "discrepant" for value in values):
        return None
    if values[0].amount < values[1].amount:  # some programs swap these two names
        values[:2] = values[1], values[0]
    # The foot sets the trajectories' lengths; a base resistance that adds up shows that its size is right.
    force = ctx.find("Rb_cal", case.value)
    if case.classes and not _foot_is_known(case) and not (force and ctx.status(force) == "verified"):
        case.doubts.append(_FOOT_UNKNOWN)
    band, (top, _) = tip_band(case, capped), stretch(case)
    levels = {"tip": nap(case.tip), "bottom": nap(band.best.bottom), "top": nap(top)}
    parts = [
        Part(value, ctx.interval(value), Estimate(getattr(band, name), getattr(band.best, name)), line.format(**levels))
        for value, name, line in zip(values, TRAJECTORIES, _LINES, strict=True)
    ]
    printed = formulas.QC_MEAN.interval({name: part.printed for name, part in zip(TRAJECTORIES, parts, strict=True)})
    # Leaving out the auger rule raises trajectory III, and cannot explain the other two.
    free = tip_band(case, False) | band
    explained = parts[0].printed.low <= free.qc_I.high and parts[1].printed.low <= free.qc_II.high
    estimate = Estimate(band.qc_mean, band.best.qc_mean, free.qc_mean.high if explained else 0.0)
    comparison = Comparison(case.match, case.tip, parts, printed, estimate, stretch(case))
    comparison.beyond, comparison.off_scale = WITHOUT_AUGER_RULE, band.off_scale
    if comparison.side != "within":
        comparison.cause = _other_depth(case, capped, parts) or _other_cpt(case, capped, parts, matches)
    return comparison


def _other_depth(case: Case, capped: bool, parts: list[Part]) -> Text | None:
    cpt, (top, deepest) = case.match.bands.cpt, stretch(case)
    shallowest = case.tip - koppejan.SHALLOWEST * case.feet[0].D_eq
    tried = koppejan.trials(cpt, case.tip, shallowest, deepest, top, qc_III_limit(capped, "2017"))
    misses = [
        np.abs(getattr(tried, name) - part.printed.mid) - part.printed.width / 2 - 0.015 * part.printed.mid
        for name, part in zip(TRAJECTORIES, parts, strict=True)
    ]
    worst = np.max(misses, axis=0)
    return _OTHER_DEPTH.format(level=nap(tried.bottom[worst.argmin()])) if worst.min() <= cpt.qc_error else None


def _other_cpt(case: Case, capped: bool, parts: list[Part], matches: Matches) -> Text | None:
    for other in matches.by_key.values():
        try:
            band = tip_band(case, capped, other)
        except NotComputable:
            continue
        usual = (Interval.around(1, 0.03) * getattr(band.best, name) for name in TRAJECTORIES)
        if other is not case.match and all(part.printed.meets(span) for part, span in zip(parts, usual, strict=True)):
            return _OTHER_CPT.format(cpt=other.title)
    return None
