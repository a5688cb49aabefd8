"""Picks, for each column, the one reading of its formula that explains the most rows."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Literal

from paaltoets.core.interval import Interval
from paaltoets.model import QUANTITIES, Value
from paaltoets.proof.lookup.facts import Facts
from paaltoets.proof.lookup.printed import amount, by_digits, is_exact, may_be_rounded
from paaltoets.proof.lookup.scopes import type_of
from paaltoets.proof.routes.terms import Choice, Choices, Doubt, Env, Term, evaluate

# formula: computed from other quantities. repeat: the same number printed elsewhere.
# support: a pattern that sound reports follow; it clears or accuses a suspect, and raises no error by itself.
Role = Literal["formula", "repeat", "support"]
Get = Callable[[Value], Interval]

_ROWS_TO_INFER = 3
_MOST_ASSUMED = 4
_HOLDS = 0.7  # a reading that explains this share of a column is the author's, and the rest are mistakes


class Latitude(IntEnum):
    NONE = 0
    ROUNDED = 1  # unprinted intermediate results and measured levels may have been rounded
    CUT_OFF = 2  # the program drops its last digits instead of rounding them


class Fixed:
    """A `Get` whose answers do not change, so that what is worked out from it can be kept."""

    def __init__(self, get: Get) -> None:
        self._get = get
        self.known: defaultdict[Latitude, dict[Term, Interval]] = defaultdict(dict)

    def __call__(self, value: Value) -> Interval:
        return self._get(value)


@dataclass(frozen=True, eq=False)
class Check:
    value: Value
    term: Term
    role: Role
    latitude: Latitude = Latitude.NONE

    def env(self, get: Get) -> Env:
        def widened(value: Value) -> Interval:
            span, digits = get(value), by_digits(value)
            if not span.meets(digits):
                return span
            if self.latitude == Latitude.CUT_OFF and not is_exact(value):
                return span | digits + digits.width / 2
            return span | digits if may_be_rounded(value) else span

        known = get.known[self.latitude] if isinstance(get, Fixed) else None
        return Env(widened, True, known=known) if self.latitude else Env(get, known=known)

    def computed(self, get: Get) -> Interval | None:
        span = evaluate(self.term, self.env(get))
        if span is not None and self.latitude == Latitude.CUT_OFF:
            towards_safety = 1 if self.value.quantity == "unity" else -1
            return span | span + towards_safety * by_digits(self.value).width / 2
        return span

    def holds(self, get: Get, target: Interval) -> bool:
        computed = self.computed(get)
        return computed is not None and computed.meets(target)


Offer = tuple[Value, Sequence[Term]]


def column_of(facts: Facts, value: Value) -> object:
    """Values that one formula gave, in one way."""
    if value.table is None:
        return value.id
    return (
        facts.root(value.table),
        value.column if len(facts.tables[value.table].rows) > 2 or value.scope.cpt else None,
        value.quantity,
        type_of(value.scope),
        value.scope.variant,
        value.scope.statistic,
        value.scope.cpt is None,
    )


def target_of(facts: Facts, value: Value) -> Interval:
    """As an outcome even a factor is a rounded number."""
    return facts.printed.interval(value) | by_digits(value)


def choose(facts: Facts, offers: Sequence[Offer], role: Role, get: Get, proven: set[Choice]) -> list[Check]:
    """A check for each value that has a usable reading. `proven` gathers the choices that explained a column."""
    checks: list[Check] = []
    pending = list(offers)
    if len(pending) == 1:  # with enough assumptions, any one number can be reached
        value, terms = pending[0]
        terms = [term for term in terms if sum(bool(choice.doubt) for choice in term.choices) <= _MOST_ASSUMED]
        pending = [(value, terms)] if terms else []
    while pending:
        first = [Check(value, terms[0], role) for value, terms in pending]
        if (
            all(check.term.doubt < Doubt.INFERRED for check in first)
            and _same_reading(first)
            and all(_holds(facts, c, get) for c in first)
        ):
            proven.update(choice for check in first for choice in check.term.choices)
            return [*checks, *first]
        best = _best_reading(facts, pending, role, get, proven)
        if not best:
            break
        checks += best
        done = {check.value.id for check in best}
        pending = [offer for offer in pending if offer[0].id not in done]
    return checks


def _same_reading(checks: list[Check]) -> bool:
    options: dict[str, str] = {}
    return all(
        options.setdefault(c.key, c.option) == c.option or c.key.startswith("route")
        for check in checks
        for c in check.term.choices
    )


def _holds(facts: Facts, check: Check, get: Get) -> bool:
    return check.holds(get, target_of(facts, check.value))


def _best_reading(facts: Facts, offers: Sequence[Offer], role: Role, get: Get, proven: set[Choice]) -> list[Check]:
    readings: defaultdict[Choices, dict[str, list[Term]]] = defaultdict(dict)
    for rank in range(max(len(terms) for _, terms in offers)):
        for value, terms in offers:
            if rank < len(terms):
                readings[terms[rank].choices].setdefault(value.id, []).append(terms[rank])
    best: list[Check] = []
    best_hits: set[str] = set()
    for latitude in Latitude:
        for choices, terms_by_value in sorted(
            readings.items(),
            key=lambda item: (max((c.doubt for c in item[0]), default=0), _unproven_shape(item[0], proven)),
        ):
            checks, hits = _try(facts, terms_by_value, role, latitude, get)
            inferred = {choice for choice in choices if choice.doubt == Doubt.INFERRED}
            explains = len({facts.by_id[hit].value for hit in hits}) >= _ROWS_TO_INFER and len(hits) >= _HOLDS * len(
                checks
            )
            if inferred and not (explains or (hits and inferred <= proven)):
                continue
            if latitude == Latitude.CUT_OFF and any(facts.printed.rounding(check.value) for check in checks):
                continue  # the rounding is known already
            if latitude == Latitude.CUT_OFF and len(hits - best_hits) < 2 and not len(hits) == len(checks) > 4:
                continue  # it takes more than one row to show a habit
            if not best or _is_better(checks, hits, best, best_hits, proven):
                best, best_hits = checks, hits
        if len(best_hits) == len(best):
            break
    if best:
        proven.update(choice for choice in best[0].term.choices if choice.doubt == Doubt.INFERRED or best_hits)
    return best


def _unproven_shape(choices: Choices, proven: set[Choice]) -> bool:
    """A number that fits no shape is held to the one that the others fit."""
    return any(choice.key.startswith("shape") and choice not in proven for choice in choices)


def _try(
    facts: Facts, terms_by_value: dict[str, list[Term]], role: Role, latitude: Latitude, get: Get
) -> tuple[list[Check], set[str]]:
    checks, hits = [], set()
    missed: dict[int, list[Check]] = {}
    for identity, terms in terms_by_value.items():
        options = [Check(facts.by_id[identity], term, role, latitude) for term in terms]
        # A later option may be another formula of equal standing, but never a way round a printed operand.
        rivals = [check for check in options if check is options[0] or not _bypasses(check, options[0])]
        hit = next((check for check in rivals if _holds(facts, check, get)), None)
        checks.append(hit or options[0])
        if hit:
            hits.add(identity)
        elif len(options) > 1:
            missed[len(checks) - 1] = options
    # A row that misses is held to the way in which the others hit.
    usual = {_shared(facts, check) for check in checks if check.value.id in hits} if missed else set()
    for at, options in missed.items():
        checks[at] = next((check for check in options if _shared(facts, check) in usual), options[0])
    return checks, hits


def _shared(facts: Facts, check: Check) -> frozenset[str | None]:
    """The quantities that it takes from outside its own row."""
    place = facts.place(check.value)
    return frozenset(leaf.quantity for leaf in check.term.leaves if not facts.is_local(leaf, place))


def _bypasses(check: Check, usual: Check) -> bool:
    used = {value.id for value in check.term.leaves}
    return any(value.id not in used and not is_exact(value) for value in usual.term.leaves)


def _is_better(
    checks: list[Check], hits: set[str], best: list[Check], best_hits: set[str], proven: set[Choice]
) -> bool:
    """Only by explaining more of the same rows, and not by stepping round a wrong operand."""
    usual = {check.value.id: check for check in best}
    if len(hits & usual.keys()) <= len(best_hits):
        return False
    if len(best_hits) < _HOLDS * len(best):
        return True
    over_cpts = (c.key == "governing cpt" or (c.key == "group of" and c in proven) for c in checks[0].term.choices)
    if len(hits) == len(best) and any(over_cpts):
        return True  # it only picks among the CPTs' own results, each of which has its own check
    gained = [check for check in checks if check.value.id in hits - best_hits and check.value.id in usual]
    return not any(_bypasses(check, usual[check.value.id]) for check in gained)


def solve(check: Check, operand: Value, get: Get, target: Interval) -> Interval | None:
    """The values of one operand for which the check holds. Each formula only rises or only falls with an operand."""
    printed = amount(operand)
    if QUANTITIES[str(operand.quantity)].unit == "m NAP" or printed < 0:
        low, high = printed - 300, printed + 300
    else:
        low, high = max(printed, 1e-3) / 2000, max(printed, 1.0) * 2000

    def at(x: float) -> Interval | None:
        return check.computed(lambda value: Interval.of(x) if value.id == operand.id else get(value))

    first, last = at(low), at(high)
    if first is None or last is None or first.mid == last.mid or not (first | last).meets(target):
        return None
    rising = last.mid > first.mid
    edges = []
    for upper in (False, True):
        a, b = low, high
        for _ in range(44):
            middle = (a + b) / 2
            if (span := at(middle)) is None:
                return None
            too_low = span.low <= target.high if upper else span.high < target.low
            too_high = span.high >= target.low if upper else span.low > target.high
            a, b = (middle, b) if (too_low if rising else too_high) else (a, middle)
        edges.append((a + b) / 2)
    right = Interval(min(edges), max(edges))
    return right if (span := at(right.mid)) is not None and span.meets(target) else None
