"""The closed formulas of NEN 9997-1 for piles.

Lengths in m, forces in kN, stresses in kPa, cone resistance and unit friction in MPa, settlements in mm, angles in
degrees. Where several formulas give one quantity, the first is the usual one.
"""

from paaltoets.core.formula import Formula

# Geometry. `size` is a diameter or the smallest side.
AREA_ROUND = Formula("area.round", "pi / 4 * size ** 2")
AREA_SQUARE = Formula("area.square", "size ** 2")
AREA_RECTANGULAR = Formula("area.rectangular", "size * long_side")
PERIMETER_ROUND = Formula("perimeter.round", "pi * size")
PERIMETER_SQUARE = Formula("perimeter.square", "4 * size")
PERIMETER_RECTANGULAR = Formula("perimeter.rectangular", "2 * (size + long_side)")
D_EQ = Formula("D_eq.area", "sqrt(4 * A_b / pi)", "7.6.2.3(e)")
D_EQ_SIDES = Formula("D_eq.sides", "1.13 * sqrt(A_b)", "7.6.2.3(e)")
AREA_RATIO = Formula("area_ratio.areas", "A_b / A_shaft", "7.6.2.3(g)")
HEIGHT_RATIO = Formula("height_ratio.height", "base_height / D_eq", "7.6.2.3(g)")
SIDE_RATIO = Formula("side_ratio.sides", "long_side / size", "7.6.2.3(h)")
PILE_LENGTH = Formula("pile_length.levels", "head_level - tip_level")
DELTA_L = Formula("delta_L.levels", "friction_top - friction_bottom", "7.6.2.3(c)")
THICKNESS = Formula("thickness.levels", "layer_top - layer_bottom")
A_FRICTION = Formula("A_friction.length", "O_s * delta_L", "7.6.2.3(c)")

# The tip
QC_MEAN = Formula("qc_mean.trajectories", "((qc_I + qc_II) / 2 + qc_III) / 2", "7.6.2.3(e)")
QB_MAX = Formula("qb_max.koppejan", "min(alpha_p * beta * s_shape * qc_mean, qb_limit)", "7.6.2.3(e)")
RB_CAL = Formula("Rb_cal.area", "A_b * qb_max * 1000", "7.6.2.3(c)")

# The shaft
QC_REDUCED = Formula("qc_reduced.excavation", "qc_shaft * qc_reduction", "7.6.2.3(k)")
QC_REDUCED_DRIVEN = Formula("qc_reduced.driven", "qc_shaft * sigma_excavated / stress", "7.6.2.3(k)")
QC_REDUCED_STILL = Formula("qc_reduced.still", "qc_shaft * sqrt(sigma_excavated / stress)", "7.6.2.3(k)")
QC_CUT = Formula("qc_cut.limit", "min(qc, qc_limit)", "7.6.2.3(i)")
QS = Formula("qs.cone", "alpha_s * qc_cut", "7.6.2.3(i)")
QS_LENGTH = Formula("qs_length.zone", "qs * delta_L * 1000", "7.6.2.3(c)")
RS_CAL = Formula("Rs_cal.mean", "O_s * delta_L * qs * 1000", "7.6.2.3(c)")
RS_LAYER = Formula("Rs_layer.friction", "O_s * thickness * qs * counted * 1000", "7.6.2.3(c)")

# Capacity. `xi` is ξ3 or ξ4; the ξ of NEN 6743 multiplies.
RC_CAL = Formula("Rc_cal.sum", "Rb_cal + Rs_cal", "7.6.2.3(c)")
RC_K = Formula("Rc_k.xi", "Rc_cal / xi", "7.6.2.3(b)")
RB_K = Formula("Rb_k.xi", "Rb_cal / xi", "7.6.2.3(b)")
RS_K = Formula("Rs_k.xi", "Rs_cal / xi", "7.6.2.3(b)")
RC_K_6743 = Formula("Rc_k.nen6743", "xi_6743 * Rc_cal", "NEN 6743")
RB_K_6743 = Formula("Rb_k.nen6743", "xi_6743 * Rb_cal", "NEN 6743")
RS_K_6743 = Formula("Rs_k.nen6743", "xi_6743 * Rs_cal", "NEN 6743")
RC_K_PARTS = Formula("Rc_k.parts", "Rb_k + Rs_k", "7.6.2.3(b)")
RC_K_GROUP = Formula("Rc_k.group", "min(Rc_mean / xi3, Rc_min / xi4)", "7.6.2.3(b)")
RB_D = Formula("Rb_d.gamma", "Rb_k / gamma_b", "7.6.2.3(a)")
RS_D = Formula("Rs_d.gamma", "Rs_k / gamma_s", "7.6.2.3(a)")
RC_D = Formula("Rc_d.gamma", "Rc_k / gamma_t", "7.6.2.3(a)")
RC_D_PARTS = Formula("Rc_d.parts", "Rb_d + Rs_d", "7.6.2.3(a)")
RC_NET_D = Formula("Rc_net_d.difference", "Rc_d - Fnk_d", "7.6.2.1")
RC_NET_D_NIL = Formula("Rc_net_d.nil", "max(Rc_d - Fnk_d, 0)", "7.6.2.1")
VARIATION = Formula("variation.ratio", "deviation / mean", "A.3.3.3")
UNITY_NET = Formula("unity.net", "F_d / Rc_net_d", "7.6.2.1")
UNITY_GROSS = Formula("unity.gross", "(F_d + Fnk_d) / Rc_d", "7.6.2.1")
UNITY_DESIGN = Formula("unity.design", "F_d / Rc_d", "7.6.2.1")
UNITY_TENSION = Formula("unity.tension", "Ft_d / Rt_d", "7.6.3.1")

# Effective stress. `dry` is the part of a layer above the water table.
DRY = Formula("dry.levels", "min(max(layer_top - groundwater_level, 0), thickness)")
SURCHARGE_TOTAL = Formula("surcharge_total.fill", "fill_height * fill_weight + surcharge", "7.3.2.2")
GAMMA_EFF = Formula("gamma_eff.buoyant", "gamma_sat - gamma_water")
SIGMA_BOTTOM = Formula(
    "sigma_bottom.weights", "sigma_top + gamma_dry * dry + (gamma_sat - gamma_water) * (thickness - dry)", "7.3.2.2(d)"
)
SIGMA_BOTTOM_EFFECTIVE = Formula("sigma_bottom.effective", "sigma_top + gamma_eff * thickness", "7.3.2.2(d)")
SIGMA_MEAN = Formula("sigma_mean.ends", "(sigma_top + sigma_bottom) / 2", "7.3.2.2(d)")
# The stress has a kink at the water table, so each side of it is a trapezium of its own.
SIGMA_MEAN_SPLIT = Formula(
    "sigma_mean.split",
    "((sigma_top + gamma_dry * dry / 2) * dry + (sigma_top + gamma_dry * dry + sigma_bottom) / 2 * (thickness - dry))"
    " / thickness",
    "7.3.2.2(d)",
)

# Negative skin friction; a small f is per metre of perimeter.
K0 = Formula("K0.jaky", "1 - sin(phi)", "7.3.2.2(d)")
K0_OVERCONSOLIDATED = Formula("K0.ocr", "(1 - sin(phi)) * sqrt(ocr)", "7.3.2.2(d)")
DELTA = Formula("delta.phi", "delta_ratio * phi", "7.3.2.2(d)")
K_NK = Formula("k_nk.floor", "max(K0 * tan(delta), 0.25)", "7.3.2.2(d)")
FNK_LAYER_PER_METRE = Formula("fnk_layer.stress", "thickness * k_nk * sigma_mean", "7.3.2.2(d)")
FNK_LAYER = Formula("Fnk_layer.perimeter", "O_s * fnk_layer", "7.3.2.2(d)")
FNK_K = Formula("Fnk_k.perimeter", "O_s * fnk_k", "7.3.2.2(d)")
FNK_D_PER_METRE = Formula("fnk_d.gamma", "fnk_k * gamma_nk", "7.3.2.2(b)")
FNK_D = Formula("Fnk_d.gamma", "Fnk_k * gamma_nk", "7.3.2.2(b)")
FNK_D_PERIMETER = Formula("Fnk_d.perimeter", "O_s * fnk_d", "7.3.2.2(b)")
FNK_K_FROM_DESIGN = Formula("Fnk_k.design", "Fnk_d / gamma_nk", "7.3.2.2(b)")

# Tension. `wet` is the length of pile below the water table.
FT_RATIO = Formula("Ft_ratio.loads", "Ft_min / Ft_max", "7.6.3.3")
GAMMA_VAR = Formula("gamma_var.loads", "min(1 + 0.25 * (1 - Ft_ratio), 1.5)", "7.6.3.3")
QC_D = Formula("qc_d.factors", "qc_cut / (xi * gamma_st * gamma_var)", "7.6.3.3")
QS_D = Formula("qs_d.cone", "alpha_t * f1 * f2 * qc_d", "7.6.3.3")
QS_D_SINGLE = Formula("qs_d.single", "alpha_t * qc_d", "7.6.3.3")
RT_LAYER_GROUP = Formula("Rt_layer.group", "O_s * thickness * f1 * f2 * qs_d * counted * 1000", "7.6.3.3")
RT_LAYER = Formula("Rt_layer.friction", "O_s * thickness * qs_d * counted * 1000", "7.6.3.3")
RT_FRICTION = Formula("Rt_friction.mean", "O_s * delta_L * qs_d * 1000", "7.6.3.3")
RT_CAL = Formula("Rt_cal.mean", "O_s * delta_L * alpha_t * f1 * f2 * qc_cut * 1000", "7.6.3.3")
RT_K = Formula("Rt_k.xi", "Rt_cal / xi", "7.6.3.3")
RT_FRICTION_FACTORS = Formula("Rt_friction.factors", "Rt_k / (gamma_st * gamma_var)", "7.6.3.3")
SIGMA_BOTTOM_DESIGN = Formula(
    "sigma_bottom.design", "sigma_top + (gamma_sat / gamma_weight - gamma_water) * thickness", "7.6.3.3(f)"
)
# `taken` is the friction of the layers above, per m² of influence area.
Q_T = Formula("q_t.relieved", "M_layer * f2", "7.6.3.3(f)")
F2_LOAD = Formula("M_layer.friction", "f1 * O_s * alpha_t * qc_d * 1000 * thickness / A_influence", "7.6.3.3(f)")
F2_STRESSES = Formula("stresses.ends", "2 * sigma_top + gamma_eff * thickness", "7.6.3.3(f)")
F2 = Formula("f2.relief", "sqrt((m / stresses) ** 2 + 1 - 2 * taken / stresses) - m / stresses", "7.6.3.3(f)")
A_INFLUENCE = Formula("A_influence.grid", "spacing ** 2 - A_shaft", "7.6.3.3(f)")
WET = Formula("wet.levels", "max(min(head_level, groundwater_level) - tip_level, 0)")
PILE_WEIGHT = Formula(
    "pile_weight.divided", "A_shaft * (pile_length * gamma_pile / gamma_weight - wet * gamma_water)", "7.6.3.3"
)
PILE_WEIGHT_MULTIPLIED = Formula(
    "pile_weight.multiplied", "A_shaft * (pile_length * gamma_pile * gamma_weight - wet * gamma_water)", "7.6.3.3"
)
RT_D_CONE = Formula("Rt_d.cone", "min(Rt_friction, Rt_cone) + pile_weight", "7.6.3.3")
RT_D_CONE_WITH_PILE = Formula("Rt_d.cone_with_pile", "min(Rt_friction + pile_weight, Rt_cone)", "7.6.3.3")
RT_D = Formula("Rt_d.sum", "Rt_friction + pile_weight", "7.6.3.3")

# Settlement
F_TOTAL = Formula("F_total.sum", "F_net + Fnk", "7.6.4.2")
S_1 = Formula("s_1.sum", "s_b + s_el", "7.6.4.2")
S_TOTAL = Formula("s_total.sum", "s_1 + s_2", "7.6.4.2")
K_V = Formula("k_v.single", "load / s_1", "7.6.4.2")
K_B = Formula("k_b.tip", "load / s_b", "7.6.4.2")
K_V_GROUP = Formula("k_v.group", "load / s_total", "7.6.4.2")
K_V_DESIGN = Formula("k_v.design", "k_v_sls / load_factor", "7.6.4.2")
RATIO = Formula("ratio.of", "a / b")
DIFFERENCE = Formula("difference.of", "a - b")
SCALED = Formula("scaled.perimeter", "force * O_s / O_other")
