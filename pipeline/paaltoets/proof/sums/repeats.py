"""The same result in two places, and the patterns that tie a result to its neighbours."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from paaltoets.core import formulas as f
from paaltoets.model import CAPACITIES, Value, cpt_keys
from paaltoets.proof.lookup.facts import Facts
from paaltoets.proof.lookup.printed import amount
from paaltoets.proof.lookup.scopes import DEPENDS, Match, differ, same_size, same_tip, same_type, sized, type_of
from paaltoets.proof.routes.resolver import Resolver
from paaltoets.proof.routes.terms import Choice, Doubt, Leaf, Term
from paaltoets.proof.sums.checks import Check

_REPEATED = frozenset(
    [
        "qc_I",
        "qc_II",
        "qc_III",
        "qb_max",
        "Rb_cal",
        "Rs_cal",
        "Rc_cal",
        "Rb_k",
        "Rs_k",
        "Rc_k",
        "Rb_d",
        "Rs_d",
        "Rc_d",
        "Rc_net_d",
        "Fnk_k",
        "Fnk_d",
        "Rt_d",
        "Rt_friction",
        "qc_shaft",
        "s_1",
        "k_v",
    ]
)
_LINES_UP = 12  # in numbers
_PERHAPS_ANOTHER_CASE = Choice("same case", "", Doubt.ASSUMED)


def is_worked_out(facts: Facts, check: Check | None) -> bool:
    """Whether a value is computed from what stands beside it, rather than from another table."""
    if check is None:
        return False
    place = facts.place(check.value)
    return any(
        facts.is_local(leaf, place)
        and (
            leaf.scope.layer is not None
            or "cpt" in DEPENDS.get(leaf.quantity or "", ())
            or leaf.scope.statistic is not None
        )
        for leaf in check.term.leaves
    )


def echoed(facts: Facts, value: Value) -> Value | None:
    """The result, a few lines up, that is filled into a formula here."""
    if value.use != "operand" or value.quantity not in _REPEATED:
        return None
    order = facts.order[value.id]
    above = (one for one in reversed(facts.reading.values[max(order - _LINES_UP, 0) : order]) if one.use != "operand")
    same = (one for one in above if one.quantity == value.quantity and amount(one) == amount(value))
    return next((one for one in same if one.sheet == value.sheet), None)


def sources(facts: Facts, value: Value, formulas: Mapping[str, Check]) -> list[Term]:
    """The better-founded statement of the same number, if there is one."""
    if (result := echoed(facts, value)) is not None:
        return [Leaf(result)]
    if (
        value.quantity not in _REPEATED
        or value.scope.layer is not None
        or value.scope.statistic is not None
        or value.id in facts.indistinct
        or value.use == "old"
    ):
        return []

    def standing(candidate: Value) -> tuple[object, ...]:
        check = formulas.get(candidate.id)
        beside = len(facts.row(candidate.table, candidate.row or 0)) if candidate.table and candidate.scope.cpt else 0
        kinds = (
            len({v.quantity for v in facts.row(candidate.table, candidate.row or 0)})
            if beside and candidate.table
            else 0
        )
        return (
            is_worked_out(facts, check),
            not facts.in_settlement(candidate),
            check is not None and check.term.doubt == Doubt.FIRM,
            kinds,
            -facts.order[candidate.id],
        )

    peers = [
        (peer, sure)
        for peer, sure in facts.peers(str(value.quantity), value.scope)
        if peer.id != value.id
        and peer.use != "operand"
        and not (peer.table and value.table and facts.root(peer.table) == facts.root(value.table))
        and not (peer.sheet == value.sheet and differ(peer.scope.variant, value.scope.variant))
        and not _leans_on(formulas.get(peer.id), value)
    ]
    if any(sure for _, sure in peers):
        peers = [(peer, sure) for peer, sure in peers if sure]
    elif (
        (
            value.table is not None
            and any(same_tip(peer.scope, value.scope) != Match.SAME for peer, _ in peers)
            and "tip" in DEPENDS[str(value.quantity)]
            and (value.scope.tip_level is not None or len({peer.scope.tip_level for peer, _ in peers}) > 1)
        )
        or is_worked_out(facts, formulas.get(value.id))
        or len({amount(peer) for peer, _ in peers}) > 12
    ):
        return []
    own = standing(value)
    peers = [(peer, sure) for peer, sure in peers if standing(peer) > own]
    peers.sort(key=lambda item: (item[0].scope.tip_level == value.scope.tip_level, standing(item[0])), reverse=True)
    if not peers:
        return []
    best, sure = peers[0]
    if value.in_prose and best.in_prose and value.quantity not in CAPACITIES:
        sure = False  # prose works a case out once, so this is more likely the next one
    if not sure:
        return (
            [Leaf(peer, _PERHAPS_ANOTHER_CASE) for peer, _ in peers[:1]]
            if len({amount(p) for p, _ in peers}) == 1
            else []
        )
    # Equally well-founded statements for the same case are variants that the scope does not tell apart.
    rivals: dict[object, Value] = {}
    for peer, _ in peers:
        if standing(peer)[:-1] == standing(best)[:-1] and peer.scope.tip_level == best.scope.tip_level:
            rivals.setdefault((facts.root(peer.table), peer.column) if peer.table else peer.sheet, peer)
    doubt = [_PERHAPS_ANOTHER_CASE] if _may_be_another_case(facts, value, best) else []
    if len(rivals) == 1:
        return [Leaf(best, *doubt)]
    return [Leaf(peer, Choice("source", str(rank)), *doubt) for rank, peer in enumerate(list(rivals.values())[:6])]


def _leans_on(check: Check | None, value: Value) -> bool:
    return check is not None and any(leaf.id == value.id for leaf in check.term.leaves)


def _may_be_another_case(facts: Facts, value: Value, source: Value) -> bool:
    if differ(value.scope.tip_level, source.scope.tip_level) or differ(value.scope.edition, source.scope.edition):
        return True
    if value.scope.cpt is None and value.scope.tip_level is None and not sized(value.scope.pile):
        return True  # nothing says that the two are of one case
    if value.table is not None:
        return False
    if (
        value.scope.cpt is None
        and source.table is None
        and value.sheet != source.sheet
        and value.quantity not in CAPACITIES
    ):
        return True
    # Outside a table the scope is partly inherited, so a number that fits a neighbouring case is about that case.
    return any(
        other.id != value.id
        and other.sheet != value.sheet
        and other.table is not None
        and abs(amount(other) - amount(value)) < 0.5
        for other in facts.by_quantity[str(value.quantity)]
        if amount(other) > 20
    )


def supports(resolver: Resolver) -> Iterator[Check]:
    """Negative friction is the same at each tip level, and friction grows with the perimeter."""
    facts = resolver.facts
    for quantity in ("Fnk_d", "Fnk_k", "Rs_cal"):
        cases: defaultdict[object, list[Value]] = defaultdict(list)
        for value in facts.by_quantity.get(quantity, ()):
            scope = value.scope
            if scope.cpt and scope.layer is None and scope.statistic is None:
                cases[cpt_keys(scope.cpt), scope.variant, scope.tip_level if quantity == "Rs_cal" else None].append(
                    value
                )
        for values in cases.values():
            yield from _tied(resolver, values)


def _tied(resolver: Resolver, values: list[Value]) -> Iterator[Check]:
    """Each value with the one above it, and the first of each pile with that of another size; both ways round."""
    facts = resolver.facts
    firsts: list[Value] = []
    last: dict[object, Value] = {}
    for value in values:
        key = (facts.root(value.table), value.column, value.scope.pile) if value.table else value.id
        if key not in last:
            if (other := next((first for first in firsts[-8:] if _scales_to(first, value)), None)) is not None:
                for a, b in ((value, other), (other, value)):
                    perimeter = resolver.options("O_s", facts.place(b))[:2]
                    terms = resolver.apply(f.SCALED, facts.place(a), force=[Leaf(b)], O_other=perimeter)
                    yield from (Check(a, term, "support") for term in terms[:1])
            firsts.append(value)
        elif value.quantity != "Rs_cal":
            yield Check(value, Leaf(last[key]), "support")
            yield Check(last[key], Leaf(value), "support")
        last[key] = value


def _scales_to(a: Value, b: Value) -> bool:
    return (
        sized(a.scope.pile)
        and same_size(a.scope.pile, b.scope.pile, False) == Match.OTHER
        and same_type(type_of(a.scope), type_of(b.scope)) == Match.SAME
    )
