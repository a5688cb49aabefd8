"""The ways in which some rows determine a quantity, if columns without a sure name may be any of their candidates."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import product

import numpy as np
from numpy.typing import NDArray

from paaltoets.core import formulas as f
from paaltoets.core.formula import Formula
from paaltoets.core.interval import Interval
from paaltoets.meaning.fields import Field
from paaltoets.model import QUANTITIES
from paaltoets.proof.lookup.facts import Place
from paaltoets.proof.routes.resolver import Resolver
from paaltoets.proof.routes.table import NO_FRICTION, ways_to_check
from paaltoets.proof.routes.terms import Choice, Doubt, Env, Leaf, Term, evaluate

Numbers = NDArray[np.float64]
Claims = frozenset[tuple[Field, str]]  # this field is that quantity

# The formulas that tie the columns of one row together.
_FORMULAS = (
    *(f.DELTA_L, f.THICKNESS, f.QC_MEAN, f.QB_MAX, f.RB_CAL, f.QS, f.RS_CAL, f.RS_LAYER, f.RC_CAL, f.RC_K, f.RB_K),
    *(
        f.RS_K,
        f.RC_K_6743,
        f.RB_D,
        f.RS_D,
        f.RC_D,
        f.RC_D_PARTS,
        f.RC_NET_D,
        f.UNITY_NET,
        f.UNITY_GROSS,
        f.UNITY_TENSION,
        f.SIGMA_BOTTOM_EFFECTIVE,
    ),
    *(f.SIGMA_MEAN, f.FNK_LAYER_PER_METRE, f.FNK_LAYER, f.FNK_K, f.FNK_D, f.QC_D, f.QS_D, f.RT_LAYER, f.RT_FRICTION),
    *(f.RT_D, f.F_TOTAL, f.S_1, f.S_TOTAL, f.K_V, f.K_B),
)
# Operands that are no quantity of their own.
_STANDS_FOR = {"qc_cut": ("qc_shaft",), "Fnk": ("Fnk_k", "Fnk_d"), "load": ("F_total", "F_net"), "xi": ("xi3", "xi4")}
_MOST_CLAIMS = 3
_MOST_KNOWN = 10
_MOST_WAYS = 120  # of one quantity as an operand, the cheapest
_COST = {Doubt.FIRM: 0.0, Doubt.ASSUMED: 1.0, Doubt.INFERRED: 4.0}  # bits


@dataclass(frozen=True, eq=False)
class Way:
    """Each array has a number for each row; NaN where there is none."""

    quantity: str
    middle: Numbers
    half: Numbers | None  # of its interval; None for a formula, which works that out when asked
    claims: Claims = frozenset()
    cost: float = 0.0  # in bits: how much was assumed and tried to come by it
    formula: Formula | None = None
    operands: tuple["Way", ...] = ()
    line: Callable[[], str] = str  # of what was known already: its first row, filled in
    leaves: frozenset[str] = frozenset()  # the values that it takes under the names they have now

    def takes(self, ids: Collection[str]) -> bool:
        return not self.leaves.isdisjoint(ids) or any(operand.takes(ids) for operand in self.operands)

    def interval(self, row: int, nudged: Field | None = None) -> Interval:
        """With one column `nudged`, to see whether it matters."""
        if self.formula is not None:
            spans = (operand.interval(row, nudged) for operand in self.operands)
            return self.formula.interval(dict(zip(self.formula.operands, spans, strict=True)))
        assert self.half is not None
        span = Interval.around(float(self.middle[row]), float(self.half[row]))
        return span * 0.8 if any(one is nudged for one, _ in self.claims) else span

    def __str__(self) -> str:
        if self.formula is None:
            is_named = self.quantity in QUANTITIES and (self.leaves or self.claims)
            return QUANTITIES[self.quantity].symbol if is_named else self.line() or self.quantity
        texts = (f"({way})" if way.formula else str(way) for way in self.operands)
        return self.formula.line(dict(zip(self.formula.operands, texts, strict=True)))


class Ways:
    def __init__(self, resolver: Resolver, places: Sequence[Place]) -> None:
        self._resolver, self._places = resolver, places
        self._columns: defaultdict[str, list[Way]] = defaultdict(list)
        self._operands: dict[str, list[Way]] = {}
        self._terms: dict[tuple[str, int], list[Term]] = {}
        self.used: set[str] = set()  # the values in the sums that hold
        self._spans: dict[Term, Interval | None] = {}
        self._env = Env(resolver.facts.printed.interval, lenient=True, known={})
        self._derived: dict[str, list[Way]] = {}

    def offer(self, column: Way) -> None:
        self._columns[column.quantity].append(column)

    def checks(self, column: Way) -> list[Way]:
        """From what has a sure name: by its formula, or as printed elsewhere. None unless a few rows bear that out."""
        if not self.holds(column):
            return []
        return self._known(column.quantity, [self._checks(column.quantity, row) for row in range(len(self._places))])

    def holds(self, column: Way) -> bool | None:
        """Whether any of its first, middle and last rows comes out; None when there is nothing to hold them to."""
        rows = [row for row in range(len(self._places)) if not math.isnan(column.middle[row])]
        tried = False
        for row in dict.fromkeys(rows[at] for at in (-1, len(rows) // 2, 0) if rows):
            for term in self._checks(column.quantity, row):
                if (span := self._span(term)) is not None and span.meets(column.interval(row)):
                    self.used |= {leaf.id for leaf in term.leaves}
                    return True
                tried |= not term.doubt
        return False if tried else None

    def _checks(self, quantity: str, row: int) -> list[Term]:
        if (quantity, row) not in self._terms:
            place = self._places[row]
            # Without negative friction the net capacity is the design value, and no sum tells the two apart.
            terms = [t for t in ways_to_check(self._resolver, quantity, place) if NO_FRICTION not in t.choices][
                :_MOST_KNOWN
            ]
            self._terms[quantity, row] = [*terms, *self._elsewhere(quantity, place)]
        return self._terms[quantity, row]

    def _span(self, term: Term) -> Interval | None:
        if term not in self._spans:
            self._spans[term] = evaluate(term, self._env)
        return self._spans[term]

    def _elsewhere(self, quantity: str, place: Place) -> list[Term]:
        facts = self._resolver.facts
        if place.scope.layer is not None:
            return []
        peers = sorted(facts.peers(quantity, place.scope), key=lambda found: not found.sure)
        return [
            Leaf(value, Choice("from", f"{value.table and facts.root(value.table)} {value.column}", Doubt(not sure)))
            for value, sure in peers[:_MOST_KNOWN]
            if (
                facts.root(value.table) != facts.root(place.table)
                if value.table and place.table
                else value.table or value.sheet != place.sheet or place.table
            )
        ]

    def _known(self, quantity: str, rows: Sequence[Sequence[Term]]) -> list[Way]:
        readings: dict[object, tuple[Term, Numbers, Numbers]] = {}
        for row, terms in enumerate(rows):
            for term in terms:
                if (span := self._span(term)) is not None:
                    blank = np.full(len(rows), np.nan)
                    _, middle, half = readings.setdefault(
                        (term.choices, isinstance(term, Leaf)), (term, blank, blank.copy())
                    )
                    if math.isnan(middle[row]):
                        middle[row], half[row] = span.mid, span.width / 2
        return [
            Way(
                quantity,
                middle,
                half,
                cost=_COST[term.doubt] + math.log2(rank),
                line=partial(term.line, self._env),
                leaves=frozenset(leaf.id for leaf in term.leaves),
            )
            for rank, (term, middle, half) in enumerate(readings.values(), 1)
        ]

    def derived(self, quantity: str) -> list[Way]:
        """Through a formula, with at least one column that has no sure name."""
        if quantity not in self._derived:
            self._derived[quantity] = []
            formulas = (one for one in _FORMULAS if one.target == quantity and _reach(one) & self._columns.keys())
            self._derived[quantity] = [way for formula in formulas for way in self._applied(formula)]
        return self._derived[quantity]

    def _as_operand(self, quantity: str) -> list[Way]:
        if quantity not in self._operands:
            facts, names = self._resolver.facts, _STANDS_FOR.get(quantity, (quantity,))
            asked = (quantity,) if quantity in ("qc_cut", "xi") else names
            ways = [
                w
                for name in asked
                for w in self._known(name, [self._resolver.options(name, p)[:_MOST_KNOWN] for p in self._places])
            ]
            if not any(facts.in_row(name, place) for name in names for place in self._places):
                ways += [way for name in names for way in (*self._columns.get(name, ()), *self.derived(name))]
            self._operands[quantity] = sorted(ways, key=lambda way: way.cost + 2 * len(way.claims))[:_MOST_WAYS]
        return self._operands[quantity]

    def _applied(self, formula: Formula) -> Iterator[Way]:
        picks: list[tuple[tuple[Way, ...], Claims, float]] = [((), frozenset(), 0.0)]
        for name in formula.operands:
            options = self._as_operand(name)
            picks = [
                ((*operands, way), both, cost + way.cost)
                for (operands, claims, cost), way in product(picks, options)
                if len(claims) + len(way.claims) <= _MOST_CLAIMS
                and cost + way.cost < 9
                and (not (claims and way.claims) or agree(claims, way.claims))
                for both in [claims | way.claims]
            ]
            if len(picks) > 4 * _MOST_WAYS:
                picks = sorted(picks, key=lambda pick: pick[2] + 2 * len(pick[1]))[: 4 * _MOST_WAYS]
        picks = [pick for pick in picks if pick[1]]
        if not picks:
            return
        stacked = {name: np.array([pick[0][at].middle for pick in picks]) for at, name in enumerate(formula.operands)}
        with np.errstate(all="ignore"):
            results = formula(**stacked)
        for (operands, claims, cost), middle in zip(picks, results, strict=True):
            yield Way(formula.target, middle, None, claims, cost + 0.5, formula, operands)


@cache
def _reach(formula: Formula) -> frozenset[str]:
    """All the quantities that it may be worked out from."""
    own = {name for operand in formula.operands for name in _STANDS_FOR.get(operand, (operand,))}
    return frozenset(own).union(*(_reach(one) for one in _FORMULAS if one.target in own))


def agree(a: Claims, b: Claims) -> bool:
    """A column has one name, and a name one column."""
    for one, name in a:  # twice as fast as `all`
        for other, other_name in b:
            if (one is other) != (name == other_name):
                return False
    return True
