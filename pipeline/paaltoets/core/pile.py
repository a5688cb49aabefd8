"""A pile: its geometry and its factors. Sizes in m."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from paaltoets.core import formulas, tables
from paaltoets.core.arrays import Array, floats

_SIN_PHI = math.sin(math.radians(40))  # the angle with which the formula for s follows the norm's figure
_ELONGATED = 1.5  # past this ratio of the sides, the short side is the equivalent diameter


@dataclass(frozen=True, slots=True)
class Section:
    """`size` is the diameter, or the short side when there is a `long_side`."""

    size: float
    long_side: float | None = None

    def __post_init__(self) -> None:
        if not 0 < self.size <= (self.long_side or self.size) < math.inf:
            raise ValueError("a section needs a positive size, and its long side cannot be the shorter one")

    @staticmethod
    def round(diameter: float) -> "Section":
        return Section(diameter)

    @staticmethod
    def square(side: float) -> "Section":
        return Section(side, side)

    @staticmethod
    def rectangle(a: float, b: float) -> "Section":
        return Section(min(a, b), max(a, b))

    @property
    def area(self) -> float:
        formula = formulas.AREA_ROUND if self.long_side is None else formulas.AREA_RECTANGULAR
        return float(formula(size=self.size, long_side=self.long_side))

    @property
    def perimeter(self) -> float:
        formula = formulas.PERIMETER_ROUND if self.long_side is None else formulas.PERIMETER_RECTANGULAR
        return float(formula(size=self.size, long_side=self.long_side))

    @property
    def D_area(self) -> float:
        """The diameter of a circle with this area."""
        return self.size if self.long_side is None else float(formulas.D_EQ_SIDES(A_b=self.area))

    @property
    def D_eq(self) -> float:
        """The diameter that sets the trajectories' lengths, 7.6.2.3(e)."""
        return self.size if (self.long_side or 0) > _ELONGATED * self.size + 1e-9 else self.D_area

    @property
    def s(self) -> float:
        """The factor for the shape of the cross-section, 7.6.2.3(h)."""
        return (1 + _SIN_PHI * self.size / (self.long_side or self.size)) / (1 + _SIN_PHI)


@dataclass(frozen=True, slots=True)
class Pile:
    shaft: Section
    base: Section | None = None  # of an enlarged foot
    base_height: float = 0.0
    taper: float = 0.0  # the radius gained per m above the tip
    alpha_p: float | None = None
    alpha_s: float | None = None  # in sand and gravel, as is alpha_t
    alpha_t: float | None = None
    alpha_fine: float | None = None  # in clay, loam and peat, instead of table 7.d
    beta: float | None = None  # instead of the figure's
    s: float | None = None
    auger: bool = False
    low_vibration: bool = False
    displacing: bool = True
    foot_friction_only: bool = False  # a precast foot leaves a gap along the shaft above it
    delta_over_phi: float = 0.75
    slip_adhesion: float | None = None  # kPa, of a coat against negative skin friction
    unit_weight: float = 24.0  # kN/m³
    wall_area: float | None = None  # m², of a tube of which only the wall has weight and buoyancy

    @staticmethod
    def of_class(code: str, shaft: Section, edition: tables.Edition = "2017", **fields: Any) -> "Pile":
        """A pile with the factors of a row of table 7.c, such as "B1"; `fields` adds to them or overrides them."""
        row = tables.pile_classes(edition).get(code)
        if row is None:
            raise ValueError(f"table 7.c of {edition} has no row {code}")
        protrusion = (fields.get("base") or shaft).size / 2 - shaft.size / 2
        limit = tables.constant("foot_protrusion", edition) or tables.constant("foot_protrusion")
        facts = {"alpha_p": row.alpha_p, "alpha_s": row.alpha_s, "alpha_t": row.alpha_t}
        defaults: dict[str, Any] = {name: fact.value for name, fact in facts.items() if fact} | {
            "auger": row.auger,
            "low_vibration": row.low_vibration,
            "displacing": row.displacing,
            "delta_over_phi": row.delta_over_phi,
            "foot_friction_only": row.material == "precast" and limit is not None and protrusion > limit.value + 1e-9,
        }
        return Pile(shaft, **(defaults | fields))

    @property
    def foot(self) -> Section:
        return self.base or self.shaft

    @property
    def foot_factor(self) -> float:
        """β, 7.6.2.3(g)."""
        if self.beta is not None:
            return self.beta
        fact = tables.beta(
            formulas.AREA_RATIO(A_b=self.foot.area, A_shaft=self.shaft.area),
            formulas.HEIGHT_RATIO(base_height=self.base_height, D_eq=self.foot.D_eq),
        )
        if fact is None:
            raise ValueError("this foot is wider than the figure for β goes: give beta")
        return fact.value

    @property
    def shape_factor(self) -> float:
        return self.foot.s if self.s is None else self.s

    def perimeter(self, height: ArrayLike) -> Array:
        """At this height above the tip."""
        height = floats(height)
        straight = np.where(height < self.base_height, self.foot.perimeter, self.shaft.perimeter)
        return floats(straight + 2 * math.pi * self.taper * height)


def needed(factor: float | None, name: str) -> float:
    if factor is None:
        raise ValueError(f"this calculation needs {name}")
    return factor
