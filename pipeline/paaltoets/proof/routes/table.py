"""Which formulas give which quantity. A formula applies wherever its operands are in scope."""

from collections.abc import Iterable
from itertools import combinations

from paaltoets.core import formulas as f
from paaltoets.core.formula import Formula
from paaltoets.model import CAPACITIES
from paaltoets.proof.lookup.facts import Facts, Place
from paaltoets.proof.routes import factors, geometry, groups, layers, running, settlement, stresses
from paaltoets.proof.routes.resolver import Provider, Resolver, by, same_as
from paaltoets.proof.routes.terms import Choice, Const, Doubt, Leaf, Term

ASSUMED = Doubt.ASSUMED
NO_FRICTION = Choice("no negative friction", "", ASSUMED)


def _by_6743(formula: Formula) -> Provider:
    choice = Choice(f"route {formula.target}", formula.code)
    return lambda resolver, place: resolver.apply(
        formula, place, choice, xi_6743=list(factors.xi_6743(resolver, place))
    )


def _in_layer(provider: Provider, wanted: bool = True) -> Provider:
    return lambda resolver, place: provider(resolver, place) if (place.scope.layer is not None) == wanted else []


def _of_pile(provider: Provider) -> Provider:
    """Not in a layer's row, and not in the totals row under the layers."""

    def provide(resolver: Resolver, place: Place) -> Iterable[Term]:
        is_layered = place.scope.layer is not None or place.scope.statistic == "total"
        return [] if is_layered or running.is_running(resolver, place) else provider(resolver, place)

    return provide


def _if_printed(quantity: str, provider: Provider) -> Provider:
    return lambda resolver, place: provider(resolver, place) if resolver.facts.lookup(quantity, place) else []


def _pile_weight(resolver: Resolver, place: Place) -> Iterable[Term]:
    """The factor on favourable weight is printed as a divisor (1,1) or as a multiplier (0,9)."""
    printed = resolver.facts.lookup("gamma_weight", place)
    formula = f.PILE_WEIGHT_MULTIPLIED if printed and printed[0].value.amount < 1 else f.PILE_WEIGHT
    # A tube's own section and filling are not known, so a solid pile is an assumption.
    solid = Choice("solid pile", "", Doubt.FIRM if factors.is_of_type(place, "solid") else ASSUMED)
    yield from resolver.apply(formula, place, solid, Choice("buoyancy", "below the water table"))
    yield from resolver.apply(
        formula, place, solid, Choice("buoyancy", "all"), wet=resolver.options("pile_length", place)
    )


def _friction_alone(resolver: Resolver, place: Place) -> Iterable[Term]:
    doubt = ASSUMED if resolver.facts.lookup("pile_weight", place) else Doubt.FIRM
    return [
        term.with_choice(Choice("route Rt_d", "friction", doubt)) for term in resolver.options("Rt_friction", place)
    ]


def _net(resolver: Resolver, place: Place) -> Iterable[Term]:
    """Where friction takes all the capacity, programs print either the shortfall or a zero."""
    is_nil = any(value.value == 0 for value in resolver.facts.in_row("Rc_net_d", place))
    return resolver.apply(f.RC_NET_D_NIL if is_nil else f.RC_NET_D, place, Choice("route Rc_net_d", "difference"))


def _net_without_friction(resolver: Resolver, place: Place) -> Iterable[Term]:
    if resolver.facts.by_quantity.get("Fnk_d") or resolver.facts.by_quantity.get("Fnk_k"):
        return []
    return [term.with_choice(NO_FRICTION) for term in resolver.options("Rc_d", place)]


def _uncorrected(resolver: Resolver, place: Place) -> Iterable[Term]:
    """A corrected column where nothing needed correcting, or where only the cut-off did."""
    if resolver.facts.lookup("qc_reduction", place) or not resolver.facts.in_row("qc_reduced", place):
        return
    cones = resolver.printed("qc_shaft", place) or resolver.printed("qc", place)
    yield from (term.with_choice(Choice("correction", "none", ASSUMED)) for term in cones)
    for limit in (15, 12):
        choice = Choice("correction", str(limit), ASSUMED)
        yield from resolver.apply(
            f.QC_CUT, place, choice, qc=cones, qc_limit=list(factors.readings("limit", limit)(resolver, place))
        )


def _after_excavation(resolver: Resolver, place: Place) -> Iterable[Term]:
    """By the ratio of the stresses for piles that are driven afterwards, else by its root."""
    row = resolver.facts.in_row
    after = [Leaf(value) for value in row("sigma_excavated", place)]
    before = [Leaf(value) for name in ("sigma_mean", "sigma_bottom") for value in row(name, place)][:1]
    for formula in (f.QC_REDUCED_STILL, f.QC_REDUCED_DRIVEN):
        yield from resolver.apply(
            formula, place, Choice("excavation", formula.code), sigma_excavated=after, stress=before
        )


def _cut_from_measured(resolver: Resolver, place: Place) -> Iterable[Term]:
    cones = [term for term in resolver.printed("qc", place) if resolver.facts.is_local(term.leaves[0], place)]
    if not cones or not resolver.facts.in_row("qc_shaft", place):
        return []
    # Whether 12 or 15 holds depends on the stretch that a layer is part of, so each layer may take either.
    return [
        term
        for limit in (15, 12)
        for term in resolver.apply(f.QC_CUT, place, Choice("cut-off", "", ASSUMED), qc=cones, qc_limit=[Const(limit)])
    ]


def _one_layer_friction(resolver: Resolver, place: Place) -> Iterable[Term]:
    return [term.with_choice(Choice("one layer", "", ASSUMED)) for term in resolver.options("fnk_layer", place)]


def _end_of_friction_layers(resolver: Resolver, place: Place) -> Iterable[Term]:
    facts = resolver.facts
    bottoms = [
        value
        for value in facts.by_quantity.get("layer_bottom", ())
        if value.table and facts.tables[value.table].kind == "nsf_layers" and value.scope.cpt == place.scope.cpt
    ]
    return [Leaf(min(bottoms, key=lambda value: value.amount))] if bottoms else []


def _between_variants(resolver: Resolver, place: Place) -> Iterable[Term]:
    """Of the last two columns before it that hold one quantity, either way round."""
    row = resolver.facts.row(place.table, place.row) if place.table and place.row is not None else []
    pairs = [(a, b) for a, b in combinations(row, 2) if a.quantity == b.quantity in (*CAPACITIES, "Fnk_d", "Rc_cal")]
    for a, b in (pair for pair in reversed(pairs) for pair in (pair, pair[::-1])):
        yield from resolver.apply(
            f.DIFFERENCE, place, Choice("between", f"{a.column} {b.column}"), a=[Leaf(b)], b=[Leaf(a)]
        )


DERIVATIONS: dict[str, list[Provider]] = {
    "A_b": [geometry.measure("area", "base")],
    "A_shaft": [geometry.measure("area", "shaft")],
    "O_s": [layers.under_the_table("O_s"), geometry.measure("perimeter", "shaft"), geometry.foot_perimeter],
    "O_b": [geometry.measure("perimeter", "base")],
    "D_eq": [geometry.equivalent_diameter("A_b")],
    "d_eq": [geometry.equivalent_diameter("A_shaft"), geometry.equivalent_diameter("A_b")],
    "area_ratio": [by(f.AREA_RATIO)],
    "height_ratio": [by(f.HEIGHT_RATIO)],
    "side_ratio": [geometry.side_ratio],
    "pile_length": [by(f.PILE_LENGTH)],
    "delta_L": [_of_pile(by(f.DELTA_L))],
    "thickness": [by(f.THICKNESS), layers.under_the_table("thickness")],
    "A_friction": [by(f.A_FRICTION)],
    "qc_mean": [by(f.QC_MEAN), factors.auger_trajectory],
    "qb_max": [by(f.QB_MAX)],
    "Rb_cal": [by(f.RB_CAL)],
    "qc_shaft": [layers.under_the_table("qc_shaft"), layers.mean_cone, _cut_from_measured],
    "alpha_s": [layers.under_the_table("alpha_s")],
    "qc_reduced": [by(f.QC_REDUCED), _after_excavation, _uncorrected],
    "qc_cut": [factors.qc_cut],
    "qs": [factors.in_its_soil(f.QS, "alpha_s"), layers.under_the_table("qs")],
    "qs_length": [by(f.QS_LENGTH)],
    "Rs_layer": [_in_layer(by(f.RS_LAYER)), running.step_friction],
    "Rs_cal": [
        layers.total("Rs_cal", "Rs_layer", "shaft_layers"),
        running.friction_so_far,
        _of_pile(by(f.RS_CAL)),
        _of_pile(factors.shaft_from_mislabelled_cone),
    ],
    "Rc_cal": [by(f.RC_CAL)],
    "Rb_k": [by(f.RB_K), _by_6743(f.RB_K_6743)],
    "Rs_k": [by(f.RS_K), _by_6743(f.RS_K_6743)],
    "Rc_k": [
        groups.lower_side("Rc_k"),
        by(f.RC_K),
        _by_6743(f.RC_K_6743),
        _if_printed("Rb_k", by(f.RC_K_PARTS)),
        groups.characteristic,
    ],
    "Rb_d": [by(f.RB_D)],
    "Rs_d": [by(f.RS_D)],
    "Rc_d": [
        groups.lower_side("Rc_d"),
        by(f.RC_D),
        _if_printed("Rb_d", by(f.RC_D_PARTS)),
        _if_printed("gamma_s", by(f.RC_D_PARTS)),
    ],
    "Rc_net_d": [_net, _net_without_friction],
    "deviation": [groups.deviation],
    "variation": [groups.variation],
    "unity": [by(f.UNITY_NET), by(f.UNITY_GROSS), by(f.UNITY_TENSION), by(f.UNITY_DESIGN, ASSUMED)],
    "surcharge_total": [by(f.SURCHARGE_TOTAL), _if_printed("surcharge_total", same_as("surcharge", ASSUMED))],
    "dry": [by(f.DRY)],
    "gamma_eff": [stresses.effective_weight],
    "sigma_top": [stresses.sigma_top],
    "sigma_bottom": [stresses.sigma_bottom],
    "sigma_mean": [stresses.sigma_mean],
    "sigma_excavated": [same_as("sigma_mean", ASSUMED), same_as("sigma_bottom", ASSUMED)],
    "K0": [by(f.K0), by(f.K0_OVERCONSOLIDATED)],
    "delta": [by(f.DELTA)],
    "k_nk": [by(f.K_NK)],
    "fnk_layer": [by(f.FNK_LAYER_PER_METRE)],
    "Fnk_layer": [by(f.FNK_LAYER)],
    "fnk_k": [
        layers.total("fnk_k", "fnk_layer", "nsf_layers"),
        _of_pile(_one_layer_friction),
        layers.friction_in_profile,
    ],
    "Fnk_k": [
        layers.total("Fnk_k", "Fnk_layer", "nsf_layers"),
        _in_layer(by(f.FNK_K), False),
        settlement.friction_in_service,
    ],
    "fnk_d": [by(f.FNK_D_PER_METRE)],
    "Fnk_d": [by(f.FNK_D), _if_printed("fnk_d", by(f.FNK_D_PERIMETER))],
    "Ft_ratio": [by(f.FT_RATIO)],
    "gamma_var": [by(f.GAMMA_VAR)],
    "A_influence": [by(f.A_INFLUENCE, ASSUMED)],
    "M_layer": [_in_layer(by(f.F2_LOAD, ASSUMED))],
    "q_t": [_in_layer(by(f.Q_T, ASSUMED))],
    "f2": [stresses.stress_relief],
    "qc_d": [by(f.QC_D)],
    "qs_d": [factors.in_its_soil(f.QS_D, "alpha_t"), _if_printed("f2", by(f.QS_D_SINGLE))],
    "Rt_layer": [_in_layer(by(f.RT_LAYER)), _if_printed("qs_d", _if_printed("f2", _in_layer(by(f.RT_LAYER_GROUP))))],
    "Rt_cal": [_of_pile(by(f.RT_CAL))],
    "Rt_k": [by(f.RT_K)],
    "Rt_friction": [
        layers.total("Rt_friction", "Rt_layer", "tension_layers"),
        _of_pile(by(f.RT_FRICTION)),
        _if_printed("Rt_cal", by(f.RT_FRICTION_FACTORS)),
        _if_printed("Rt_k", by(f.RT_FRICTION_FACTORS)),
    ],
    "wet": [by(f.WET)],
    "pile_weight": [_pile_weight],
    "Rt_d": [by(f.RT_D_CONE), by(f.RT_D_CONE_WITH_PILE), by(f.RT_D), _friction_alone],
    "F_total": [settlement.total_load],
    "s_1": [by(f.S_1)],
    "s_total": [by(f.S_TOTAL)],
    "k_v": [settlement.stiffness],
    "k_b": [settlement.tip_stiffness],
    "difference": [_between_variants],
    "xi": [factors.xi],
    "counted": [factors.counted],
    "delta_ratio": [factors.readings("δ/φ", 0.75, 1.0, 2 / 3)],
}

# A statistic or a governing value is recomputed from the CPTs; it is no operand of any one CPT's formulas.
OVER_CPTS = (
    "qb_max",
    "Rb_cal",
    "Rs_cal",
    "Rc_cal",
    "Rc_k",
    "Rb_d",
    "Rs_d",
    "Rc_d",
    "Rc_net_d",
    "Rt_d",
    "Fnk_d",
    "Fnk_k",
)

STAND_INS: dict[str, list[Provider]] = {
    **{name: [factors.from_norm(name, usual=False)] for name in ("alpha_p", "alpha_s", "alpha_t", "xi_6743")},
    **{
        name: [factors.from_norm(name, usual=True)]
        for name in ("xi3", "gamma_nk", "gamma_st", "gamma_var", "gamma_pile", "gamma_weight", "f1", "f2")
    },
    "xi4": [factors.one_xi, factors.from_norm("xi4", usual=False)],
    "gamma_t": [factors.gamma_t],
    "gamma_b": [same_as("gamma_t")],
    "gamma_s": [same_as("gamma_t")],
    "gamma_water": [factors.readings("γw", 10.0, 9.81)],
    "beta": [factors.plain_pile("beta")],
    "s_shape": [factors.plain_pile("s_shape")],
    "qb_limit": [factors.qb_limit],
    "tip_level": [factors.tip_level],
    "qc_shaft": [
        lambda resolver, place: resolver.printed("qc", place) if "qc_reduced" in resolver.facts.by_quantity else []
    ],
    "friction_bottom": [same_as("tip_level")],
    "friction_top": [same_as("sand_top", ASSUMED), same_as("nsf_bottom", ASSUMED)],
    "nsf_bottom": [_end_of_friction_layers],
    "head_level": [same_as("ground_level", ASSUMED)],
    "sigma_bottom": [stresses.next_sigma_top],
    **{name: [stresses.of_its_soil(name)] for name in ("gamma_dry", "gamma_sat", "phi")},
    "layer_top": [layers.layer_top],
    "layer_bottom": [layers.layer_bottom],
    "Fnk_d": [groups.of_cpts("Fnk_d"), factors.friction_of_another_cpt],
}


def resolver_for(facts: Facts) -> Resolver:
    return Resolver(facts, DERIVATIONS, STAND_INS)


def ways_to_check(resolver: Resolver, quantity: str, place: Place) -> list[Term]:
    """The ways to recompute a printed value."""
    terms = resolver.derive(quantity, place)
    if quantity not in OVER_CPTS:
        return terms
    over_cpts = list(groups.of_cpts(quantity)(resolver, place))
    firm = [] if place.scope.statistic else [term for term in terms if not term.doubt]
    return [*firm, *over_cpts, *(term for term in terms if term not in firm)]
