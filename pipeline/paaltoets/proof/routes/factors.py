"""What stands in for a factor or a level that the report does not print."""

from collections.abc import Iterable
from dataclasses import replace

from paaltoets.core import formulas as f
from paaltoets.core.formula import Formula
from paaltoets.meaning.lexicon import has, pattern
from paaltoets.model import QUANTITIES, Text, localised
from paaltoets.proof.lookup.facts import Place
from paaltoets.proof.lookup.scopes import close, is_6743, sized, type_of
from paaltoets.proof.routes.resolver import Provider, Resolver
from paaltoets.proof.routes.terms import Choice, Const, Doubt, Env, Leaf, Term, evaluate, figure

# Every value that the tables of some edition hold, the commonest first.
NORM_VALUES = {
    "xi3": (1.39, 1.32, 1.30, 1.28, 1.27, 1.25, 1.26, 1.20, 1.18, 1.17, 1.15, 1.14),
    "xi4": (1.39, 1.32, 1.30, 1.03, 1.01, 1.00, 1.26, 0.96, 0.94, 0.93, 0.92, 0.91),
    "xi_6743": (0.75, 0.72),
    "alpha_p": (0.7, 1.0, 0.63, 0.56, 0.9, 0.8, 0.35, 0.5, 0.3),
    "alpha_s": (0.010, 0.006, 0.009, 0.014, 0.012, 0.008, 0.011, 0.005),
    "alpha_t": (0.007, 0.0045, 0.009, 0.012, 0.010, 0.008, 0.006, 0.004, 0.011),
    "gamma_t": (1.2, 1.25),
    "gamma_nk": (1.0, 1.2, 1.4),
    "gamma_st": (1.35, 1.4),
    "gamma_var": (1.0, 1.5),
    "gamma_pile": (24.0, 25.0),
    "gamma_weight": (1.1,),
    "f1": (1.0,),
    "f2": (1.0,),
}
_IN_FINE_SOIL = (0.02, 0.025, 0.03, 0.01, 0.0125, 0.015, 0.0)  # table 7.d, and half of it for tension
_NOT_PRINTED = Text(
    "de factor {symbol} staat niet in het rapport; afgeleid is {number}, omdat die normwaarde de getallen verklaart",
    "the factor {symbol} is not in the report; {number} was inferred, as that value of the norm explains the numbers",
)
_AUGER = Text(
    "traject III is begrensd op 2 MPa, zoals voor avegaarpalen",
    "trajectory III was capped at 2 MPa, as for auger piles",
)
_CUT = Text("de conusweerstand is afgesnoten op {limit} MPa", "the cone resistance was cut off at {limit} MPa")
_ONE_FRICTION = Choice(
    "friction of",
    "another cpt",
    Doubt.INFERRED,
    Text(
        "de negatieve kleef van één sondering is ook voor de andere gebruikt",
        "the negative friction of one CPT was used for the others too",
    ),
)
QS_HOLDS_QC = Choice(
    "qs holds qc",
    "",
    Doubt.ASSUMED,
    Text(
        "de kolom met schachtwrijving bevat conusweerstanden in MPa",
        "the column of shaft friction holds cone resistances in MPa",
    ),
)


def _constant(quantity: str, number: float, doubt: Doubt) -> Term:
    note = _NOT_PRINTED.format(symbol=QUANTITIES[quantity].symbol, number=localised(figure(number)))
    return Const(number, Choice(quantity, str(number), doubt, None if quantity in ("f1", "f2") else note))


def from_norm(quantity: str, *, usual: bool) -> Provider:
    """With `usual` the first value is so common that one hit is proof enough."""
    terms = [
        _constant(quantity, number, Doubt.ASSUMED if usual and index == 0 else Doubt.INFERRED)
        for index, number in enumerate(NORM_VALUES[quantity])
    ]
    return lambda resolver, place: [] if resolver.facts.lookup(quantity, place) and not usual else terms


def readings(key: str, *numbers: float) -> Provider:
    """Values that are all in ordinary use."""
    terms = [Const(number, Choice(key, str(number))) for number in numbers]
    return lambda resolver, place: terms


def plain_pile(quantity: str) -> Provider:
    """β and s are 1 for a round or square pile without a foot."""

    def provide(resolver: Resolver, place: Place) -> Iterable[Term]:
        pile = place.scope.pile
        has_no_foot = pile is not None and (pile.base is None or close(pile.base, pile.shaft))
        if pile is not None and sized(pile) and pile.long_side is None and (quantity == "s_shape" or has_no_foot):
            return [Const(1.0)]
        return [_constant(quantity, 1.0, Doubt.ASSUMED)]

    return provide


def qb_limit(resolver: Resolver, place: Place) -> Iterable[Term]:
    yield from (Const(15.0), _constant("qb_limit", 12.0, Doubt.INFERRED))
    row = resolver.facts.row(place.table, place.row) if place.table and place.row is not None else []
    if any(
        value.quantity == "qb_max" and value.scope.variant != place.scope.variant and value.amount <= 15
        for value in row
    ):
        yield Const(1e3, Choice("cap", "in the next column"))


def auger_trajectory(resolver: Resolver, place: Place) -> Iterable[Term]:
    """Trajectory III may be printed as measured, and counted as the 2 MPa that an auger pile is allowed."""
    if not is_of_type(place, "auger"):
        return []
    capped = resolver.apply(f.QC_CUT, place, qc=resolver.printed("qc_III", place), qc_limit=[Const(2.0)])
    return resolver.apply(f.QC_MEAN, place, Choice("route qc_mean", "auger", note=_AUGER), qc_III=capped)


def is_of_type(place: Place, kind: str) -> bool:
    return has(f"pile.{kind}", type_of(place.scope) or "")


def _multiplies(resolver: Resolver, place: Place) -> bool | None:
    """Whether the ξ in force here is that of NEN 6743; None when the report does not tell."""
    old = [found.value.sheet for found in resolver.facts.lookup("xi_6743", place)]
    new = [found.value.sheet for name in ("xi3", "xi4") for found in resolver.facts.lookup(name, place)]
    if bool(old) != bool(new):
        return bool(old)
    if old and (place.sheet in old) != (place.sheet in new):
        return place.sheet in old
    return is_6743(place.scope.edition)


def xi(resolver: Resolver, place: Place) -> Iterable[Term]:
    if _multiplies(resolver, place):
        return []
    if place.scope.variant in ("xi3", "xi4"):
        return resolver.options(str(place.scope.variant), place)
    mean, lowest = resolver.printed("xi3", place), resolver.printed("xi4", place)
    if place.scope.statistic == "min":
        mean, lowest = lowest, mean
    if mean and lowest and mean[0].leaves[0].amount != lowest[0].leaves[0].amount:
        return [*mean, *(term.with_choice(Choice("other xi", "", Doubt.ASSUMED)) for term in lowest)]
    return mean or lowest or resolver.options("xi3", place)


def xi_6743(resolver: Resolver, place: Place) -> Iterable[Term]:
    if _multiplies(resolver, place) is False:
        return []
    return resolver.options("xi_6743", place)


def one_xi(resolver: Resolver, place: Place) -> Iterable[Term]:
    """`ξ3 = ξ4 = 1,39` is printed once."""
    return [term.with_choice(Choice("xi4 as xi3", "", Doubt.ASSUMED)) for term in resolver.printed("xi3", place)]


def gamma_t(resolver: Resolver, place: Place) -> Iterable[Term]:
    base, shaft = resolver.printed("gamma_b", place), resolver.printed("gamma_s", place)
    if base and shaft and base[0].leaves[0].amount != shaft[0].leaves[0].amount:
        return []
    return base or shaft or _USUAL_GAMMA(resolver, place)


_USUAL_GAMMA = from_norm("gamma_t", usual=True)


def friction_of_another_cpt(resolver: Resolver, place: Place) -> Iterable[Term]:
    """Negative friction is often worked out for one CPT and then used for all."""
    if place.scope.cpt is None or place.table is None:
        return []
    found = {
        round(value.amount, 3): value for value, _ in resolver.facts.peers("Fnk_d", replace(place.scope, cpt=None))
    }
    return [Leaf(value, _ONE_FRICTION) for value in found.values()] if len(found) == 1 else []


def tip_level(resolver: Resolver, place: Place) -> Iterable[Term]:
    """In a layer's row, sums and weights run down to the bottom of that layer."""
    if place.scope.layer is not None:
        return resolver.options("layer_bottom", place)
    return [] if place.scope.tip_level is None else [Const(place.scope.tip_level)]


def counted(resolver: Resolver, place: Place) -> Iterable[Term]:
    """The part of a layer's friction that counts. Leaving a layer out is the author's right."""
    if shares := resolver.facts.in_row("share", place):
        return [Leaf(shares[0], factor=0.01)]
    results = [value for name in ("Rs_layer", "Rt_layer") for value in resolver.facts.in_row(name, place)]
    return [Const(0.0 if results and results[0].value == 0 else 1.0)]


def qc_cut(resolver: Resolver, place: Place) -> Iterable[Term]:
    cones = (
        [*resolver.options("qc_reduced", place)]
        or [*resolver.options("qc_shaft", place)]
        or resolver.printed("qc", place)
    )
    if all(value.amount <= 12 for term in cones for value in term.leaves):
        return cones
    limits = [Const(15.0, Choice("cut", "15"))]
    if place.scope.layer is not None:
        # A peak thinner than a metre is cut to 12, and any one layer may be part of such a peak.
        thickness = [
            evaluate(term, Env(resolver.facts.printed.interval)) for term in resolver.options("thickness", place)[:1]
        ]
        is_thin = any(span and span.mid < 0.999 for span in thickness)
        limits += [Const(12.0, Choice("cut", "15")), Const(12.0 if is_thin else 15.0, Choice("cut", "by thickness"))]
    for limit in (12, 20) if is_of_type(place, "anchor") else (12,):
        limits.append(Const(limit, Choice("cut", str(limit), Doubt.ASSUMED, _CUT.format(limit=limit))))
    return resolver.apply(f.QC_CUT, place, qc=cones, qc_limit=limits)


def in_its_soil(formula: Formula, factor: str) -> Provider:
    """The stated αs and αt are for sand. In clay, loam and peat a layer has a factor of its own, or none."""

    def provide(resolver: Resolver, place: Place) -> Iterable[Term]:
        facts, route = resolver.facts, Choice(f"route {formula.target}", formula.code)
        if place.scope.layer is None or place.table is None or place.row is None or facts.in_row(factor, place):
            return resolver.apply(formula, place, route)
        soil = pattern("soil.any").search(" ".join(cell.text for cell in facts.tables[place.table].rows[place.row]))
        if soil is None or not has("soil.fine", soil[0]):
            return resolver.apply(formula, place, route)
        own = [
            *resolver.options(factor, place)[:1],
            *resolver.printed("alpha_s_fine", place),
            *map(Const, _IN_FINE_SOIL),
        ]
        return resolver.apply(formula, place, route, Choice("fine soil", "", Doubt.ASSUMED), **{factor: own})

    return provide


def shaft_from_mislabelled_cone(resolver: Resolver, place: Place) -> Iterable[Term]:
    """Spreadsheets head a column of cone resistances with the symbol and the unit of friction."""
    cones = [
        Leaf(value, QS_HOLDS_QC, factor=1 / value.scale)
        for value in resolver.facts.in_row("qs", place)
        if value.scale < 1
    ]
    return resolver.apply(f.RS_CAL, place, qs=resolver.apply(f.QS, place, qc_cut=cones)) if cones else []
