"""Friction along the shaft: the cut-off of qc, αs per soil, and Rs. 7.6.2.3(c) and (i)."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from paaltoets.core import formulas, tables
from paaltoets.core.arrays import Array, at_level, falling, floats, integral_to
from paaltoets.core.cpt import Cpt, within
from paaltoets.core.ground import Ground
from paaltoets.core.pile import Pile, needed

# What a peak above the lower limit keeps when it is at least a metre thick.
# held: the highest qc that holds over some full metre, as D-Foundations and PileCore do in compression.
# thick: all of it, up to the upper limit.
# stepped: the upper limit only where that holds over a full metre, as D-Foundations does in tension.
CutRule = Literal["held", "thick", "stepped"]

_THICK = 1.0  # m
_NOISE = 1e-7


def limit(name: tables.Constant, edition: tables.Edition) -> float:
    fact = tables.constant(name, edition)
    return needed(fact.value if fact else None, f"{name}, which is not known for the edition of {edition}")


def cut_off(
    cpt: Cpt, edition: tables.Edition = "2017", *, rule: CutRule = "held", limits: tuple[float, float] | None = None
) -> Cpt:
    """The CPT with its peaks cut to 12 MPa, or to at most 15 where they are a metre thick."""
    thin, thick = limits or (limit("cut_thin", edition), limit("cut_thick", edition))
    cpt = cpt.dense
    held = _held(cpt) if cpt.qc.max() > thin else np.zeros_like(cpt.qc)
    ceilings = {
        "held": np.clip(held, thin, thick),
        "thick": np.where(held > thin, thick, thin),
        "stepped": np.where(held >= thick, thick, thin),
    }
    return cpt.with_qc(cpt.level, formulas.QC_CUT(qc=cpt.qc, qc_limit=ceilings[rule]))


def _held(cpt: Cpt) -> Array:
    """For each sample, the highest value that qc keeps over some metre around it. A gap keeps nothing."""
    level = cpt.level
    qc = np.where(within(level, ((top - 1e-4, bottom + 1e-4) for top, bottom in cpt.gaps)), 0.0, cpt.qc)
    tops = falling(level, level + _THICK)
    tops = tops[(tops <= level[0] + _NOISE) & (tops >= level[-1] + _THICK - _NOISE)]
    if not tops.size:
        return np.zeros_like(qc)
    ends = np.minimum(at_level(tops, level, qc), at_level(tops - _THICK, level, qc))
    lowest = np.minimum(ends, _extreme(np.minimum, level, qc, tops, tops - _THICK))
    return _extreme(np.maximum, tops, lowest, level + _THICK, level)


def _extreme(pick: np.ufunc, level: Array, values: Array, tops: Array, bottoms: Array) -> Array:
    starts = np.searchsorted(-level, -tops - _NOISE)
    stops = np.searchsorted(-level, -bottoms + _NOISE)
    return floats(pick.reduceat(np.append(values, values[-1]), np.column_stack((starts, stops)).ravel())[::2])


def mean_qc(cpt: Cpt, top: ArrayLike, bottom: ArrayLike) -> Array:
    thickness = floats(top) - floats(bottom)
    total = integral_to(bottom, cpt.level, cpt.qc) - integral_to(top, cpt.level, cpt.qc)
    return floats(np.divide(total, thickness, out=np.zeros_like(total), where=thickness > 0))


def fine_factors(cpt: Cpt, ground: Ground, edition: tables.Edition) -> Array:
    """Table 7.d for each layer, from its mean qc; 0 for sand and gravel, NaN where the edition's value is unknown."""
    edges = np.clip([*(layer.top for layer in ground.layers), ground.layers[-1].bottom], cpt.level[-1], cpt.level[0])
    factors = []
    for layer, qc in zip(ground.layers, mean_qc(cpt, edges[:-1], edges[1:]), strict=True):
        fact = tables.alpha_s_fine(layer.soil, float(qc), edition)
        factors.append(0.0 if layer.coarse else fact.value if fact else np.nan)
    return floats(factors)


def shaft_resistance(
    cpt: Cpt,
    pile: Pile,
    top: ArrayLike,
    tips: ArrayLike,
    ground: Ground | None = None,
    edition: tables.Edition = "2017",
    *,
    rule: CutRule = "held",
) -> Array:
    """Rs;cal in kN from `top` down to each tip, for a CPT that is already reduced. Without `ground`, all is sand."""
    top, tips = np.broadcast_arrays(floats(top), floats(tips))
    if pile.foot_friction_only:
        top = np.minimum(top, tips + pile.base_height)
    if ground is None:
        cut = cut_off(cpt, edition, rule=rule)
        alpha = np.full_like(cut.qc, needed(pile.alpha_s, "alpha_s"))
    else:
        top = np.minimum(top, ground.surface)
        cpt = cpt.split_at(ground.boundaries)
        cut = cut_off(cpt.with_qc(cpt.level, cpt.qc * ground.field("shaft_factor", cpt.level)), edition, rule=rule)
        fine = (
            fine_factors(cpt, ground, edition)[ground.index(cut.level)] if pile.alpha_fine is None else pile.alpha_fine
        )
        alpha = np.where(ground.field("coarse", cut.level), np.nan if pile.alpha_s is None else pile.alpha_s, fine)
    tops = floats(np.maximum(top, tips))
    for upper, lower in zip(tops.flat, floats(tips).flat, strict=True):
        if upper > lower:
            cpt.require(upper, lower)
            if np.isnan(alpha[(cut.level < upper) & (cut.level > lower)]).any():
                raise ValueError("this calculation needs alpha_s for each soil along the shaft")
    return over_shaft(
        pile, cut.level, formulas.QS(alpha_s=np.nan_to_num(alpha), qc_cut=cut.qc) * 1000, tops, floats(tips)
    )


def over_shaft(pile: Pile, level: Array, friction: Array, top: Array, tips: Array) -> Array:
    """The force in kN of a unit friction in kPa from `top` to each tip, on the perimeter that the pile has there."""

    def between(upper: Array, values: Array) -> Array:
        ends = integral_to(np.broadcast_arrays(tips, upper), level, values)
        return floats(ends[0] - ends[1])

    force = pile.shaft.perimeter * between(top, friction)
    if pile.base_height:
        wider = pile.foot.perimeter - pile.shaft.perimeter
        force += wider * between(np.minimum(top, tips + pile.base_height), friction)
    if pile.taper:
        force += 2 * np.pi * pile.taper * (between(top, friction * level) - tips * between(top, friction))
    return floats(force)
