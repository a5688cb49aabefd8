"""Weights and effective stresses down a table of layers."""

from collections.abc import Iterable, Sequence

from paaltoets.core import formulas as f
from paaltoets.meaning.lexicon import has
from paaltoets.model import Text, Value
from paaltoets.proof.lookup.facts import Place
from paaltoets.proof.routes.layers import neighbour, outside, own_stack
from paaltoets.proof.routes.resolver import Provider, Resolver
from paaltoets.proof.routes.terms import Aggregate, Choice, Const, Doubt, Leaf, Term

_SPLIT = Text("de laag is gesplitst op de grondwaterstand", "the layer is split at the water table")
_NO_SURCHARGE = Choice("start stress", "zero", Doubt.ASSUMED)


def sigma_top(resolver: Resolver, place: Place) -> Iterable[Term]:
    if place.scope.layer is None:
        return []
    if above := neighbour(resolver, place, -1):
        return resolver.options("sigma_bottom", above)
    # Soil above the first layer of a table is not printed, so the start is never certain.
    loads = [*resolver.options("surcharge_total", outside(place)), *resolver.printed("surcharge", outside(place))]
    has_stresses = any(resolver.facts.in_row(name, place) for name in ("sigma_top", "sigma_bottom"))
    stated = [] if has_stresses else resolver.printed("sigma_top", outside(place))
    starts = [load.with_choice(Choice("start stress", "surcharge", Doubt.ASSUMED)) for load in loads[:2]]
    starts = starts or [Const(0.0, _NO_SURCHARGE)]
    return [*(term.with_choice(Choice("start stress", "stated", Doubt.ASSUMED)) for term in stated[:1]), *starts]


def of_its_soil(quantity: str) -> Provider:
    """A profile may only name its soils, and leave their properties to a table of soils."""

    def names(resolver: Resolver, value: Value | Place) -> set[str]:
        cells = resolver.facts.tables[str(value.table)].rows[value.row or 0]
        return {cell.text.casefold().lstrip("0123456789 ") for cell in cells if has("soil.any", cell.text)}

    def provide(resolver: Resolver, place: Place) -> Iterable[Term]:
        stack = own_stack(resolver, place) if place.row is not None else None
        if stack is None or stack.kind != "soil_profile" or stack.prints(quantity):
            return []
        own, stated = names(resolver, place), resolver.facts.by_quantity.get(quantity, ())
        found = {value.amount: value for value in stated if value.table and own & names(resolver, value)}
        return [Leaf(value) for value in found.values() if len(found) == 1]

    return provide


def _weights(resolver: Resolver, place: Place) -> dict[str, Sequence[Term]]:
    dry, wet = resolver.options("gamma_dry", place), resolver.options("gamma_sat", place)
    return {"gamma_dry": dry or wet, "gamma_sat": wet or dry}


def next_sigma_top(resolver: Resolver, place: Place) -> Iterable[Term]:
    below = neighbour(resolver, place, 1)
    return resolver.printed("sigma_top", below) if below else []


def effective_weight(resolver: Resolver, place: Place) -> Iterable[Term]:
    """Above the water table the weight itself, below it less that of water."""
    if not resolver.facts.in_row("gamma_eff", place):
        return []
    weights, doubt = _weights(resolver, place), Choice("buoyancy", "", Doubt.ASSUMED)
    water = resolver.options("gamma_water", place)
    dry = [term.with_choice(doubt, *choices.choices) for term in weights["gamma_dry"] for choices in water]
    return [*dry, *resolver.apply(f.GAMMA_EFF, place, doubt, gamma_sat=weights["gamma_sat"])]


def sigma_bottom(resolver: Resolver, place: Place) -> Iterable[Term]:
    weights = _weights(resolver, place)
    yield from resolver.apply(f.SIGMA_BOTTOM_EFFECTIVE, place, Choice("weight", "effective"))
    yield from resolver.apply(f.SIGMA_BOTTOM, place, Choice("weight", "total"), **weights)
    if place.scope.direction == "tension":
        effective = resolver.printed("gamma_eff", outside(place))
        yield from resolver.apply(
            f.SIGMA_BOTTOM_EFFECTIVE, place, Choice("weight", "of the sheet", Doubt.ASSUMED), gamma_eff=effective
        )
        wet = weights["gamma_sat"] or resolver.printed("gamma_sat", outside(place))
        yield from resolver.apply(
            f.SIGMA_BOTTOM_DESIGN, place, Choice("weight", "design", Doubt.ASSUMED), gamma_sat=wet
        )
    if not resolver.facts.in_row("gamma_eff", place) and not resolver.facts.in_row("gamma_sat", place):
        as_effective = Choice("weight", "as effective", Doubt.ASSUMED)
        yield from resolver.apply(f.SIGMA_BOTTOM_EFFECTIVE, place, as_effective, gamma_eff=weights["gamma_dry"])


def sigma_mean(resolver: Resolver, place: Place) -> Iterable[Term]:
    yield from resolver.apply(f.SIGMA_MEAN, place, Choice("water table", "ignored"))
    split = Choice("water table", "split", note=_SPLIT)
    yield from resolver.apply(f.SIGMA_MEAN_SPLIT, place, split, **_weights(resolver, place))


def stress_relief(resolver: Resolver, place: Place) -> Iterable[Term]:
    stack = own_stack(resolver, place)
    if stack is None or place.scope.layer is None or not resolver.facts.in_row("f2", place):
        return []
    above = neighbour(resolver, place, -1)
    so_far = resolver.options("Rt_friction", above)[:1] if above else [Const(0.0)]
    area = resolver.printed("A_influence", place) or resolver.options("A_influence", place)
    ends = [resolver.options(name, place)[:1] for name in ("sigma_top", "sigma_bottom")]
    stresses: list[Term] = (
        [Aggregate("sum", [*ends[0], *ends[1]])]
        if all(ends)
        else [Aggregate("sum", [m, m]) for m in resolver.printed("sigma_mean", place)]
    )
    # A stress that is not marked as either end is, in the norm's formula, the one at the top.
    if not resolver.printed("sigma_top", place):
        at_the_top = resolver.printed("sigma_bottom", place)
        stresses += resolver.apply(f.F2_STRESSES, place, Choice("stress", "top", Doubt.ASSUMED), sigma_top=at_the_top)
    dug = resolver.printed("sigma_excavated", place)
    stresses += [Aggregate("sum", [mean, mean]).with_choice(Choice("stress", "dug", Doubt.ASSUMED)) for mean in dug]
    return resolver.apply(
        f.F2,
        place,
        Choice("group", "", Doubt.ASSUMED),
        m=resolver.apply(f.F2_LOAD, place, A_influence=area),
        stresses=stresses,
        taken=resolver.apply(f.RATIO, place, a=so_far, b=area),
    )
