"""The one rule for a number that differs: it is accused only as far as the reading that it differs from is sure.

proven by its neighbours, or all labelled beside it     an error
sure, but the author may have used another method       a warning
anything in it is guessed                               no finding; the number is unchecked
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Literal

from paaltoets.core.interval import Interval
from paaltoets.meaning import lexicon
from paaltoets.model import CAPACITIES, Value
from paaltoets.proof.lookup.printed import amount, by_digits, is_exact
from paaltoets.proof.lookup.scopes import DEPENDS, GEOMETRY, RESULTS
from paaltoets.proof.routes.factors import NORM_VALUES
from paaltoets.proof.routes.terms import Aggregate, Doubt, Env, Leaf, evaluate
from paaltoets.proof.sums.checks import Check
from paaltoets.proof.sums.filled_in import redone
from paaltoets.proof.sums.ledger import Column, Ledger
from paaltoets.rules.arithmetic import slips

Weight = Literal["error", "method", "guess"]

# By what factor a number without a column may be out and still be a mistake rather than another quantity.
_REACH_BESIDE, _REACH_APART = 2.0, 1.35
_REACH_IN_COLUMN = 8.0
_ROUNDED_DOWN = 10.0  # kN


@dataclass(frozen=True)
class Unexplained:
    """Misses of one column that accuse nobody."""

    misses: list[Check]
    weight: Weight


def unexplained(ledger: Ledger) -> list[Unexplained]:
    """All other misses are mistakes, and go on to be blamed."""
    misses = sorted(
        (miss for column in ledger.columns for miss in column.misses), key=lambda miss: ledger.depth[miss.value.id]
    )
    weights: dict[Check, Weight] = {miss: "guess" for checks in _of_another_case(ledger, misses) for miss in checks}
    weights |= {miss: "error" for miss in misses if len(ledger.column(miss).misses) <= 2 and _is_bypassed(ledger, miss)}
    refuted = {
        (miss.value.table, choice)
        for column in ledger.columns
        if column.fails_as_a_whole
        for miss in column.misses
        for choice in miss.term.choices
        if choice.key == "cpts from"
    }
    weights |= {miss: "guess" for miss in misses if any((miss.value.table, c) in refuted for c in miss.term.choices)}
    for miss in (miss for miss in misses if miss not in weights):
        before = {
            weights[own]
            for leaf in miss.term.leaves
            for own in ledger.own.get(leaf.id, ())
            if own in weights and not own.term.doubt
        }
        weights[miss] = _weigh(ledger, ledger.column(miss), miss, before)
    groups: defaultdict[tuple[int, Weight], list[Check]] = defaultdict(list)
    for check, weight in weights.items():
        if weight != "error":
            groups[id(ledger.column(check)), weight].append(check)
    return [Unexplained(misses, weight) for (_, weight), misses in groups.items()]


def _weigh(ledger: Ledger, column: Column, miss: Check, before: set[Weight]) -> Weight:
    """`before` holds the weights of the misses among its operands."""
    value = miss.value
    if before - {"error"} and not slip_in(ledger, miss):
        return "guess"
    if _is_beyond_the_formula(ledger, value) or (value.use == "operand" and not (value.label or value.unit)):
        return "guess"
    if (value.use == "old" and not _stands_beside(ledger, miss)) or _is_beside_the_unknown(ledger, column, miss):
        return "guess"
    is_of_one_cpt = any(
        leaf.scope.cpt not in (None, value.scope.cpt) and leaf.quantity in ("xi3", "xi4") for leaf in miss.term.leaves
    )
    if (is_of_one_cpt or not column.bears_out(miss)) and _has_another_reading(ledger, miss):
        return "guess"
    if (
        _is_over_fewer_cpts(ledger, miss)
        or _fits_another_name(ledger, miss)
        or _holds_as_written(ledger, miss)
        or (value.in_prose and value.reading == "proven")
    ):
        return "guess"
    if not slip_in(ledger, miss) and (_rests_on_implied(ledger, miss) or not _is_near(ledger, miss, _REACH_IN_COLUMN)):
        return "guess"
    if value.scope.variant and len(column.checks) == 1 and not _stands_beside(ledger, miss):
        return "guess"  # nothing says that the numbers elsewhere are of this variant
    if column.bears_out(miss) or (len(column.misses) < len(column.checks) and _has_its_slip(ledger, column, miss)):
        return "error"
    if miss.term.doubt and not (_exceeds_every_cpt(ledger, miss) or _fits_no_stated_factor(ledger, miss)):
        slip = (
            slips.method_slip(ledger.facts, miss, ledger.get) if len(column.misses) == 1 < len(column.checks) else None
        )
        return "method" if slip and slip.telling and miss.term.doubt == Doubt.ASSUMED else "guess"
    if before == {"error"} and miss.role == "formula":
        return "error"  # blame decides which of the two is wrong
    if column.fails_as_a_whole:
        if _shares_a_slip(ledger, column):
            return "error"
        return (
            "method"
            if _stands_beside(ledger, miss) and _is_near(ledger, miss) and _is_unsafe(ledger, miss)
            else "guess"
        )
    if slip_in(ledger, miss) or any(_is_mistyped(ledger, miss, leaf) for leaf in miss.term.leaves[:8]):
        return "error"
    if _exceeds_every_cpt(ledger, miss) and not value.in_passing and _is_near(ledger, miss, _REACH_BESIDE):
        return "error"
    is_sure = not value.in_passing or _stands_beside(ledger, miss)
    return "error" if is_sure and (_is_near(ledger, miss) or len(column.checks) > 1) else "guess"


def slip_in(ledger: Ledger, check: Check) -> slips.Slip | None:
    method = slips.method_slip(ledger.facts, check, ledger.get)
    right = check.computed(ledger.get)
    typed = slips.typing_slip(ledger.facts, check.value, right) if right else None
    if (
        typed
        and typed.code == "shifted"
        and check.value.unit is None
        and right
        and not 0.002 < abs(right.mid / amount(check.value)) < 500
    ):
        typed = None  # it is in another unit
    return (method if method and method.telling else None) or typed or slips.borrowed_number(ledger.facts, check.value)


def _is_bypassed(ledger: Ledger, miss: Check) -> bool:
    """What is computed from it fits the right number and not the printed one: its neighbours prove the reading."""
    right, users = miss.computed(ledger.get), ledger.users.get(miss.value.id, ())
    if right is None or miss.role != "formula" or miss.value.in_passing or _is_stated_rightly_too(ledger, miss.value):
        return False
    if _fits_another_name(ledger, miss):
        return False
    mended = ledger.getter({miss.value.id: right})
    own = (check for check in users if check.role == "formula" and check.value.sheet == miss.value.sheet)
    return any(not ledger.holds(check) and check.holds(mended, by_digits(check.value)) for check in own)


def _is_beyond_the_formula(ledger: Ledger, value: Value) -> bool:
    """A zero for a layer or a part of a form that does not count, or a stress under a second head of water."""
    has_two_heads = "piezometric_level" in ledger.facts.by_quantity and str(value.quantity).startswith("sigma")
    return has_two_heads or (value.value == 0 and (value.table is None or value.scope.layer is not None))


def _is_beside_the_unknown(ledger: Ledger, column: Column, miss: Check) -> bool:
    """A number that was not understood may be the one that is repeated, or the operand that was really used."""
    facts, value = ledger.facts, miss.value
    source = miss.term.leaves[0] if miss.role == "repeat" else value
    unknown = [one for one in facts.row(source.table or "", source.row or 0) if one.quantity is None]
    if miss.role == "repeat":
        return any(one.value == value.value for one in unknown)
    if value.scope.layer is None and not column.bears_out(miss) and not _stands_beside(ledger, miss):
        return any(one.unit in ("kN", "MN") for one in unknown)
    if value.scope.layer is None or ((slip := slip_in(ledger, miss)) and slip.code != "neighbour"):
        return False
    units = {leaf.unit for leaf in miss.term.leaves} - {None, "kN", "m"}
    return any(one.unit in units for one in unknown) or len(column.misses) > 2


def _rests_on_implied(ledger: Ledger, miss: Check) -> bool:
    """On a name that only the run of a sentence gives, and that no sum bears out."""

    def is_borne_out(value: Value) -> bool:
        return any(map(ledger.holds, (*ledger.own.get(value.id, ()), *ledger.users.get(value.id, ()))))

    results = (
        value for value in (miss.value, *miss.term.leaves) if value is miss.value or value.unit in (None, "kN", "MN")
    )
    is_implied = any(value.use == "implied" and not is_borne_out(value) for value in results)
    return is_implied and not _exceeds_every_cpt(ledger, miss)


def _fits_another_name(ledger: Ledger, miss: Check) -> bool:
    """It is right under a name that its label is also used for, or with a force beside it that has no name."""
    facts, value = ledger.facts, miss.value
    if value.table is not None or (right := miss.computed(ledger.get)) is None:
        return False
    place, printed = facts.place(value), by_digits(value)
    rivals = lexicon.data("readings")["rivals"].get(value.quantity, "").split()
    terms = (term for name in rivals for term in ledger.resolver.options(name, place)[:2] if value not in term.leaves)
    if any((span := evaluate(term, Env(ledger.get))) and span.meets(printed) for term in terms):
        return True
    near = facts.reading.values[max(place.order - 3, 0) : place.order]
    return any(one.quantity is None and one.value and (right + by_digits(one)).meets(printed) for one in near)


def _holds_as_written(ledger: Ledger, miss: Check) -> bool:
    """Its own filled-in line comes out, and not all the numbers in that line have a name."""
    facts, value = ledger.facts, miss.value
    for line in (line for line in facts.reading.filled_in if line.result == value.id):
        spans = redone(line.expression, value.value, value.unit)
        if spans and spans[1].meets(Interval.around(abs(value.value), value.step / 2)):
            return any(facts.by_id[operand].quantity is None for operand in line.operands)
    return False


def _is_over_fewer_cpts(ledger: Ledger, miss: Check) -> bool:
    """Nothing says which CPTs a mean is of, and it comes out without one of them."""
    term = miss.term
    if not isinstance(term, Aggregate) or term.kind != "mean" or not term.doubt or len(term.terms) < 3:
        return False
    rests = (Aggregate("mean", rest) for rest in combinations(term.terms, len(term.terms) - 1))
    return any(replace(miss, term=rest).holds(ledger.get, by_digits(miss.value)) for rest in rests)


def _has_its_slip(ledger: Ledger, column: Column, miss: Check) -> bool:
    """Another row hits on the same assumptions, and a known slip gives this one."""
    is_shown = any(check.term.choices == miss.term.choices for check in column.checks if check not in column.misses)
    slip = slips.method_slip(ledger.facts, miss, ledger.get) if is_shown else None
    return slip is not None and slip.telling


def _exceeds_every_cpt(ledger: Ledger, miss: Check) -> bool:
    """Then it does not matter which of them it is meant for; nor if it is none of theirs, and there is no group."""
    term, value = miss.term, miss.value
    if value.quantity not in CAPACITIES:
        return False
    if miss.role == "repeat" and value.scope.cpt is None and value.scope.tip_level is not None and not value.in_passing:
        peers = [peer for peer, _ in ledger.facts.peers(value.quantity, value.scope) if peer is not value]
        is_its_level = all(peer.scope.tip_level == value.scope.tip_level for peer in peers)
        return is_its_level and all(amount(value) > amount(peer) + 1 for peer in peers)
    if not isinstance(term, Aggregate) or term.kind != "min":
        return False
    is_printed = all(isinstance(one, Leaf) and not one.doubt for one in term.terms)
    excess = [amount(value) - amount(leaf) for leaf in term.leaves]
    has_group = any(other.scope.statistic == "mean" for other in ledger.facts.reading.values)
    is_of_none = max(excess) > 1 and not (
        has_group or value.in_passing or any(-_ROUNDED_DOWN < kn <= 1 for kn in excess)
    )
    return is_printed and (min(excess) > 1 or (is_of_none and value.use == "at_most"))


def _stands_beside(ledger: Ledger, check: Check) -> bool:
    """The results that it is computed from are in its own row or sheet."""
    facts, place = ledger.facts, ledger.facts.place(check.value)
    own = [leaf for leaf in check.term.leaves if "cpt" in DEPENDS.get(str(leaf.quantity), ()) or leaf.scope.layer]
    own = [leaf for leaf in own if leaf.quantity in RESULTS] or own or list(check.term.leaves)
    return check.role == "formula" and all(facts.is_local(leaf, place) for leaf in own)


def _is_near(ledger: Ledger, check: Check, reach: float | None = None) -> bool:
    value, right = check.value, check.computed(ledger.get)
    names_its_case = value.scope.cpt is not None and bool(ledger.facts.in_row("tip_level", ledger.facts.place(value)))
    if reach and (right is None or right.low <= 0 or amount(value) < right.high * reach):
        return True  # far too low may be a friction that was left out, or a small difference
    reach = reach or (_REACH_BESIDE if names_its_case or _stands_beside(ledger, check) else _REACH_APART)
    return right is not None and bool(value.value) and 1 / reach <= right.mid / amount(value) <= reach


def _is_unsafe(ledger: Ledger, check: Check) -> bool:
    right, quantity = check.computed(ledger.get), str(check.value.quantity)
    return right is not None and quantity[0] in "RqF" and (amount(check.value) > right.high) != quantity.startswith("F")


def _is_mistyped(ledger: Ledger, check: Check, operand: Value) -> bool:
    right = None if is_exact(operand) else ledger.solve(check, operand, ledger.get)
    slip = slips.typing_slip(ledger.facts, operand, right) if right else None
    return slip is not None and (operand.unit is not None or slip.code != "shifted")


def _has_another_reading(ledger: Ledger, check: Check) -> bool:
    """It holds for another case, or with another operand, and only inherited scope speaks against that."""
    facts, value = ledger.facts, check.value
    place, printed = facts.place(value), facts.printed.interval(value) | by_digits(value)
    if (value.in_passing or value.in_prose) and value.quantity in RESULTS and not _stands_beside(ledger, check):
        others = (other for other in facts.by_quantity[str(value.quantity)] if ledger.own.get(other.id))
        if any(
            other.scope != value.scope
            and _may_be_meant(value, other)
            and -1 < amount(other) - amount(value) < _ROUNDED_DOWN
            and by_digits(other).meets(printed)
            for other in others
        ):
            return True
    if value.in_prose and _is_stated_rightly_too(ledger, value):
        return True
    for leaf in check.term.leaves:
        is_factor = "cpt" not in DEPENDS.get(str(leaf.quantity), ()) and leaf.scope.layer is None
        is_far = (leaf.in_passing or str(leaf.quantity)[:2] == "xi") and not facts.is_local(leaf, place)
        is_later = leaf.in_prose and facts.order[leaf.id] > place.order
        if is_factor and (is_far or is_later or leaf.scope.cpt not in (None, value.scope.cpt)):
            spans = {facts.printed.interval(other) for other in facts.by_quantity[str(leaf.quantity)]}
            if any(check.holds(ledger.getter({leaf.id: span}), printed) for span in spans):
                return True
    return False


def _is_stated_rightly_too(ledger: Ledger, value: Value) -> bool:
    """A paragraph that has just given the right number means something else by this one."""
    facts = ledger.facts
    twins = (one for one in facts.by_quantity[str(value.quantity)] if one.in_prose and one.scope == value.scope)
    near = (one for one in twins if 0 < facts.order[value.id] - facts.order[one.id] < 8 and one.value != value.value)
    return any(ledger.holds(check) for one in near for check in ledger.own.get(one.id, ()))


def _fits_no_stated_factor(ledger: Ledger, check: Check) -> bool:
    """Then it does not matter which of the report's pile class factors is meant here."""
    if any(choice.doubt and not choice.key.startswith("which alpha") for choice in check.term.choices):
        return False
    slip, facts = slips.method_slip(ledger.facts, check, ledger.get), ledger.facts
    name, _, number = slip.code.partition("=") if slip else ("", "", "")
    stated = [factor.amount for factor in facts.by_quantity.get(name, ())]
    return bool(stated) and float(number) > max(stated) and _stands_beside(ledger, check)


def _may_be_meant(value: Value, other: Value) -> bool:
    return value.in_passing or other.scope.tip_level in (None, value.scope.tip_level)


def _record(value: Value) -> object:
    return (value.table, value.row) if value.table and value.scope.layer is None else value.sheet


def _of_another_case(ledger: Ledger, misses: Sequence[Check]) -> Iterator[list[Check]]:
    """One slip spoils one given number. Where two differ, the two places are not about the same pile or CPT."""
    pairs: defaultdict[object, list[Check]] = defaultdict(list)
    for check in misses:
        if check.role == "repeat":
            pairs[frozenset((_record(check.value), _record(check.term.leaves[0])))].append(check)
        elif check.value.quantity in GEOMETRY:
            pairs[check.value.sheet, check.value.scope.pile].append(check)
    rows: defaultdict[object, list[Check]] = defaultdict(list)
    for check in (check for check in misses if check.value.table):
        rows[check.value.table, check.value.row, check.value.quantity, check.role].append(check)
    yield from (
        checks for checks in rows.values() if len(checks) > 2 and not any(slip_in(ledger, one) for one in checks)
    )
    for checks in pairs.values():
        given = [
            check
            for check in checks
            if check.role == "formula"
            or all(own.role != "formula" for v in (check.value, *check.term.leaves) for own in ledger.own.get(v.id, ()))
        ]
        if len({check.value.quantity for check in given}) > 1 and not all(slip_in(ledger, check) for check in given):
            yield checks


def _shares_a_slip(ledger: Ledger, column: Column) -> bool:
    """One known slip gives the whole column."""
    facts, sample = ledger.facts, column.misses[:12]
    found = [
        slips.method_slip(facts, check, ledger.get) or slips.other_xi(facts, check, ledger.get) for check in sample
    ]
    codes = Counter(slip.code for slip in found if slip and slip.telling)
    if not codes or codes.most_common(1)[0][1] < max(2, 0.75 * len(sample)):
        own = [slip_in(ledger, check) for check in sample] if len(column.checks) <= 3 else [None]
        return all(own) and not all(slip and slip.code == "neighbour" for slip in own)
    name, _, number = codes.most_common(1)[0][0].partition("=")
    if not number:
        return True
    # A factor that the report states elsewhere may be the one meant here.
    quantities = [key for key in NORM_VALUES if key.startswith(name)]
    stated = [value for key in quantities for value in facts.by_quantity.get(key, ()) if value.amount == float(number)]
    place = facts.place(sample[0].value)
    beside = any(facts.is_local(leaf, place) for leaf in sample[0].term.leaves if leaf.quantity in quantities)
    return not stated or (beside and name in DEPENDS)


def may_be_chosen(ledger: Ledger, value: Value, right: Interval) -> bool:
    """On the safe side, and round or remarked on: the author is free to advise less than the sum allows."""
    printed = amount(value)
    if printed >= right.low:
        return False
    if value.quantity == "delta_L":
        return bool(ledger.users.get(value.id))  # a layer may be left out
    if value.footnote and str(value.quantity)[0] in "Rq":
        return True
    if value.quantity not in (*CAPACITIES, "qb_max"):
        return False
    column = [amount(other) for other in ledger.facts.by_quantity[value.quantity] if other.table == value.table]
    if value.quantity == "qb_max":
        return printed == max(column) and printed % 1 == 0
    is_ceiling = printed == max(column) and printed % (10 if column.count(printed) > 1 else 50) == 0
    return is_ceiling or any(printed % step == 0 and right.low - printed < step for step in (5, 10))
