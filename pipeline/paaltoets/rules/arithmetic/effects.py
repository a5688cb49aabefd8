"""What other values for some numbers do to the advised capacities."""

from collections.abc import Iterable, Mapping

from paaltoets.core.interval import Interval
from paaltoets.model import CAPACITIES, Effect, Value
from paaltoets.proof.lookup.printed import amount
from paaltoets.proof.lookup.scopes import RESULTS
from paaltoets.proof.sums.ledger import Ledger

# Nothing that a capacity is computed from.
_ASIDE = frozenset(
    [
        "O_b",
        "A_shaft",
        "D_eq",
        "area_ratio",
        "height_ratio",
        "side_ratio",
        "A_friction",
        "qs_length",
        "deviation",
        "variation",
        "unity",
        "F_net",
        "F_base",
        "F_shaft",
        "F_total",
        "s_b",
        "s_el",
        "s_1",
        "s_2",
        "s_total",
        "k_v",
        "sigma_excavated",
    ]
)


def is_advised(ledger: Ledger, value: Value) -> bool:
    """A capacity that no later capacity is computed from."""
    if value.quantity not in CAPACITIES or value.scope.layer is not None:
        return False
    return not any(check.value.quantity == "Rc_net_d" != value.quantity for check in ledger.users.get(value.id, ()))


def amounts_with(ledger: Ledger, changes: Mapping[str, float]) -> dict[str, float]:
    """Every printed value that would change, shifted by as much as its formula shifts."""
    new = dict(changes)

    def before(value: Value) -> Interval:
        return Interval.of(amount(value))

    def after(value: Value) -> Interval:
        return Interval.of(new.get(value.id, amount(value)))

    for value in ledger.downstream(changes, new):
        for check in ledger.own[value.id]:
            old, shifted = check.computed(before), check.computed(after)
            if old is not None and shifted is not None and old.mid != shifted.mid:
                new[value.id] = amount(value) + shifted.mid - old.mid
                break
    return new


def effect_of(ledger: Ledger, right: Mapping[str, float], wrong: Iterable[Value]) -> Effect:
    """`right` holds the right amounts of all values that are off; `wrong` is where the mistake enters."""
    capacities = [value for identity in right if is_advised(ledger, value := ledger.facts.by_id[identity])]
    excess = [(amount(value) - right[value.id], value) for value in capacities]
    excess = [(kn, value) for kn, value in excess if abs(kn) >= 0.05]
    if excess:
        unsafe = [item for item in excess if item[0] > 0]
        kn, value = max(unsafe or excess, key=lambda item: abs(item[0]) / max(abs(amount(item[1])), 1.0))
        percent = round(100 * kn / abs(amount(value)), 1) if value.value else None
        return Effect("unsafe" if unsafe else "safe", round(kn, 1), percent, value.id)
    for value in wrong:
        reaches = any(is_advised(ledger, later) for later in ledger.downstream([value.id]))
        bypassed = value.quantity not in RESULTS and value.id in ledger.own and not ledger.users.get(value.id)
        if not (reaches or bypassed or value.quantity in _ASIDE or ledger.facts.in_settlement(value)):
            return Effect("unknown")
    return Effect("none")
