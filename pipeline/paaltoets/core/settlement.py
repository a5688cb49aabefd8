"""Settlement of a pile, 7.6.4.2. Forces in kN, sizes in m, moduli in kPa, settlements in mm."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from paaltoets.core import formulas
from paaltoets.core.arrays import Array, floats
from paaltoets.core.interval import Interval
from paaltoets.core.tables import BASE_CURVES, SHAFT_CURVES

# m* of a flexible rectangle, against its length over its width.
_SIDE_RATIOS = (1.0, 1.5, 2.0, 3.0, 5.0, 10.0)
_SHAPE_FACTORS = (0.95, 0.94, 0.92, 0.88, 0.82, 0.71)
# The loaded area 4 D under the tips is this many diameters wider than the outer pile spacing.
_SPREAD = 9.0
# The curves are printed as a figure. Sound readings of it give an s_b up to 17 % from ours.
S_B_LATITUDE = 0.2


@dataclass(frozen=True, slots=True)
class TipSettlement:
    """NaN where the load exceeds Rb + Rs."""

    s_b: Array
    base_force: Array  # the part of the load that the tip carries


def tip_settlement(load: ArrayLike, Rb: ArrayLike, Rs: ArrayLike, D_eq: float, curve: int) -> TipSettlement:
    """The s_b at which base and shaft together mobilise `load`, negative skin friction included.

    Rb and Rs are those of the limit state: divided by ξ, and in the ultimate limit state by γt too.
    """
    if curve not in BASE_CURVES:
        raise ValueError(f"there is no load-settlement curve {curve}")
    if not D_eq > 0:
        raise ValueError("D_eq must be positive")
    load, Rb, Rs = (a[..., None] for a in np.broadcast_arrays(floats(load), floats(Rb), floats(Rs)))
    (percentages, base_shares), (millimetres, shaft_shares) = BASE_CURVES[curve].value, SHAFT_CURVES[curve].value
    base_millimetres = floats(percentages) * D_eq * 10
    # Both curves are straight between these settlements, so their sum is inverted exactly.
    knots = np.union1d(base_millimetres, millimetres)
    base = np.interp(knots, base_millimetres, base_shares)
    total = Rb * base + Rs * np.interp(knots, millimetres, shaft_shares)
    reached = total >= load * (1 - 1e-12)
    after = np.maximum(reached.argmax(axis=-1, keepdims=True), 1)
    low, high = (np.take_along_axis(total, index, axis=-1) for index in (after - 1, after))
    share = np.divide(load - low, high - low, out=np.zeros_like(low), where=high > low)
    s_b = knots[after - 1] + share * (knots[after] - knots[after - 1])
    s_b = np.where(reached[..., -1:] & (load >= 0), s_b, np.nan)
    return TipSettlement(s_b[..., 0], (Rb * np.interp(s_b, knots, base))[..., 0])


def tip_settlement_band(load: Interval, Rb: Interval, Rs: Interval, D_eq: float, curve: int) -> Interval | None:
    """What s_b may be for these printed forces, `S_B_LATITUDE` included. None when the load exceeds Rb + Rs."""
    least = float(tip_settlement(max(load.low, 0.0), Rb.high, Rs.high, D_eq, curve).s_b)
    most = float(tip_settlement(min(load.high, Rb.low + Rs.low), Rb.low, Rs.low, D_eq, curve).s_b)
    return None if np.isnan(least) else Interval(least * (1 - S_B_LATITUDE), max(least, most) * (1 + S_B_LATITUDE))


def length_from_shortening(
    s_el: Interval, load: Interval, shaft_force: Interval, friction_length: float, axial_stiffness: float
) -> Interval:
    """The pile length that gives this s_el. `shaft_force` is the part of the load that the tip does not carry."""
    return (s_el * (axial_stiffness / 1000) + shaft_force * (friction_length / 2)) / load


def common_value(rows: Sequence[Interval]) -> Interval:
    """The constant that most rows allow: the length behind a column of s_el, or the ratio of s_2 to its load."""
    lows, highs = floats([row.low for row in rows]), floats([row.high for row in rows])
    holding = (lows <= lows[:, None]) & (highs >= lows[:, None])
    best = holding.sum(axis=1).argmax()
    return Interval(float(lows[best]), float(highs[holding[best]].min()))


def elastic_shortening(
    load: ArrayLike,
    base_force: ArrayLike,
    free_length: ArrayLike,
    friction_length: ArrayLike,
    axial_stiffness: float,
    negative_friction: ArrayLike = 0.0,
) -> Array:
    """s_el of a pile with stiffness E·A in kN, whose force falls linearly over the friction zone.

    The whole load acts over the free length above that zone, except the part given as `negative_friction`, which
    builds up with the square of the depth.
    """
    load = floats(load)
    above = floats(free_length) * (load - floats(negative_friction) * 2 / 3)
    return floats((above + floats(friction_length) * (load + floats(base_force)) / 2) / axial_stiffness * 1000)


def group_settlement(group_load: ArrayLike, length: float, width: float, D_eq: float, modulus: float) -> Array:
    """s_2, of the soil under a group whose outer piles are `length` by `width` apart; `modulus` is E_ea;gem."""
    short, long = sorted(side + _SPREAD * D_eq for side in (length, width))
    shape_factor = np.interp(long / short, _SIDE_RATIOS, _SHAPE_FACTORS)
    return floats(shape_factor * 0.9 * floats(group_load) / np.sqrt(short * long) / modulus * 1000)


def spring_stiffness(load: ArrayLike, s_b: ArrayLike, s_el: ArrayLike, s_2: ArrayLike = 0.0) -> Array:
    """k_v in kN/mm, for the representative load with negative skin friction; s_2 counts for a pile in a group."""
    s_1 = formulas.S_1(s_b=floats(s_b), s_el=floats(s_el))
    return floats(formulas.K_V_GROUP(load=floats(load), s_total=formulas.S_TOTAL(s_1=s_1, s_2=floats(s_2))))
