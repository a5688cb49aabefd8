"""Tables that go down step by step: each tip level adds the shaft friction of its own step to the row above."""

from collections.abc import Iterable

from paaltoets.core import formulas as f
from paaltoets.model import Value
from paaltoets.proof.lookup.facts import Place
from paaltoets.proof.routes.resolver import Resolver
from paaltoets.proof.routes.terms import Aggregate, Choice, Doubt, Leaf, Term


def is_running(resolver: Resolver, place: Place) -> bool:
    return place.scope.layer is None and place.table is not None and bool(resolver.facts.in_row("Rs_layer", place))


def _above(resolver: Resolver, place: Place, quantity: str) -> list[Value]:
    if place.table is None or not place.row:
        return []
    row = resolver.facts.row(place.table, place.row - 1)
    return [
        v for v in row if v.quantity == quantity and (v.scope.cpt, v.scope.pile) == (place.scope.cpt, place.scope.pile)
    ]


def step_friction(resolver: Resolver, place: Place) -> Iterable[Term]:
    if not is_running(resolver, place):
        return []
    tops: list[Term] = [Leaf(value) for value in _above(resolver, place, "tip_level")]
    start = [
        term.with_choice(Choice("first step", "", Doubt.ASSUMED)) for term in resolver.options("friction_top", place)
    ]
    tips = resolver.options("tip_level", place)
    steps = resolver.apply(f.THICKNESS, place, layer_top=tops or start, layer_bottom=tips)
    return resolver.apply(f.RS_LAYER, place, thickness=steps)


def friction_so_far(resolver: Resolver, place: Place) -> Iterable[Term]:
    if not is_running(resolver, place):
        return []
    parts: list[Term] = [
        Leaf(v) for v in (*_above(resolver, place, "Rs_cal"), *resolver.facts.in_row("Rs_layer", place))
    ]
    if len(parts) == 2:
        return [Aggregate("sum", parts)]
    # The table may start below the top of the friction zone, or on an earlier page.
    return [Aggregate("sum", parts).with_choice(Choice("first step", "", Doubt.ASSUMED))]
