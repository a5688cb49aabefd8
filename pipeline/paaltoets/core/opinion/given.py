"""What a report prints, what is assumed in its place, and the answer."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from paaltoets.core import tables
from paaltoets.core.arrays import Array

# low and high are the ends of the plausible range. Nothing lawful but a load test gives more than the ceiling.
Stance = Literal["low", "best", "high", "ceiling"]
STANCES: tuple[Stance, ...] = ("low", "best", "high", "ceiling")

MARGIN: dict[Stance, float] = {"low": 0.95, "best": 1.0, "high": 1.05, "ceiling": 1.1}  # for reading the method
DEEP_PIT = 2.0  # m; a shallower excavation may be passed over

_XI = {False: (1.39, 1.39, 1.28, 1.14), True: (1.39, 1.26, 1.17, 1.14)}  # by stance, for a stiff structure or not
_XI_6743 = (1 / 0.72, 1 / 0.75, 1 / 0.85, 1 / 0.94)
_GAMMA_VAR = (1.5, 1.5, 1.0, 1.0)


@dataclass(frozen=True, slots=True)
class Given:
    """What is known of the site and the factors; None where nothing is. Levels in m NAP."""

    edition: tables.Edition = "2017"
    xi: tuple[float, ...] = ()  # as divisors, the likeliest first
    stiff: bool = False
    gamma_t: float | None = None
    gamma_st: float | None = None
    gamma_var: float | None = None
    groundwater_level: float | None = None
    fill: float = 0.0  # m of sand on the ground level of the CPT
    surcharge: float = 0.0  # kPa
    excavation_level: float | None = None
    pit_width: float | None = None
    piles_first: bool | None = None  # installed before the digging
    ocr: float = 1.0
    spacing: float | None = None  # of a square grid, in m
    settling: bool = True  # False when no negative skin friction is counted

    def xi_for(self, stance: Stance) -> float:
        if self.xi:
            return {"low": max(self.xi), "best": self.xi[0]}.get(stance, min(self.xi))
        return (_XI_6743 if self.edition in ("1991", "2006") else _XI[self.stiff])[STANCES.index(stance)]

    def gamma_var_for(self, stance: Stance) -> float:
        return self.gamma_var or _GAMMA_VAR[STANCES.index(stance)]

    def divisor(self, stance: Stance, tension: bool = False) -> float:
        """From a calculated resistance to its design value."""
        name: tables.Constant = "gamma_st" if tension else "gamma_t"
        usual = tables.constant(name, self.edition) or tables.constant(name)
        assert usual
        gamma = (self.gamma_st if tension else self.gamma_t) or usual.value
        # A capacity that the norm's own factor gives is not unsafe, whatever stricter one is printed.
        gamma = min(gamma, usual.value) if stance in ("high", "ceiling") else gamma
        return self.xi_for(stance) * gamma * (self.gamma_var_for(stance) if tension else 1.0)


class Assumption(NamedTuple):
    """What stands in for something that was not given: in the best estimate, and at the top of the range."""

    name: Literal["soil", "no_ratio", "zones", "water_depth", "xi", "gamma_var", "piles_first", "single"]
    best: float | None = None
    high: float | None = None


class Spread(NamedTuple):
    """Forces in kN, one for each tip; NaN where the CPT gives no answer."""

    low: Array
    best: Array
    high: Array
    ceiling: Array
