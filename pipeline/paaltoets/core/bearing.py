"""The resistance of a pile in compression, per CPT and over several. 7.6.2.3."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from paaltoets.core import formulas, tables
from paaltoets.core.arrays import Array, floats
from paaltoets.core.cpt import Cpt
from paaltoets.core.ground import Ground, reduced
from paaltoets.core.koppejan import Method, trajectories
from paaltoets.core.pile import Pile, needed
from paaltoets.core.shaft import limit, shaft_resistance


@dataclass(frozen=True, slots=True)
class Compression:
    """One entry for each tip level. Cone resistances in MPa, forces in kN."""

    tip_level: Array
    qc_I: Array
    qc_II: Array
    qc_III: Array
    trajectory_bottom: Array
    qb_max: Array
    Rb_cal: Array
    Rs_cal: Array
    Rc_cal: Array


def qc_III_limit(auger: bool, edition: tables.Edition) -> float | None:
    fact = tables.constant("auger_qc_III", edition) if auger else None
    return fact.value if fact else None


def compression(
    cpt: Cpt,
    pile: Pile,
    tips: ArrayLike,
    friction_top: ArrayLike,
    ground: Ground | None = None,
    edition: tables.Edition = "2017",
    *,
    method: Method = "norm",
) -> Compression:
    """Base and shaft resistance at each tip level. Without `ground`, the soil is sand and qc is not reduced."""
    tips = np.atleast_1d(floats(tips))
    if not np.isfinite(tips).all() or not np.isfinite(floats(friction_top)).all():
        raise ValueError("levels must be finite")
    lowered = reduced(cpt, ground, pile.low_vibration) if ground else cpt
    # Averaging over samples would count the points added at layer boundaries.
    under_tip = cpt.with_qc(cpt.level, lowered.at(cpt.level)) if method == "pilecore" else lowered
    start = qc_III_limit(pile.auger, edition)
    found = [trajectories(under_tip, float(tip), pile.foot.D_eq, qc_III_limit=start, method=method) for tip in tips]
    qc_I, qc_II, qc_III, bottom, qc_mean = (
        floats([getattr(one, name) for one in found]) for name in ("qc_I", "qc_II", "qc_III", "bottom", "qc_mean")
    )
    qb_max = formulas.QB_MAX(
        alpha_p=needed(pile.alpha_p, "alpha_p"),
        beta=pile.foot_factor,
        s_shape=pile.shape_factor,
        qc_mean=qc_mean,
        qb_limit=limit("qb_limit", edition),
    )
    Rb = formulas.RB_CAL(A_b=pile.foot.area, qb_max=qb_max)
    Rs = shaft_resistance(lowered, pile, friction_top, tips, ground, edition)
    return Compression(tips, qc_I, qc_II, qc_III, bottom, qb_max, Rb, Rs, formulas.RC_CAL(Rb_cal=Rb, Rs_cal=Rs))


@dataclass(frozen=True, slots=True)
class Characteristic:
    Rc_k: Array
    mean: Array
    lowest: Array
    variation: Array  # sample standard deviation over the mean; 0 for one CPT
    xi3: Array
    xi4: Array


def characteristic(
    Rc_cal: ArrayLike, stiff: bool = False, edition: tables.Edition = "2017", *, xi: tuple[float, float] | None = None
) -> Characteristic:
    """Rc;k from resistances with a row for each CPT, formula 7.8.

    Where they vary by more than table A.10 allows, the weakest CPT counts alone. A given `xi` (ξ3, ξ4) always holds.
    """
    resistances = np.atleast_1d(floats(Rc_cal))
    count = len(resistances)
    together, alone = tables.xi(count, stiff, edition), tables.xi(1, stiff, edition)
    mean, lowest = resistances.mean(axis=0), resistances.min(axis=0)
    deviation = resistances.std(axis=0, ddof=1) if count > 1 else np.zeros_like(mean)
    variation = floats(formulas.VARIATION(deviation=deviation, mean=np.where(mean > 0, mean, np.inf)))
    if xi is not None:
        xi3, xi4 = (np.full_like(variation, factor) for factor in xi)
    elif together and alone:
        scattered = variation > limit("variation_max", edition)
        xi3, xi4 = (np.where(scattered, one, all_) for one, all_ in zip(alone.value, together.value, strict=True))
    else:
        raise ValueError("NEN 6743 has no ξ3 and ξ4: give xi")
    Rc_k = formulas.RC_K_GROUP(Rc_mean=mean, Rc_min=lowest, xi3=xi3, xi4=xi4)
    return Characteristic(floats(Rc_k), floats(mean), floats(lowest), variation, xi3, xi4)
