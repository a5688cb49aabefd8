"""The stresses and the cone resistance around a pile, under each reading of what is known of the site."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from paaltoets.core.arrays import Array, floats
from paaltoets.core.cpt import Cpt, within
from paaltoets.core.ground import Excavation, Ground, reduced
from paaltoets.core.opinion.given import DEEP_PIT, Given, Stance
from paaltoets.core.opinion.soil import Profile, Weights
from paaltoets.core.pile import Pile
from paaltoets.core.shaft import cut_off

# Of qc for an excavation: with the ratio of the stresses, with its root, or not at all.
Reduction = Literal["full", "root", "none"]
# What counts along the shaft besides sand: nothing, clay, clay and loam, or all that may be stiff clay.
Fine = Literal["none", "clay", "loam", "any"]

WATER_DEPTH: dict[Weights, float] = {"light": 0.5, "best": 1.0, "heavy": 1.5}  # m
FILL_WEIGHT: dict[Weights, float] = {"light": 17.0, "best": 18.0, "heavy": 20.0}  # kN/m³
_UNSTATED_LOAD = 10.0  # kPa, in the heavy reading
_CLAY, _LOAM, _STIFF_CLAY = 0.02, 0.025, 0.03  # table 7.d
_OFF_SCALE, _IN_A_GAP, _PREDRILLED = 100.0, 15.0, 5.0  # MPa, at most


@dataclass(frozen=True, slots=True)
class Cone:
    """A reading of the cone resistance."""

    reduction: Reduction = "none"
    most: bool = False  # with the reading error added, and high values where nothing was read
    ocr: float = 1.0


class Site:
    def __init__(self, profile: Profile, given: Given) -> None:
        self.profile, self.given = profile, given
        self.surface = min(profile.top, profile.top if given.excavation_level is None else given.excavation_level)
        self.dug = profile.top - self.surface

    def water(self, weights: Weights) -> float:
        stated = self.given.groundwater_level
        return self.profile.top - WATER_DEPTH[weights] if stated is None else stated

    def load(self, weights: Weights) -> float:
        """In kPa. A printed surcharge may be the fill itself. A pit takes the fill away."""
        fill = 0.0 if self.dug >= DEEP_PIT else self.given.fill * FILL_WEIGHT[weights]
        return fill + self.given.surcharge + _UNSTATED_LOAD if weights == "heavy" else max(fill, self.given.surcharge)

    def ground(self, weights: Weights, *, ocr: float = 1.0, piles_first: bool = False) -> Ground:
        """Without the load on it."""
        half = self.given.pit_width and self.given.pit_width / 2
        pit = Excavation(self.surface, half or None, piles_first, two_sided=True) if self.dug else None
        layers = self.profile.kept(weights, lambda: self.profile.layers(weights))
        return Ground(layers, self.water(weights), 0.0, ocr, pit)

    def stress(self, weights: Weights, gamma_weight: float = 1.0) -> Array:
        """σ′v on the profile's grid, without the load."""
        key = "stress", self.given, weights, gamma_weight
        return self.profile.kept(key, lambda: self.ground(weights).stress(self.profile.level, gamma_weight))

    def cone(self, stance: Stance, pile: Pile) -> Cone:
        if stance in ("low", "best"):
            gentle = pile.low_vibration or self.given.piles_first
            reduction: Reduction = "none" if not self.dug else "root" if gentle else "full"
            return Cone(reduction, ocr=1.0 if pile.low_vibration else self.given.ocr)
        cpt = self.profile.cpt
        most = bool(cpt.qc_error or cpt.off_scale)
        if stance == "ceiling" or self.dug < DEEP_PIT:
            return Cone("none", most)
        return Cone("full" if self.given.piles_first is False and not pile.low_vibration else "root", most)

    def key(self, cone: Cone) -> object:
        return cone if cone.reduction == "none" and cone.ocr == 1 else (cone, self.given)

    def cpt(self, cone: Cone) -> Cpt:
        def compute() -> Cpt:
            cpt = self.profile.cpt
            if cone.most:
                cpt = cpt.dense
                cpt = cpt.with_qc(
                    cpt.level, np.where(within(cpt.level, cpt.off_scale), _OFF_SCALE, cpt.qc + cpt.qc_error)
                )
            if cone.reduction != "none":
                return reduced(cpt, self.ground("best", ocr=cone.ocr, piles_first=cone.reduction == "root"))
            return cpt if cone.ocr == 1 else reduced(cpt, Ground(self.profile.layers(), self.surface, ocr=cone.ocr))

        return self.profile.kept(("cpt", self.key(cone)), compute)

    def friction(self, cone: Cone, alpha: float, fine: Fine, *, limit: float = np.inf, share: float = 1.0) -> Array:
        """The unit friction in kPa on the grid, with `alpha` in sand and `share` of table 7.d in other soil."""
        soil = self.profile
        qc = np.minimum(soil.kept(("cut", self.key(cone)), lambda: cut_off(self.cpt(cone)).at(soil.level)), limit)
        factor = np.where(soil.sand, alpha, 0.0)
        if fine != "none":
            factor[soil.soft & ~soil.peat] = _CLAY * share
        if fine in ("loam", "any"):
            factor[soil.maybe_loam] = max(alpha, _LOAM * share)
            unread = ~soil.measured
            factor[unread] = alpha
            qc = np.where(unread, np.where(soil.level > soil.cpt.level[0], _PREDRILLED, _IN_A_GAP), qc)
        if fine == "any":
            factor[soil.measured & ~soil.sure_sand & ~soil.peat] = max(alpha, _STIFF_CLAY * share)
        return floats(np.where(soil.level <= self.surface, factor * qc * 1000, 0.0))
