"""All the ways in which the report determines a quantity at a place, the most direct first."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence

from paaltoets.core.formula import Formula
from paaltoets.model import QUANTITIES, Text, localised
from paaltoets.proof.lookup.facts import Facts, Found, Place
from paaltoets.proof.lookup.printed import amount
from paaltoets.proof.lookup.scopes import DEPENDS, GEOMETRY
from paaltoets.proof.routes.terms import Choice, Choices, Doubt, Leaf, Node, Term, compatible, doubts_in, figure

# Far more than the readings of any formula with one or two factors left to infer.
_MOST_READINGS = 60
_OF_ONE_CASE = {*GEOMETRY, *(quantity for quantity, parts in DEPENDS.items() if "cpt" in parts)}

Provider = Callable[["Resolver", Place], Iterable[Term]]

_BORROWED = Text(
    "de waarde {symbol} = {number} staat op blz. {page}; het rapport zegt niet dat die ook hier geldt",
    "the value {symbol} = {number} is on page {page}; the report does not say that it holds here too",
)


class Resolver:
    """`derivations` compute a quantity from others. `stand_ins` take its place only where it is not printed."""

    def __init__(
        self, facts: Facts, derivations: Mapping[str, Sequence[Provider]], stand_ins: Mapping[str, Sequence[Provider]]
    ) -> None:
        self.facts = facts
        self._derivations, self._stand_ins = derivations, stand_ins
        self._options: defaultdict[Place, dict[str, Sequence[Term]]] = defaultdict(dict)
        self.shared: dict[object, object] = {}  # indexes that providers build once

    def derive(self, quantity: str, place: Place) -> list[Term]:
        """The ways to compute it, whether it is printed or not."""
        terms = [term for provider in self._derivations.get(quantity, ()) for term in provider(self, place)]
        return self._sorted(terms, place)

    def options(self, quantity: str, place: Place) -> Sequence[Term]:
        """The ways to know it as an operand."""
        known = self._options[place]
        if (terms := known.get(quantity)) is None:
            known[quantity] = ()  # what needs itself has no answer
            terms = known[quantity] = self._gather(quantity, place)
        return terms

    def printed(self, quantity: str, place: Place) -> list[Term]:
        if quantity not in self.facts.by_quantity:
            return []
        found = self.facts.lookup(quantity, place)
        return [_leaf(quantity, item, several=len(found) > 1) for item in found]

    def _gather(self, quantity: str, place: Place) -> Sequence[Term]:
        printed = self.printed(quantity, place)
        # Beside net capacities under ξ3 and ξ4, a lone design value is that of one side only.
        is_one_sided = quantity in ("Rc_k", "Rc_d") and place.scope.variant in ("xi3", "xi4")
        if is_one_sided and printed and printed[0].leaves[0].scope.variant is None:
            side = Choice(f"side {quantity}", "printed")
            printed = [term.with_choice(side) for term in printed]
        elif printed and self.facts.is_local(printed[0].leaves[0], place):
            return printed
        terms = [*printed, *self.derive(quantity, place)]
        if not any(term.doubt == Doubt.FIRM for term in terms):
            terms += [term for provider in self._stand_ins.get(quantity, ()) for term in provider(self, place)]
        return self._sorted(terms, place)

    def _sorted(self, terms: list[Term], place: Place) -> list[Term]:
        def rank(term: Term) -> tuple[int, ...]:
            far = 0
            for value in term.leaves:
                if value.quantity in _OF_ONE_CASE and not self.facts.is_local(value, place) and (far := far + 1) == 3:
                    break
            return *doubts_in(term.choices)[:2], far, term.steps

        return sorted(terms, key=rank)[:_MOST_READINGS] if len(terms) > 1 else terms

    def apply(self, formula: Formula, place: Place, *choices: Choice, **given: Sequence[Term]) -> list[Term]:
        """The formula on each consistent pick of operands; those not `given` are looked up by name."""
        picks: list[tuple[dict[str, Term], Choices]] = [({}, frozenset(choices))]
        for name in formula.operands:
            options = given[name] if name in given else self.options(name, place)
            if not options:
                return []
            picks = [
                ({**operands, name: term}, chosen | term.choices if term.choices else chosen)
                for operands, chosen in picks
                for term in options
                if not term.choices or compatible(chosen, term.choices)
            ]
            if len(picks) > 1:
                # With two free factors nearly any column can be explained.
                picks = [pick for pick in picks if doubts_in(pick[1]).inferred <= 1]
                picks.sort(key=lambda pick: doubts_in(pick[1]).total)
                del picks[_MOST_READINGS:]
            if not picks:
                return []
        return [Node(formula, operands, chosen) for operands, chosen in picks]


def _leaf(quantity: str, found: Found, several: bool) -> Term:
    value = found.value
    option = (value.scope.variant or figure(amount(value))) if several else ""
    if found.sure:
        return Leaf(value, Choice(f"which {quantity}", option)) if several else Leaf(value)
    note = None
    if "cpt" not in DEPENDS.get(quantity, ()):
        number = localised(figure(amount(value)))
        note = _BORROWED.format(symbol=QUANTITIES[quantity].symbol, number=number, page=value.page)
    return Leaf(value, Choice(f"which {quantity}", option, Doubt.ASSUMED, note))


def by(formula: Formula, doubt: Doubt = Doubt.FIRM) -> Provider:
    """Provides a quantity by a formula whose operands are all looked up by name."""
    choice = Choice(f"route {formula.target}", formula.code, doubt)
    return lambda resolver, place: resolver.apply(formula, place, choice)


def same_as(quantity: str, doubt: Doubt = Doubt.FIRM, note: Text | None = None) -> Provider:
    """Provides a quantity as being another one."""

    def provide(resolver: Resolver, place: Place) -> Iterable[Term]:
        terms = resolver.options(quantity, place)
        return [term.with_choice(Choice(f"as {quantity}", "", doubt, note)) for term in terms] if doubt else terms

    return provide
