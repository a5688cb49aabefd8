"""Each quantity's unit, and the range outside which it is physically impossible.

What the norm allows is narrower, and is the business of paaltoets' rules. The pandera models are built from this plain
data, which can be had without loading pandas.
"""

from typing import NamedTuple


class Range(NamedTuple):
    low: float
    high: float
    unit: str = "-"


_LEVEL = Range(-200, 400, "m NAP")
_CONE = Range(0, 150, "MPa")
_FORCE = Range(0, 200_000, "kN")
_SIGNED_FORCE = Range(-200_000, 200_000, "kN")
_FACTOR = Range(0.1, 5)

LEVELS = {
    "tip_level": _LEVEL,
    "ground_level": _LEVEL,
    "future_ground_level": _LEVEL,
    "groundwater_level": _LEVEL,
    "piezometric_level": _LEVEL,
    "sand_top": _LEVEL,
    "head_level": _LEVEL,
    "datum_level": _LEVEL,
    "excavation_level": _LEVEL,
    "friction_top": _LEVEL,
    "friction_bottom": _LEVEL,
    "nsf_top": _LEVEL,
    "nsf_bottom": _LEVEL,
    "cpt_end_level": _LEVEL,
    "x": Range(-1e8, 1e8, "m"),
    "y": Range(-1e8, 1e8, "m"),
}

LAYERS = {
    "layer_top": _LEVEL,
    "layer_bottom": _LEVEL,
    "thickness": Range(0, 200, "m"),
}

# Reports print a size of 0 for a foot that is not there.
GEOMETRY = {
    "shaft_size": Range(0.02, 10, "m"),
    "base_size": Range(0, 15, "m"),
    "D_eq": Range(0, 15, "m"),
    "d_eq": Range(0, 15, "m"),
    "long_side": Range(0, 50, "m"),
    "base_height": Range(0, 50, "m"),
    "base_volume": Range(0, 50_000, "l"),
    "spacing": Range(0, 2000, "m"),
    "excavation_depth": Range(0, 40, "m"),
    "pit_width": Range(0, 2000, "m"),
    "A_b": Range(0, 80, "m²"),
    "A_shaft": Range(0, 80, "m²"),
    "A_friction": Range(0, 5000, "m²"),
    "A_influence": Range(0, 5000, "m²"),
    "O_s": Range(0, 100, "m"),
    "O_b": Range(0, 100, "m"),
    "area_ratio": Range(0, 1000),
    "height_ratio": Range(0, 1000),
    "side_ratio": Range(0, 1000),
    "pile_length": Range(0, 200, "m"),
    "extra_length": Range(0, 200, "m"),
    "delta_L": Range(0, 200, "m"),
}

TIP = {
    "qc_I": _CONE,
    "qc_II": _CONE,
    "qc_III": _CONE,
    "qc_mean": _CONE,
    "qb_max": _CONE,
    "qb_limit": _CONE,
    "qc_reduction": Range(0, 2),
    "alpha_p": Range(0, 2),
    "beta": Range(0, 2),
    "s_shape": Range(0, 2),
    "Rb_cal": _FORCE,
}

# Some programs list a layer with negative friction here, with its sign.
SHAFT = {
    "qc": _CONE,
    "qc_shaft": _CONE,
    "qc_reduced": _CONE,
    "alpha_s": Range(0, 0.2),
    "alpha_s_fine": Range(0, 0.2),
    "share": Range(-100, 100, "%"),
    "qs": Range(-5, 5, "MPa"),
    "qs_length": Range(-100_000, 100_000, "kN/m"),
    "Rs_layer": _SIGNED_FORCE,
    "Rs_cal": _SIGNED_FORCE,
}

# Negative skin friction can take a net capacity below zero.
RESISTANCE = {
    "Rc_cal": _FORCE,
    "Rb_k": _FORCE,
    "Rb_d": _FORCE,
    "deviation": _FORCE,
    "Rs_k": _SIGNED_FORCE,
    "Rs_d": _SIGNED_FORCE,
    "Rc_k": _SIGNED_FORCE,
    "Rc_d": _SIGNED_FORCE,
    "Rc_net_d": _SIGNED_FORCE,
    "difference": _SIGNED_FORCE,
    "R_assumed": _SIGNED_FORCE,
    "F_d": _SIGNED_FORCE,
    "xi3": _FACTOR,
    "xi4": _FACTOR,
    "xi_6743": _FACTOR,
    "gamma_t": _FACTOR,
    "gamma_b": _FACTOR,
    "gamma_s": _FACTOR,
    "n_cpts": Range(0, 100_000),
    "n_piles": Range(0, 100_000),
    "stiff": Range(0, 1),
    "variation": Range(-10_000, 10_000),
    "unity": Range(-10_000, 10_000),
}

SOIL = {
    "gamma_dry": Range(0, 35, "kN/m³"),
    "gamma_sat": Range(0, 35, "kN/m³"),
    "fill_weight": Range(0, 35, "kN/m³"),
    "gamma_eff": Range(-12, 35, "kN/m³"),
    "gamma_water": Range(9, 13, "kN/m³"),
    "phi": Range(0, 65, "°"),
    "delta": Range(0, 65, "°"),
    "cohesion": Range(0, 5000, "kPa"),
    "ocr": Range(0, 100),
    "K0": Range(0, 5),
    "k_nk": Range(0, 5),
    "fill_height": Range(-50, 50, "m"),
    "surcharge": Range(-5000, 5000, "kPa"),
    "surcharge_total": Range(-5000, 5000, "kPa"),
    "sigma_top": Range(-100, 5000, "kPa"),
    "sigma_bottom": Range(-100, 5000, "kPa"),
    "sigma_mean": Range(-100, 5000, "kPa"),
    "sigma_excavated": Range(-100, 5000, "kPa"),
}

# Printed with either sign.
NEGATIVE_FRICTION = {
    "Fnk_layer": _SIGNED_FORCE,
    "Fnk_k": _SIGNED_FORCE,
    "Fnk_d": _SIGNED_FORCE,
    "fnk_layer": Range(-100_000, 100_000, "kN/m"),
    "fnk_k": Range(-100_000, 100_000, "kN/m"),
    "fnk_d": Range(-100_000, 100_000, "kN/m"),
    "gamma_nk": _FACTOR,
}

# Tension forces are printed with either sign.
TENSION = {
    "alpha_t": Range(0, 0.2),
    "gamma_st": _FACTOR,
    "gamma_var": _FACTOR,
    "gamma_weight": _FACTOR,
    "f1": Range(0, 20),
    "f2": Range(0, 20),
    "M_layer": Range(0, 10_000, "kPa"),
    "q_t": Range(0, 10_000, "kPa"),
    "Ft_ratio": Range(-1000, 1000),
    "gamma_pile": Range(-12, 90, "kN/m³"),
    "qc_d": _CONE,
    "qs_d": Range(-5, 5, "MPa"),
    "Ft_max": _SIGNED_FORCE,
    "Ft_min": _SIGNED_FORCE,
    "Ft_d": _SIGNED_FORCE,
    "Rt_layer": _SIGNED_FORCE,
    "Rt_cal": _SIGNED_FORCE,
    "Rt_k": _SIGNED_FORCE,
    "Rt_friction": _SIGNED_FORCE,
    "Rt_cone": _SIGNED_FORCE,
    "pile_weight": _SIGNED_FORCE,
    "Rt_d": _SIGNED_FORCE,
}

# A pile in tension rises.
DEFORMATION = {
    "F_net": _SIGNED_FORCE,
    "F_base": _SIGNED_FORCE,
    "F_shaft": _SIGNED_FORCE,
    "F_total": _SIGNED_FORCE,
    "modulus": Range(10, 1e9, "kPa"),
    "curve": Range(1, 3),
    "s_b": Range(-5000, 5000, "mm"),
    "s_el": Range(-5000, 5000, "mm"),
    "s_1": Range(-5000, 5000, "mm"),
    "s_2": Range(-5000, 5000, "mm"),
    "s_total": Range(-5000, 5000, "mm"),
    "k_b": Range(0, 100_000, "kN/mm"),
    "k_v": Range(0, 100_000, "kN/mm"),
}

RANGES = LEVELS | LAYERS | GEOMETRY | TIP | SHAFT | RESISTANCE | SOIL | NEGATIVE_FRICTION | TENSION | DEFORMATION

# The columns of each model in `tables.MODELS`.
KINDS = {
    "capacity": LEVELS | GEOMETRY | TIP | SHAFT | RESISTANCE | NEGATIVE_FRICTION | TENSION,
    "shaft_layers": LAYERS | SHAFT,
    "nsf_layers": LAYERS | SOIL | NEGATIVE_FRICTION,
    "tension_layers": LAYERS | SHAFT | SOIL | TENSION,
    "settlement": LEVELS | RESISTANCE | NEGATIVE_FRICTION | DEFORMATION,
    "soil_profile": LAYERS | SOIL,
    "parameters": RANGES,
}
