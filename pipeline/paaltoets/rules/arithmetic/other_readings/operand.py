"""The author may have computed it from another number than the one that was taken."""

from paaltoets.core.interval import Interval
from paaltoets.model import Value
from paaltoets.proof.lookup.scopes import DEPENDS
from paaltoets.proof.routes.terms import Node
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
    """A number that was not understood may be the one that is repeated, or the operand that was really used."""
    value, is_a_repeat = miss.value, miss.check.role == "repeat"
    source = miss.term.leaves[0] if is_a_repeat else value
    unknown = [one for one in miss.facts.row(source.table or "", source.row or 0) if one.quantity is None]
    if is_a_repeat:
        return any(one.value == value.value for one in unknown)
    if value.scope.layer is None:
        return not (miss.is_borne_out or miss.stands_beside) and any(one.unit in ("kN", "MN") for one in unknown)
    if miss.slip and miss.slip.code != "neighbour":
        return False
    units = {leaf.unit for leaf in miss.term.leaves} - {None, "kN", "m"}
    return any(one.unit in units for one in unknown) or len(miss.column.misses) > 2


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
