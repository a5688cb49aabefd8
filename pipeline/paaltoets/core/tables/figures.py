"""The norm's figures as numbers: the load-settlement curves and β. They are fits to what programs give."""

from paaltoets.core.tables.facts import Fact

# The abscissae, and the share of the resistance that is mobilised there (0 to 1). Linear in between.
Curve = tuple[tuple[float, ...], tuple[float, ...]]


def _curve(clause: str, abscissae: tuple[float, ...], percentages: tuple[float, ...]) -> Fact[Curve]:
    return Fact((abscissae, tuple(share / 100 for share in percentages)), clause)


_BASE_STEPS = (0, 0.25, 0.5, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 14, 16, 18, 20)

# By curve number, against s_b/Deq in %.
BASE_CURVES: dict[int, Fact[Curve]] = {
    1: _curve(
        "figuur 7.n",
        (0, 0.1, 0.25, 0.5, 0.75, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 10.5),
        (0, 10, 25, 31, 37, 43, 51, 58.5, 64.5, 70, 77, 82.5, 87, 94, 99, 100),
    ),
    2: _curve(
        "figuur 7.n", _BASE_STEPS, (0, 8.5, 15, 24.5, 32.5, 40, 45, 50, 57, 64, 69, 77, 83, 87.5, 91, 94.5, 97.5, 100)
    ),
    3: _curve(
        "figuur 7.n", _BASE_STEPS, (0, 4, 8, 15, 22, 27.5, 33, 38, 46.5, 54, 60, 69.5, 77, 83.5, 88.5, 93, 96.5, 100)
    ),
}

_SOFT_SHAFT = _curve(
    "figuur 7.o",
    (0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 18, 20, 22, 25),
    (0, 14, 26, 36, 45, 53, 60, 66, 71, 76, 80, 85, 88.5, 92, 94.5, 97, 98.5, 100),
)

# By curve number, against s_b in mm.
SHAFT_CURVES: dict[int, Fact[Curve]] = {
    1: _curve(
        "figuur 7.o",
        (0, 0.5, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9, 10, 11),
        (0, 30, 42, 51, 58.5, 64.5, 70, 76.5, 82.5, 87, 91, 94, 97, 99, 100),
    ),
    2: _SOFT_SHAFT,
    3: _SOFT_SHAFT,
}

# Figure 7.i has two lines, as H/Deq against Deq²/deq², each with the β that fits the programs' results.
_UPPER_LINE = ((1.135, 1.3, 1.5, 1.68, 2.0, 2.5, 3.0), (0.0, 0.50, 0.84, 1.01, 1.18, 1.30, 1.35))
_LOWER_LINE = ((1.68, 2.0, 2.5, 3.0), (0.0, 0.22, 0.45, 0.54))
_BETA_UPPER, _BETA_LOWER, _BETA_BELOW = 0.88, 0.77, 0.7

BETA_LATITUDE = 0.05  # how far a sound reading of the figure may lie from `beta`


def beta(area_ratio: float, height_ratio: float) -> Fact[float] | None:
    """β for Deq²/deq² (base over shaft) and H/Deq (the foot's height). None beyond the figure's edge."""
    import numpy as np

    clause = "figuur 7.i"
    if area_ratio <= 1 or height_ratio >= 2:
        return Fact(1.0, clause)
    if area_ratio > _UPPER_LINE[0][-1]:
        return None
    upper, lower = (float(np.interp(area_ratio, *line)) for line in (_UPPER_LINE, _LOWER_LINE))
    if height_ratio < lower:
        return Fact(_BETA_BELOW, clause, "one_source")
    flat = float(np.interp(area_ratio, (1.0, _UPPER_LINE[0][0], _LOWER_LINE[0][0]), (1.0, _BETA_UPPER, _BETA_LOWER)))
    points = [(lower, flat), *([(upper, _BETA_UPPER)] if upper > 0 else []), (2.0, 1.0)]
    heights, betas = zip(*points, strict=True)
    return Fact(float(np.interp(height_ratio, heights, betas)), clause, "one_source")
