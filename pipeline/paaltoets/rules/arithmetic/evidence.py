"""The one rule for a number that differs: it is accused only as far as the reading that it differs from is sure.

proven by its neighbours, or all labelled beside it     an error
sure, but the author may have used another method       a warning
anything in it is guessed                               no finding; the number is unchecked
"""

from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import Literal

from paaltoets.core.interval import Interval
from paaltoets.model import CAPACITIES, Value
from paaltoets.proof.lookup.printed import amount, by_digits
from paaltoets.proof.lookup.scopes import DEPENDS, sized
from paaltoets.proof.routes.factors import NORM_VALUES
from paaltoets.proof.routes.terms import Aggregate, Doubt, Leaf
from paaltoets.proof.sums.checks import Check
from paaltoets.proof.sums.ledger import Ledger
from paaltoets.rules.arithmetic import other_readings, slips
from paaltoets.rules.arithmetic.miss import REACH_BESIDE, ROUNDED_DOWN, Miss
from paaltoets.rules.arithmetic.other_readings import case, name

Weight = Literal["error", "method", "guess"]


@dataclass(frozen=True)
class Unexplained:
    """Misses of one column that accuse nobody."""

    misses: list[Check]
    weight: Weight


def unexplained(ledger: Ledger) -> list[Unexplained]:
    """All other misses are mistakes, and go on to be blamed."""
    by_check = {check: Miss(ledger, check) for column in ledger.columns for check in column.misses}
    misses = sorted(by_check.values(), key=lambda miss: ledger.depth[miss.value.id])
    weights: dict[Check, Weight] = {miss.check: "guess" for miss in case.missing_together(misses)}
    weights |= {miss.check: "error" for miss in misses if len(miss.column.misses) <= 2 and _is_bypassed(miss)}
    weights |= {miss.check: "guess" for miss in case.over_other_cpts(misses)}
    for miss in (miss for miss in misses if miss.check not in weights):
        of_operands = [own for leaf in miss.term.leaves for own in ledger.own.get(leaf.id, ()) if own in weights]
        if _holds_once_mended(miss, [by_check[own] for own in of_operands if weights[own] == "error"]):
            weights[miss.check] = "error"  # blame mends it along with its operand
            continue
        before = {weights[own] for own in of_operands if not own.term.doubt}
        weights[miss.check] = _weigh(miss, [by_check[check] for check in miss.column.misses[:12]], before)
    groups: defaultdict[tuple[int, Weight], list[Check]] = defaultdict(list)
    for check, weight in weights.items():
        if weight != "error":
            groups[id(ledger.column(check)), weight].append(check)
    return [Unexplained(checks, weight) for (_, weight), checks in groups.items()]


def _weigh(miss: Miss, of_its_column: list[Miss], before: set[Weight]) -> Weight:
    """`before` holds the weights of the misses among its operands."""
    column, is_certain = miss.column, _exceeds_every_cpt(miss)
    is_weak = (not is_certain and name.is_only_implied(miss)) or not miss.is_within() or miss.is_slight
    if other_readings.is_open(miss) or (not miss.slip and (is_weak or before - {"error"})):
        return "guess"
    is_a_known_slip = bool(miss.method_slip and miss.method_slip.telling)
    hits = (check for check in column.checks if check not in column.misses)
    if miss.is_borne_out or (is_a_known_slip and any(hit.term.choices == miss.term.choices for hit in hits)):
        return "error"
    if miss.term.doubt and not (is_certain or _fits_no_stated_factor(miss)):
        is_the_only_miss = len(column.misses) == 1 < len(column.checks) and miss.term.doubt == Doubt.ASSUMED
        return "method" if is_the_only_miss and is_a_known_slip else "guess"
    if before == {"error"} and miss.check.role == "formula" and (miss.value.table or miss.is_near):
        return "error"  # blame decides which of the two is wrong
    if column.fails_as_a_whole:
        if _share_a_slip(of_its_column):
            return "error"
        return "method" if miss.stands_beside and miss.is_near and miss.is_unsafe else "guess"
    if miss.slip or any(map(miss.is_mistyped, miss.term.leaves[:8])):
        return "error"
    is_sure = not miss.value.in_passing or miss.stands_beside
    is_plausible = (miss.is_within(REACH_BESIDE) if is_certain else miss.is_near) or len(column.checks) > 1
    return "error" if is_sure and is_plausible else "guess"


def _is_bypassed(miss: Miss) -> bool:
    """What is computed from it fits the right number and not the printed one: its neighbours prove the reading."""
    ledger, value = miss.ledger, miss.value
    if miss.right is None or miss.check.role != "formula" or value.in_passing or name.fits_a_rival(miss):
        return False
    if value.in_prose and case.is_open(miss):
        return False
    mended = ledger.getter({value.id: miss.right})
    users = (one for one in ledger.users.get(value.id, ()) if one.role == "formula" and one.value.sheet == value.sheet)
    return any(not ledger.holds(check) and check.holds(mended, by_digits(check.value)) for check in users)


def _holds_once_mended(miss: Miss, wrong_operands: list[Miss]) -> bool:
    """Its author computed with the right operand, and printed a wrong one."""
    right = {one.value.id: one.right for one in wrong_operands if one.right is not None}
    is_firm = bool(right) and miss.check.role == "formula" and not miss.term.doubt
    return is_firm and miss.check.holds(miss.ledger.getter(right), by_digits(miss.value))


def _exceeds_every_cpt(miss: Miss) -> bool:
    """Then it does not matter which of them it is meant for; nor if it is none of theirs, and there is no group."""
    facts, term, value = miss.facts, miss.term, miss.value
    if value.quantity not in CAPACITIES or value.scope.statistic not in (None, "min"):
        return False
    if value.table is None and case.may_be_of_another_level(miss):
        return False
    is_an_advice = value.table is None and value.scope.cpt is None and not value.in_passing
    if miss.check.role == "repeat" and is_an_advice and value.scope.tip_level is not None:
        peers = [peer for peer, _ in facts.peers(value.quantity, value.scope) if peer is not value]
        is_its_level = all(peer.scope.tip_level == value.scope.tip_level for peer in peers)
        return is_its_level and all(amount(value) > amount(peer) + 1 for peer in peers)
    if not isinstance(term, Aggregate) or term.kind != "min":
        return False
    is_printed = all(isinstance(one, Leaf) and not one.doubt for one in term.terms)
    is_printed &= all(sized(leaf.scope.pile) == sized(value.scope.pile) for leaf in term.leaves)
    excess = [amount(value) - amount(leaf) for leaf in term.leaves]
    has_group = any(other.scope.statistic == "mean" for other in facts.reading.values)
    cut_off = ROUNDED_DOWN if amount(value) % 5 == 0 else 1.01
    is_of_none = max(excess) > 1 and not (has_group or value.in_passing or any(-cut_off < kn <= 1 for kn in excess))
    return is_printed and (min(excess) > 1 or (is_of_none and value.use != "about"))


def _fits_no_stated_factor(miss: Miss) -> bool:
    """Then it does not matter which of the report's pile class factors is meant here."""
    if any(choice.doubt and not choice.key.startswith("which alpha") for choice in miss.term.choices):
        return False
    factor, _, number = miss.method_slip.code.partition("=") if miss.method_slip else ("", "", "")
    stated = [value.amount for value in miss.facts.by_quantity.get(factor, ())]
    return bool(stated) and float(number) > max(stated) and miss.stands_beside


def _share_a_slip(misses: list[Miss]) -> bool:
    """One known slip gives the whole column; or in a very short one, each row has its own."""
    first, facts = misses[0], misses[0].facts
    found = [miss.method_slip or slips.other_xi(facts, miss.check, miss.ledger.get) for miss in misses]
    codes = Counter(slip.code for slip in found if slip and slip.telling)
    if not codes or codes.most_common(1)[0][1] < max(2, 0.75 * len(misses)):
        own = [miss.slip for miss in misses] if len(first.column.checks) <= 3 else [None]
        return all(own) and not all(slip and slip.code.startswith(("neighbour", "as-")) for slip in own)
    factor, _, number = codes.most_common(1)[0][0].partition("=")
    if not number:
        return True
    # A factor that the report states elsewhere may be the one meant here.
    quantities = [key for key in NORM_VALUES if key.startswith(factor)]
    stated = [value for key in quantities for value in facts.by_quantity.get(key, ()) if value.amount == float(number)]
    beside = any(facts.is_local(leaf, first.place) for leaf in first.term.leaves if leaf.quantity in quantities)
    return not stated or (beside and factor in DEPENDS)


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
