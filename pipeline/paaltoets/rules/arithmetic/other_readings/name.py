"""The number may be another quantity than it was read as."""

from paaltoets.meaning import lexicon
from paaltoets.model import Value
from paaltoets.proof.lookup.printed import by_digits
from paaltoets.proof.lookup.scopes import RESULTS
from paaltoets.proof.routes.terms import Env, evaluate
from paaltoets.rules.arithmetic.miss import Miss


def is_open(miss: Miss) -> bool:
    value = miss.value
    is_unnamed = value.use == "operand" and not (value.label or value.unit)
    is_unnamed |= value.reading == "proven" and miss.column.fails_as_a_whole  # the sums that named it were chance
    if value.in_prose:
        # A length that nothing is computed from may be that of anything.
        is_a_result = value.quantity in RESULTS or str(value.quantity).startswith(("Fnk", "fnk"))
        is_unnamed |= value.reading == "proven" or not (is_a_result or miss.ledger.users.get(value.id))
    return is_unnamed or fits_a_rival(miss)


def fits_a_rival(miss: Miss) -> bool:
    """It is right under a name that its label is also used for, or with a force beside it that has no name."""
    ledger, value, place, printed = miss.ledger, miss.value, miss.place, by_digits(miss.value)
    if value.table is not None or miss.right is None:
        return False
    rivals = lexicon.data("readings")["rivals"].get(value.quantity, "").split()
    terms = (term for name in rivals for term in ledger.resolver.derive(name, place)[:4] if value not in term.leaves)
    if any((span := evaluate(term, Env(ledger.get))) and span.meets(printed) for term in terms):
        return True
    near = miss.facts.reading.values[max(place.order - 3, 0) : place.order]
    return any(one.quantity is None and one.value and (miss.right + by_digits(one)).meets(printed) for one in near)


def is_only_implied(miss: Miss) -> bool:
    """It or a force in it has a name that only the run of a sentence gives, and that no sum bears out."""
    ledger = miss.ledger

    def is_borne_out(value: Value) -> bool:
        return any(map(ledger.holds, (*ledger.own.get(value.id, ()), *ledger.users.get(value.id, ()))))

    forces = (leaf for leaf in miss.term.leaves if leaf.unit in (None, "kN", "MN"))
    return any(value.use == "implied" and not is_borne_out(value) for value in (miss.value, *forces))
