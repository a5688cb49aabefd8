"""The author may have had a sound reason that the formula does not know."""

from paaltoets.rules.arithmetic.miss import Miss


def is_open(miss: Miss) -> bool:
    """A shaft, a layer or a part of a form that does not count, or a stress under a second head of water."""
    value, slip = miss.value, miss.method_slip
    if slip and slip.code == "no-shaft" and not any(leaf.quantity == "Rs_cal" for leaf in miss.term.leaves):
        return True
    has_two_heads = "piezometric_level" in miss.facts.by_quantity and str(value.quantity).startswith("sigma")
    return has_two_heads or (value.value == 0 and (value.table is None or value.scope.layer is not None))
