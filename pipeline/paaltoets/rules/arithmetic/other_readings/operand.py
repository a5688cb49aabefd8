"""The author may have computed it from another number than the one that was taken."""

from dataclasses import replace

from paaltoets.core.interval import Interval
from paaltoets.model import Value
from paaltoets.proof.lookup.printed import by_digits
from paaltoets.proof.lookup.scopes import DEPENDS
from paaltoets.proof.routes.terms import Node, Term, evaluate
from paaltoets.proof.sums.filled_in import redone
from paaltoets.rules.arithmetic.miss import Miss

_LOADS = ("F_d", "Ft_d", "F_net", "F_total")


def is_open(miss: Miss) -> bool:
    leaves, cpt = miss.term.leaves, miss.value.scope.cpt
    has_the_xi_of_another = any(v.quantity in ("xi3", "xi4") and v.scope.cpt not in (None, cpt) for v in leaves)
    is_unproven = has_the_xi_of_another or not miss.is_borne_out
    return (
        _is_beside_the_unknown(miss)
        or (is_unproven and any(miss.holds_with(leaf, other) for leaf in leaves for other in _instead_of(miss, leaf)))
        or _holds_as_written(miss)
    )


def _instead_of(miss: Miss, leaf: Value) -> list[Value]:
    """Any other value of a factor that is loosely tied to this case; else a nearer value, or another load."""
    facts, value = miss.facts, miss.value
    others, is_local = facts.by_quantity[str(leaf.quantity)], facts.is_local(leaf, miss.place)
    is_factor = "cpt" not in DEPENDS.get(str(leaf.quantity), ()) and leaf.scope.layer is None
    is_far = (leaf.in_passing or str(leaf.quantity)[:2] == "xi") and not is_local
    is_later = leaf.in_prose and facts.order[leaf.id] > miss.place.order
    if is_factor and (is_far or is_later or leaf.scope.cpt not in (None, value.scope.cpt)):
        return list({other.amount: other for other in others}.values())
    if (is_local and leaf.quantity not in _LOADS) or value.table or not isinstance(miss.term, Node):
        return []
    return [other for other in others if facts.is_local(other, miss.place) and other is not value]


def _is_beside_the_unknown(miss: Miss) -> bool:
    """A number that was not understood, in its row or in that of an operand, may be the one that was really used."""
    value = miss.value
    rows = {(one.table, one.row) for one in (value, *miss.term.leaves) if one.table}
    unknown = [one for table, row in rows for one in miss.facts.row(table, row or 0) if one.quantity is None]
    if any(by_digits(one).meets(miss.printed) for one in unknown):
        return True
    if not miss.is_borne_out and any(_holds_with_it(miss, one) for one in unknown):
        return True
    unknown = [one for one in unknown if (one.table, one.row) == (value.table, value.row)]
    if miss.check.role == "repeat":
        return False
    if value.scope.layer is None:
        return not (miss.is_borne_out or miss.stands_beside) and any(one.unit in ("kN", "MN") for one in unknown)
    # A layer can be worked out in many ways, and which of them is open depends on all of its columns.
    is_a_slip = miss.slip is not None and miss.slip.code != "neighbour"
    return not is_a_slip and (any(one.unit for one in unknown) or len(miss.column.misses) > 2)


def _holds_with_it(miss: Miss, unknown: Value) -> bool:
    env, span = miss.check.env(miss.ledger.get), abs(by_digits(unknown))
    spans = (evaluate(miss.term, replace(env, patch={name: lambda _: span})) for name in _operand_names(miss.term))
    return any(computed and computed.meets(miss.printed) for computed in spans)


def _operand_names(term: Term) -> set[str]:
    return set(term.operands).union(*map(_operand_names, term.operands.values())) if isinstance(term, Node) else set()


def _holds_as_written(miss: Miss) -> bool:
    """Its own filled-in line comes out, and we computed it from other numbers than those."""
    value, leaves = miss.value, miss.term.leaves
    for line in (line for line in miss.facts.reading.filled_in if line.result == value.id):
        spans = redone(line.expression, value.value, value.unit)
        # What a worksheet was given is exact; what is filled into a line may have been rounded.
        if spans and spans[bool(line.operands)].meets(Interval.around(abs(value.value), value.step / 2)):
            own = {leaf.id for leaf in leaves if "cpt" in DEPENDS.get(str(leaf.quantity), ())}
            is_this_line = own <= set(line.operands) <= {leaf.id for leaf in leaves}
            return not (is_this_line or (miss.method_slip and miss.method_slip.code.startswith("no-")))
    return False
