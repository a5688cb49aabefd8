"""The columns that tables are made of, each with its unit and the range outside which it is physically impossible.

What the norm allows is narrower, and is the business of paaltoets' rules. Every column is optional and may have gaps.
"""

from typing import Any

import pandas as pd
import pandera.pandas as pa

from paaltoets_schemas import order


def _within(low: float, high: float, unit: str = "-") -> Any:
    return pa.Field(in_range={"min_value": low, "max_value": high}, nullable=True, metadata={"unit": unit})


def _level() -> Any:
    return _within(-200, 400, "m NAP")


def _cone() -> Any:
    return _within(0, 150, "MPa")


def _force() -> Any:
    return _within(0, 200_000, "kN")


def _signed_force() -> Any:
    return _within(-200_000, 200_000, "kN")


def _factor() -> Any:
    return _within(0.1, 5)


class Amounts(pa.DataFrameModel):
    """A frame may name the unit of each column in `attrs["units"]`; they must be the model's."""

    @pa.dataframe_check
    @classmethod
    def units(cls, frame: pd.DataFrame) -> bool:
        columns = cls.to_schema().columns
        stated = frame.attrs.get("units", {})
        return all(columns[name].metadata["unit"] == unit for name, unit in stated.items() if name in columns)


class Levels(Amounts):
    """Where the pile, the ground and the water are."""

    tip_level: float | None = _level()
    ground_level: float | None = _level()
    future_ground_level: float | None = _level()
    groundwater_level: float | None = _level()
    piezometric_level: float | None = _level()
    sand_top: float | None = _level()
    head_level: float | None = _level()
    datum_level: float | None = _level()
    excavation_level: float | None = _level()
    friction_top: float | None = _level()
    friction_bottom: float | None = _level()
    nsf_top: float | None = _level()
    nsf_bottom: float | None = _level()
    cpt_end_level: float | None = _level()
    x: float | None = _within(-1e8, 1e8, "m")
    y: float | None = _within(-1e8, 1e8, "m")


class Layers(Amounts):
    """A row for each layer."""

    layer_top: float | None = _level()
    layer_bottom: float | None = _level()
    thickness: float | None = _within(0, 200, "m")

    @pa.check("layer_top", "layer_bottom")
    @classmethod
    def in_sequence(cls, levels: pd.Series) -> pd.Series:
        return order.in_sequence(levels)

    @pa.dataframe_check
    @classmethod
    def top_above_bottom(cls, frame: pd.DataFrame) -> pd.Series:
        return order.same_way(frame, "layer_top", "layer_bottom")


class Geometry(Amounts):
    """The pile's sizes. Reports print a size of 0 for a foot that is not there."""

    shaft_size: float | None = _within(0.02, 10, "m")
    base_size: float | None = _within(0, 15, "m")
    D_eq: float | None = _within(0, 15, "m")
    d_eq: float | None = _within(0, 15, "m")
    long_side: float | None = _within(0, 50, "m")
    base_height: float | None = _within(0, 50, "m")
    base_volume: float | None = _within(0, 50_000, "l")
    spacing: float | None = _within(0, 2000, "m")
    pit_width: float | None = _within(0, 2000, "m")
    A_b: float | None = _within(0, 80, "m²")
    A_shaft: float | None = _within(0, 80, "m²")
    A_friction: float | None = _within(0, 5000, "m²")
    A_influence: float | None = _within(0, 5000, "m²")
    O_s: float | None = _within(0, 100, "m")
    O_b: float | None = _within(0, 100, "m")
    area_ratio: float | None = _within(0, 1000)
    height_ratio: float | None = _within(0, 1000)
    side_ratio: float | None = _within(0, 1000)
    pile_length: float | None = _within(0, 200, "m")
    extra_length: float | None = _within(0, 200, "m")
    delta_L: float | None = _within(0, 200, "m")


class Tip(Amounts):
    """The base resistance and what it is computed from."""

    qc_I: float | None = _cone()
    qc_II: float | None = _cone()
    qc_III: float | None = _cone()
    qc_mean: float | None = _cone()
    qb_max: float | None = _cone()
    qb_limit: float | None = _cone()
    qc_reduction: float | None = _within(0, 2)
    alpha_p: float | None = _within(0, 2)
    beta: float | None = _within(0, 2)
    s_shape: float | None = _within(0, 2)
    Rb_cal: float | None = _force()


class Shaft(Amounts):
    """Shaft friction. Some programs list a layer with negative friction here, with its sign."""

    qc: float | None = _cone()
    qc_shaft: float | None = _cone()
    qc_reduced: float | None = _cone()
    alpha_s: float | None = _within(0, 0.2)
    alpha_s_fine: float | None = _within(0, 0.2)
    share: float | None = _within(-100, 100, "%")
    qs: float | None = _within(-5, 5, "MPa")
    qs_length: float | None = _within(-100_000, 100_000, "kN/m")
    Rs_layer: float | None = _signed_force()
    Rs_cal: float | None = _signed_force()


class Resistance(Amounts):
    """From calculated to net capacity, which negative skin friction can take below zero."""

    Rc_cal: float | None = _force()
    Rb_k: float | None = _force()
    Rb_d: float | None = _force()
    deviation: float | None = _force()
    Rs_k: float | None = _signed_force()
    Rs_d: float | None = _signed_force()
    Rc_k: float | None = _signed_force()
    Rc_d: float | None = _signed_force()
    Rc_net_d: float | None = _signed_force()
    difference: float | None = _signed_force()
    R_assumed: float | None = _signed_force()
    F_d: float | None = _signed_force()
    xi3: float | None = _factor()
    xi4: float | None = _factor()
    xi_6743: float | None = _factor()
    gamma_t: float | None = _factor()
    gamma_b: float | None = _factor()
    gamma_s: float | None = _factor()
    n_cpts: float | None = _within(0, 100_000)
    n_piles: float | None = _within(0, 100_000)
    stiff: float | None = _within(0, 1)
    variation: float | None = _within(-10_000, 10_000)
    unity: float | None = _within(-10_000, 10_000)

    @pa.check("n_cpts", "n_piles")
    @classmethod
    def whole(cls, counts: pd.Series) -> pd.Series:
        return counts == counts.round()


class Soil(Amounts):
    """Weights, strength and stresses."""

    gamma_dry: float | None = _within(0, 35, "kN/m³")
    gamma_sat: float | None = _within(0, 35, "kN/m³")
    fill_weight: float | None = _within(0, 35, "kN/m³")
    gamma_eff: float | None = _within(-12, 35, "kN/m³")
    gamma_water: float | None = _within(9, 13, "kN/m³")
    phi: float | None = _within(0, 65, "°")
    delta: float | None = _within(0, 65, "°")
    cohesion: float | None = _within(0, 5000, "kPa")
    ocr: float | None = _within(0, 100)
    K0: float | None = _within(0, 5)
    k_nk: float | None = _within(0, 5)
    fill_height: float | None = _within(-50, 50, "m")
    surcharge: float | None = _within(-5000, 5000, "kPa")
    surcharge_total: float | None = _within(-5000, 5000, "kPa")
    sigma_top: float | None = _within(-100, 5000, "kPa")
    sigma_bottom: float | None = _within(-100, 5000, "kPa")
    sigma_mean: float | None = _within(-100, 5000, "kPa")
    sigma_excavated: float | None = _within(-100, 5000, "kPa")


class NegativeFriction(Amounts):
    """Printed with either sign."""

    Fnk_layer: float | None = _signed_force()
    Fnk_k: float | None = _signed_force()
    Fnk_d: float | None = _signed_force()
    fnk_layer: float | None = _within(-100_000, 100_000, "kN/m")
    fnk_k: float | None = _within(-100_000, 100_000, "kN/m")
    fnk_d: float | None = _within(-100_000, 100_000, "kN/m")
    gamma_nk: float | None = _factor()


class Tension(Amounts):
    """Tension forces are printed with either sign."""

    alpha_t: float | None = _within(0, 0.2)
    gamma_st: float | None = _factor()
    gamma_var: float | None = _factor()
    gamma_weight: float | None = _factor()
    f1: float | None = _within(0, 20)
    f2: float | None = _within(0, 20)
    M_layer: float | None = _within(0, 10_000, "kPa")
    q_t: float | None = _within(0, 10_000, "kPa")
    Ft_ratio: float | None = _within(-1000, 1000)
    gamma_pile: float | None = _within(-12, 90, "kN/m³")
    qc_d: float | None = _cone()
    qs_d: float | None = _within(-5, 5, "MPa")
    Ft_max: float | None = _signed_force()
    Ft_min: float | None = _signed_force()
    Ft_d: float | None = _signed_force()
    Rt_layer: float | None = _signed_force()
    Rt_cal: float | None = _signed_force()
    Rt_k: float | None = _signed_force()
    Rt_friction: float | None = _signed_force()
    Rt_cone: float | None = _signed_force()
    pile_weight: float | None = _signed_force()
    Rt_d: float | None = _signed_force()


class Deformation(Amounts):
    """Loads and what they settle; a pile in tension rises."""

    F_net: float | None = _signed_force()
    F_base: float | None = _signed_force()
    F_shaft: float | None = _signed_force()
    F_total: float | None = _signed_force()
    modulus: float | None = _within(10, 1e9, "kPa")
    curve: float | None = _within(1, 3)
    s_b: float | None = _within(-5000, 5000, "mm")
    s_el: float | None = _within(-5000, 5000, "mm")
    s_1: float | None = _within(-5000, 5000, "mm")
    s_2: float | None = _within(-5000, 5000, "mm")
    s_total: float | None = _within(-5000, 5000, "mm")
    k_b: float | None = _within(0, 100_000, "kN/mm")
    k_v: float | None = _within(0, 100_000, "kN/mm")
