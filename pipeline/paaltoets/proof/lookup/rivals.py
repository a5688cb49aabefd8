"""What speaks against a printed value, and which other value may be meant instead."""

from paaltoets.model import Scope, Value
from paaltoets.proof.lookup.printed import by_digits
from paaltoets.proof.lookup.scopes import RESULTS, Match, differ, is_6743, same_cpt, same_size, same_type, type_of

_A_LINE = 20  # points


def conflicts(value: Value, asked: Scope) -> int:
    """In how many ways a value was stated for another case, though it need not depend on them."""
    stated = value.scope
    return (
        (value.table is not None and same_cpt(stated, asked) == Match.OTHER)
        + (
            value.table is not None
            and same_size(stated.pile, asked.pile, False) == Match.OTHER
            and value.quantity not in ("ground_level", "friction_top", "nsf_bottom")
        )
        + differ(stated.direction, asked.direction)
        + differ(is_6743(stated.edition), is_6743(asked.edition))
    )


def is_of_another_type(stated: Scope, asked: Scope) -> bool:
    names = type_of(stated), type_of(asked)
    return None not in names and same_type(*names) != Match.SAME


def is_rival(value: Value, best: Value, asked: Scope) -> bool:
    """Printed beside the best one, for a variant that the asking place does not tell, or for none."""
    if value.sheet == best.sheet and value.table is None and best.table is None and value.scope == best.scope:
        is_listed = value.in_prose and best.in_prose and abs(value.bbox.y - best.bbox.y) < _A_LINE
        may_differ = is_listed or value.quantity in (*RESULTS, "Fnk_d", "Fnk_k") or "implied" in (value.use, best.use)
        return may_differ and not by_digits(value).meets(by_digits(best))
    return (
        value.sheet == best.sheet
        and differ(value.scope.variant, best.scope.variant)
        and asked.variant != best.scope.variant
    )
