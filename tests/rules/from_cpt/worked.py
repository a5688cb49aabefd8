"""A report's numbers, worked out by hand from a CPT."""

from paaltoets.model import Trace
from tests.core import by_hand

SIDE, TOP = 0.29, -11.0
FNK = 140  # 1.16 m × 0.25 × 480 kN/m of stress over the soft layers of a synthetic CPT
HEADER = "tip_level qc_I qc_II qc_III qb_max Rb_cal Rs_cal Rc_d Fnk_d Rc_net_d"
_DECIMALS = {"tip_level": 2, "qc_I": 1, "qc_II": 1, "qc_III": 1, "qb_max": 2, "qc_shaft": 1}


def trace_of(sounding, origin="gef", ratio=True, **fields):
    fields = {"name": sounding.name, "source": f"{sounding.name}.gef", "ground_level": sounding.ground} | fields
    fields |= {"page": 9, "qc_error": 0.02, "level_error": 0.01} if origin == "plot" else {}
    friction = tuple(sounding.ratio.tolist()) if ratio else ()
    return Trace(
        origin=origin,
        level=tuple(sounding.level.tolist()),
        qc=tuple(sounding.qc.tolist()),
        friction_ratio=friction,
        **fields,
    )


def row(sounding, tip, *, cones=1.0, shaft=1.0, top=TOP, alpha_p=0.7, **method):
    """For a square pile of 290 mm with αs = 0.01. `cones` inflates all trajectories, or each by its own factor."""
    three = by_hand.trajectories(sounding.level, sounding.qc, tip, 1.13 * SIDE, **method)
    factors = cones if isinstance(cones, tuple) else (cones,) * 3
    qc_I, qc_II, qc_III = (qc * factor for qc, factor in zip(three, factors, strict=True))
    qb = min(alpha_p * ((qc_I + qc_II) / 2 + qc_III) / 2, 15)
    mean = by_hand.shaft_mean(sounding.level, sounding.qc, top, tip) * shaft
    Rb, Rs = SIDE**2 * qb * 1000, 4 * SIDE * (top - tip) * mean * 10
    design = (Rb + Rs) / 1.39 / 1.2
    numbers = dict(zip(HEADER.split(), (tip, qc_I, qc_II, qc_III, qb, Rb, Rs, design, FNK, design - FNK), strict=True))
    return {
        name: f"{x:.{_DECIMALS.get(name, 0)}f}"
        for name, x in (numbers | {"qc_shaft": mean, "Rb_d": Rb / 1.668}).items()
    }
