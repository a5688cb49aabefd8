"""The design resistance of a pile in tension, alone or in a group. 7.6.3.3."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from paaltoets.core import formulas, tables
from paaltoets.core.arrays import Array, at_level, falling, floats, integral_to
from paaltoets.core.cpt import Cpt
from paaltoets.core.ground import Ground, reduced
from paaltoets.core.koppejan import Method
from paaltoets.core.pile import Pile, needed
from paaltoets.core.plan import Cell
from paaltoets.core.shaft import cut_off, fine_factors, limit

_SLICE = 0.1  # m, for f2 and the cone
_COMPACTION_REACH = 6.0  # in diameters


@dataclass(frozen=True, slots=True)
class Tension:
    """Design values in kN, one for each tip level."""

    tip_level: Array
    Rt_friction: Array
    Rt_cone: Array  # the soil that would be lifted, without the pile
    pile_weight: Array
    Rt_d: Array


def tension(
    cpt: Cpt,
    pile: Pile,
    tips: ArrayLike,
    friction_top: float,
    ground: Ground,
    edition: tables.Edition = "2017",
    *,
    xi: float,
    gamma_var: float = 1.0,
    head_level: float | None = None,
    cell: Cell | None = None,
    compaction: bool = False,
    method: Method = "norm",
    limits: tuple[float, float] | None = None,
) -> Tension:
    """`cell` places the pile in a group. `compaction` counts f1, which CPTs made after driving must bear out.

    A foot or a taper adds nothing. The cone caps friction and pile weight together, which is the safer reading.
    """
    tips = np.atleast_1d(floats(tips))
    top, gamma_weight = min(friction_top, ground.surface), limit("gamma_weight", edition)
    bottom = min(float(tips.min()), top)
    if bottom < top:
        cpt.require(top, bottom)
    lowered = reduced(cpt, ground, pile.low_vibration)
    level = lowered.level
    counting = lowered.with_qc(level, lowered.qc * ground.field("shaft_factor", level))
    cut = cut_off(counting, edition, rule="stepped" if method == "d-foundations" else "held", limits=limits)
    qc_d = formulas.QC_D(qc_cut=cut.at(level), xi=xi, gamma_st=limit("gamma_st", edition), gamma_var=gamma_var)
    f1 = compaction_factor(cpt, level, ground, pile, cell) if compaction and cell and pile.displacing else 1.0

    edges = _slices(ground, top, bottom, *tips)
    coarse = ground.field("coarse", level).astype(bool)
    sandy = np.append(0, np.cumsum(ground.field("coarse", (edges[1:] + edges[:-1]) / 2))) > 0
    alpha_t = needed(pile.alpha_t, "alpha_t") if sandy.any() else 0.0
    alpha_fine = fine_factors(lowered, ground, edition)[ground.index(level)]
    if pile.alpha_fine is not None:
        alpha_fine = np.where(alpha_fine > 0, pile.alpha_fine, 0.0)
    in_sand = coarse * formulas.QS_D(alpha_t=alpha_t, f1=f1, f2=1.0, qc_d=qc_d)
    in_fine = formulas.QS_D(alpha_t=alpha_fine, f1=1.0, f2=1.0, qc_d=qc_d)
    sand, fine = (pile.shaft.perimeter * 1000 * np.diff(integral_to(edges, level, qs)) for qs in (in_sand, in_fine))
    if cell is not None and cell.neighbours.size:
        areas = _areas(cell, by_direction=method == "pilecore") - pile.shaft.area
        sand = relieved(sand, fine / 2, ground.stress(edges, gamma_weight), areas)
    # Fine soil counts for half beside sand, which fails at a smaller movement.
    total = np.append(0, np.cumsum(sand)) + np.append(0, np.cumsum(fine)) * np.where(sandy, 0.5, 1.0)

    Rt_friction = at_level(tips, edges, total)
    Rt_cone = floats([cone_weight(ground, pile, float(tip), gamma_weight, cell) for tip in tips])
    weight = pile_weight(ground, pile, tips, ground.surface if head_level is None else head_level, gamma_weight)
    Rt_d = formulas.RT_D_CONE_WITH_PILE(Rt_friction=Rt_friction, Rt_cone=Rt_cone, pile_weight=weight)
    return Tension(tips, Rt_friction, Rt_cone, weight, Rt_d)


def _slices(ground: Ground, top: float, bottom: float, *more: float) -> Array:
    edges = falling(ground.boundaries, top, bottom, more, np.arange(top, bottom, -_SLICE))
    return np.minimum(edges[(edges <= top + 1e-7) & (edges >= bottom - 1e-7)], top)


def _areas(cell: Cell, by_direction: bool = False) -> Array:
    """An enclosed pile has its cell; on the rim each direction counts as a round cell of that radius."""
    return floats([cell.area]) if cell.enclosed and not by_direction else math.pi * cell.reach[2::5] ** 2


def compaction_factor(cpt: Cpt, level: Array, ground: Ground, pile: Pile, cell: Cell) -> Array:
    """f1 at each level, from the neighbours within six diameters and the ground as it was sounded, 7.6.3.3(e)."""
    distances = cell.neighbours / pile.shaft.D_area
    closeness = np.maximum(_COMPACTION_REACH - distances, 0.0).sum() / 5.5
    qc, stress = np.maximum(cpt.at(level) * 1000, 1.0), np.maximum(ground.original_stress(level), 1.0)
    density = np.clip(0.34 * np.log(qc / (61 * stress**0.71)), 0.0, 1.0)
    e_max = ground.field("e_max", level)
    span = e_max - ground.field("e_min", level)
    gain = np.divide(closeness * (1 + e_max - density * span) / 50, span, out=np.zeros_like(span), where=span > 0)
    return floats(np.exp(3 * gain))


def relieved(sand: Array, fine: Array, stress: Array, areas: Array) -> Array:
    """The friction in each slice of sand times f2: what the piles lift no longer presses on them. 7.6.3.3(f)."""
    if (areas <= 0).any():
        raise ValueError("the piles stand too close together")
    lifted, kept = np.zeros_like(areas), np.zeros_like(sand)
    for index, twice_mean in enumerate(stress[1:] + stress[:-1]):
        if sand[index] > 0 and twice_mean > 0:
            M = sand[index] / areas
            f2 = np.maximum(np.sqrt(np.maximum(M**2 + twice_mean * (twice_mean - 2 * lifted), 0)) - M, 0) / twice_mean
            lifted += M * f2
            kept[index] = sand[index] * f2.mean()
        lifted += fine[index] / areas
    return kept


def cone_weight(ground: Ground, pile: Pile, tip: float, gamma_weight: float = 1.1, cell: Cell | None = None) -> float:
    """The design weight of the soil in a cone on the tip that widens until it meets its neighbours, 7.6.3.3(h)."""
    if tip >= ground.surface:
        return 0.0
    edges = _slices(ground, ground.surface, tip)[::-1]
    thickness, middle = np.diff(edges), (edges[1:] + edges[:-1]) / 2
    phi = ground.field("phi", middle)

    def circles(half_angle: ArrayLike) -> Array:
        growth = thickness * np.tan(np.radians(floats(half_angle)))
        upper = pile.shaft.D_area / 2 + np.cumsum(growth)
        lower = upper - growth
        return floats(math.pi * (upper**2 + upper * lower + lower**2) / 3)

    alone = circles(30.0 if pile.displacing else phi / 2)
    sections = [alone]
    if cell is not None and cell.enclosed:
        sections.append(np.minimum(circles(45.0 if pile.displacing else phi * 2 / 3), cell.area))
    elif cell is not None:
        sections.append(np.minimum(alone[:, None], _areas(cell)).mean(axis=1))
    weight = ground.effective_weight(middle, gamma_weight) * thickness
    return min(float(weight @ np.maximum(section - pile.shaft.area, 0.0)) for section in sections)


def pile_weight(ground: Ground, pile: Pile, tips: Array, head_level: float, gamma_weight: float) -> Array:
    """The pile's own design weight, less its buoyancy. It counts for displacement piles only."""
    length = np.maximum(formulas.PILE_LENGTH(head_level=head_level, tip_level=tips), 0.0)
    wet = formulas.WET(head_level=head_level, groundwater_level=ground.groundwater_level, tip_level=tips)
    weight = formulas.PILE_WEIGHT(
        A_shaft=pile.wall_area or pile.shaft.area,
        pile_length=length,
        wet=wet,
        gamma_pile=pile.unit_weight,
        gamma_weight=gamma_weight,
        gamma_water=ground.gamma_water,
    )
    return floats(weight * pile.displacing)
