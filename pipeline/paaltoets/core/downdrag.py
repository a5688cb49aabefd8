"""Negative skin friction, 7.3.2.2. The results are characteristic values in kN."""

import math

import numpy as np

from paaltoets.core import formulas
from paaltoets.core.arrays import Array, falling, floats
from paaltoets.core.ground import Ground
from paaltoets.core.pile import Pile
from paaltoets.core.plan import Cell

_SLICE = 0.25  # m; the stress beside a pit's edge is not straight within a layer


def negative_friction(
    ground: Ground, pile: Pile, bottom: float, tip: float | None = None, *, area: float | None = None
) -> float:
    """Fnk;k from the surface down to `bottom`: on a single pile, or in a group with `area` m² for each pile.

    The `tip` level matters when it lies above `bottom`, and for a foot or a taper within the settling layers.
    """
    if area is not None and not area > 0:
        raise ValueError("the area for each pile must be positive")
    bottom = bottom if tip is None else max(bottom, tip)
    if bottom >= ground.surface:
        return 0.0
    edges = falling(ground.boundaries, bottom, np.arange(ground.surface, bottom, -_SLICE))
    edges = edges[(edges <= ground.surface + 1e-7) & (edges >= bottom - 1e-7)]
    thickness, middle = -np.diff(edges), (edges[1:] + edges[:-1]) / 2
    phi = ground.field("phi", middle)
    k = formulas.K_NK(
        K0=formulas.K0_OVERCONSOLIDATED(phi=phi, ocr=ground.ocr),
        delta=formulas.DELTA(delta_ratio=pile.delta_over_phi, phi=phi),
    )
    stress = ground.stress(np.minimum(edges, ground.surface))
    perimeter = _mean_perimeter(pile, ground.surface, bottom, tip)
    if area is None:
        mean = formulas.SIGMA_MEAN(sigma_top=stress[:-1], sigma_bottom=stress[1:])
        per_metre = formulas.FNK_LAYER_PER_METRE(thickness=thickness, k_nk=k, sigma_mean=mean).sum()
        force = float(formulas.FNK_K(O_s=perimeter, fnk_k=per_metre))
    else:
        force = area * _hung_up(stress, thickness, floats(perimeter * k / area))
    coated = math.inf if pile.slip_adhesion is None else perimeter * (ground.surface - bottom) * pile.slip_adhesion
    return min(force, coated)


def _mean_perimeter(pile: Pile, top: float, bottom: float, tip: float | None) -> float:
    if tip is None:
        if pile.taper:
            raise ValueError("a tapered pile needs its tip level")
        return pile.shaft.perimeter
    foot_top = min(max(tip + pile.base_height, bottom), top)
    middles = floats([top + foot_top, foot_top + bottom]) / 2
    return float(np.average(pile.perimeter(middles - tip), weights=[top - foot_top, foot_top - bottom]))


def _hung_up(stress: Array, thickness: Array, m: Array) -> float:
    """The stress that the piles have taken off the soil at the bottom of the zone (Zeevaert and De Beer)."""
    remaining = float(stress[0])
    for weight, h, rate in zip(np.diff(stress) / thickness, thickness, m, strict=True):
        remaining = weight / rate * -math.expm1(-rate * h) + remaining * math.exp(-rate * h)
    return float(stress[-1] - remaining)


def group_area(cell: Cell, pile: Pile, thickness: float) -> float | None:
    """The area for the group formula; None for a pile on the rim, or too far from the others to be shielded."""
    near = cell.neighbours.min(initial=math.inf) <= math.sqrt(10 * pile.shaft.D_area * max(thickness, 0.0))
    return cell.area if cell.enclosed and near else None
