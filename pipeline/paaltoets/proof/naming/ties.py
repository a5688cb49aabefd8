"""Finds the sums that hold among some fields, and the names under which most of them hold together."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from paaltoets.core.interval import Interval
from paaltoets.meaning.fields import Field
from paaltoets.model import QUANTITIES
from paaltoets.proof.naming.ways import Claims, Way, agree

# In bits. Among shuffled columns no chance agreement comes this far: tests/proof/test_properties.py.
ENOUGH = 5.0
_HOLDS = 0.65  # of the rows; the others may be the author's mistakes
_A_MISS = 6.0  # about one number in sixty is wrong
_IN_ORDER = 1.0  # authors write a result after its operands, and those in the order of the formula
_BEAM = 24


@dataclass(frozen=True, eq=False)
class Tie:
    target: Field
    way: Way
    claims: Claims
    bits: float
    quantity: str

    def __str__(self) -> str:
        line = str(self.way) if self.way.formula else self.way.line()
        return f"{QUANTITIES[self.quantity].symbol} = {line} ({self.bits:.0f} bits)"


def ties_of(target: Field, column: Way, ways: Sequence[Way], order: Mapping[Field, int]) -> Iterator[Tie]:
    """`column` holds the target's own numbers under one of its names."""
    if not ways:
        return
    assert column.half is not None
    table = np.array([way.middle for way in ways])
    with np.errstate(all="ignore"):
        is_near = np.abs(table - column.middle) <= 2 * column.half + 0.06 * np.abs(column.middle)
    compared = (~np.isnan(table) & ~np.isnan(column.middle)).sum(axis=1)
    rows = int((~np.isnan(column.middle)).sum())
    for at in np.flatnonzero((is_near.sum(axis=1) >= _HOLDS * compared) & (2 * compared >= rows) & (compared > 0)):
        way = ways[int(at)]
        if any(one is target for one, _ in way.claims) or not agree(way.claims, column.claims):
            continue
        if way.takes(
            [entry.id for one, name in way.claims | column.claims if name != one.best for entry in one.entries]
        ):
            continue  # a column cannot be renamed by a sum that has it under its old name
        if (
            way.claims
            and column.claims
            and any(np.array_equal(column.middle, one.middle, equal_nan=True) for one in way.operands)
        ):
            continue  # two columns that are alike, and a factor of one
        if (bits := _evidence(column, way)) > way.cost:
            places = [order[one] for one in (*_in_order(way), target) if one in order]
            disorder = sum(a > b for index, a in enumerate(places) for b in places[index + 1 :])
            yield Tie(target, way, way.claims | column.claims, bits - way.cost - _IN_ORDER * disorder, column.quantity)


def _in_order(way: Way) -> list[Field]:
    return (
        [one for operand in way.operands for one in _in_order(operand)]
        if way.formula
        else [one for one, _ in way.claims]
    )


def _evidence(column: Way, way: Way) -> float:
    """How unlikely the agreements are by chance. A number that comes again adds nothing."""
    rows = [row for row in range(len(column.middle)) if not math.isnan(column.middle[row] + way.middle[row])]
    try:
        spans = {row: (column.interval(row), way.interval(row)) for row in rows}
        hits = [row for row, (printed, computed) in spans.items() if printed.meets(computed)]
        if len(hits) < _HOLDS * len(rows):
            return 0.0
        for one, _ in way.claims:  # an operand that could be anything is not proven by this
            if all(spans[row][0].meets(way.interval(row, one)) for row in hits):
                return 0.0
    except (ZeroDivisionError, OverflowError):
        return 0.0
    return bits_of([spans[row] for row in hits]) - _A_MISS * (len(rows) - len(hits))


def bits_of(hits: Sequence[tuple[Interval, Interval]]) -> float:
    """Of printed numbers that each meet the interval computed for them."""
    distinct = {printed.mid: printed.width + computed.width for printed, computed in hits}
    spread = max(distinct, default=0.0) - min(distinct, default=0.0)
    return sum(
        math.log2(1 + (min(spread, abs(number)) if at else abs(number)) / max(width, 1e-4 * abs(number), 1e-12))
        for at, (number, width) in enumerate(distinct.items())
    )


def best_reading(ties: Sequence[Tie], priors: Mapping[tuple[Field, str], float]) -> list[Tie]:
    """The ties that agree with each other and together outweigh what the words say against their names."""
    beam: list[tuple[float, Claims, tuple[Tie, ...]]] = [(0.0, frozenset(), ())]
    for tie in sorted(ties, key=lambda tie: -tie.bits - sum(priors[claim] for claim in tie.claims) / 2)[:300]:
        grown = [
            (
                score + tie.bits - ENOUGH + sum(priors[claim] for claim in tie.claims - claims),
                claims | tie.claims,
                (*chosen, tie),
            )
            for score, claims, chosen in beam
            if agree(claims, tie.claims) and not any(_repeats(tie, other) for other in chosen)
        ]
        distinct = {
            (state[1], frozenset(t.target for t in state[2])): state
            for state in sorted([*beam, *grown], key=lambda state: state[0])
        }
        beam = sorted(distinct.values(), key=lambda state: -state[0])[:_BEAM]
    return list(beam[0][2]) if beam[0][0] > 0 else []


def _repeats(tie: Tie, other: Tie) -> bool:
    """A second way to one number is no new evidence for it, unless it names further columns."""
    return tie.target is other.target and (
        not tie.way.claims or tie.way.claims <= other.claims or bool(tie.way.claims & other.way.claims)
    )
