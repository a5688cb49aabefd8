"""Areas and perimeters from the pile's sizes."""

from collections.abc import Iterable
from typing import Literal

from paaltoets.core import formulas as f
from paaltoets.model import Shape, Text
from paaltoets.proof.lookup.facts import Place
from paaltoets.proof.lookup.scopes import close
from paaltoets.proof.routes.factors import is_of_type
from paaltoets.proof.routes.resolver import Provider, Resolver
from paaltoets.proof.routes.terms import Choice, Const, Doubt, Leaf, Term

_FORMULAS = {
    "area": {"round": f.AREA_ROUND, "square": f.AREA_SQUARE, "rectangular": f.AREA_RECTANGULAR},
    "perimeter": {"round": f.PERIMETER_ROUND, "square": f.PERIMETER_SQUARE, "rectangular": f.PERIMETER_RECTANGULAR},
}
_UNSTATED: dict[Shape, Text] = {
    "round": Text(
        "de paalvorm is niet vermeld; de getallen passen bij een ronde paal",
        "the pile's shape is not stated; the numbers fit a round pile",
    ),
    "square": Text(
        "de paalvorm is niet vermeld; de getallen passen bij een vierkante paal",
        "the pile's shape is not stated; the numbers fit a square pile",
    ),
}
_OVER_THE_BASE = Choice(
    "friction over",
    "base",
    Doubt.INFERRED,
    Text(
        "de schachtwrijving is berekend met de omtrek van de voet",
        "shaft friction was computed with the perimeter of the base",
    ),
)


def _size(resolver: Resolver, place: Place, quantity: str, metres: float) -> list[Term]:
    """The printed size, so that it can be blamed and corrected; else the number from the pile's name."""
    for value, _ in resolver.facts.lookup(quantity, place):
        if close(value.amount, metres):
            return [Leaf(value)]
    return [Const(metres)]


def measure(kind: Literal["area", "perimeter"], part: Literal["shaft", "base"]) -> Provider:
    def provide(resolver: Resolver, place: Place) -> Iterable[Term]:
        pile = place.scope.pile
        if pile is None:
            return
        quantity, metres = ("base_size", pile.base) if part == "base" and pile.base else ("shaft_size", pile.shaft)
        if metres is None and pile.base:
            quantity, metres = "base_size", pile.base
        if metres is None or (pile.shape == "rectangular" and pile.long_side is None):
            return
        size = _size(resolver, place, quantity, metres)
        long_side = _size(resolver, place, "long_side", pile.long_side) if pile.long_side else []
        stand_in = [Choice("shaft as base", "", Doubt.ASSUMED)] if part == "shaft" and pile.shaft is None else []
        for shape in [pile.shape] if pile.shape else list(_UNSTATED):
            # There are only the two shapes, so a number that fits neither is wrong.
            choice = [] if pile.shape else [Choice("shape", shape, Doubt.FIRM, _UNSTATED[shape])]
            yield from resolver.apply(_FORMULAS[kind][shape], place, *choice, *stand_in, size=size, long_side=long_side)

    return provide


def foot_perimeter(resolver: Resolver, place: Place) -> Iterable[Term]:
    """Friction acts on the foot in the lowest layer, and on all of the shaft where the foot shapes it."""
    pile = place.scope.pile
    if pile is None or pile.base is None or close(pile.base, pile.shaft):
        return []
    terms = measure("perimeter", "base")(resolver, place)
    if place.scope.layer is not None and place.table is not None:
        layers = [value.scope.layer or 0 for row in resolver.facts.rows(place.table) for value in row[:1]]
        if place.scope.layer == max(layers) and resolver.facts.in_row("O_s", place):
            return terms
    is_grouted = is_of_type(place, "grouted")
    return [
        term.with_choice(_OVER_THE_BASE._replace(doubt=Doubt.ASSUMED) if is_grouted else _OVER_THE_BASE)
        for term in terms
    ]


def side_ratio(resolver: Resolver, place: Place) -> Iterable[Term]:
    pile = place.scope.pile
    if pile is None or not pile.shaft or not pile.long_side:
        return []
    return resolver.apply(f.SIDE_RATIO, place, size=[Const(pile.shaft)], long_side=[Const(pile.long_side)])


def equivalent_diameter(of: str) -> Provider:
    def provide(resolver: Resolver, place: Place) -> Iterable[Term]:
        pile, area = place.scope.pile, resolver.options(of, place)
        yield from resolver.apply(f.D_EQ, place, Choice("Deq", f"{of} area"), A_b=area)
        if pile is not None and pile.shape != "round":
            yield from resolver.apply(f.D_EQ_SIDES, place, Choice("Deq", f"{of} 1.13"), A_b=area)
        if pile is not None and pile.shaft and pile.long_side and pile.long_side > 1.5 * pile.shaft:
            yield Const(pile.shaft, Choice("Deq", "side"))

    return provide
