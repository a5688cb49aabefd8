"""The capacity in tension, of a single pile or of one within a grid."""

import numpy as np

from paaltoets.core.arrays import Array, at_level, floats, integral_to
from paaltoets.core.opinion.compression import Opinion, most_of
from paaltoets.core.opinion.given import MARGIN, Assumption, Stance
from paaltoets.core.opinion.site import WATER_DEPTH, Fine
from paaltoets.core.opinion.soil import Weights
from paaltoets.core.pile import Pile, needed
from paaltoets.core.shaft import limit
from paaltoets.core.uplift import pile_weight, relieved

_WEIGHTS: dict[Stance, Weights] = {"low": "light", "best": "best", "high": "heavy", "ceiling": "heavy"}
_FINE: dict[Stance, Fine] = {"low": "none", "best": "none", "high": "loam", "ceiling": "any"}
_LOOSE_TOP = 1.0  # m that gives no friction
_SLICE = 0.25  # m, for f2


class TensionOpinion(Opinion):
    """`gross` and `net` are both Rt;d."""

    tension = True

    def reach(self, tip: float) -> tuple[float, float]:
        return tip, tip

    def _assumed(self) -> list[Assumption]:
        given, site = self.given, self.site
        found = [] if given.spacing else [Assumption("single")]
        if given.gamma_var is None:
            found.append(Assumption("gamma_var", given.gamma_var_for("best"), given.gamma_var_for("high")))
        if given.groundwater_level is None and (given.spacing or site.dug):
            found.append(Assumption("water_depth", WATER_DEPTH["best"], WATER_DEPTH["heavy"]))
        return found

    def zones(self, stance: Stance) -> tuple[Array, Array]:
        surface = np.full_like(self.tips, self.site.surface)
        if stance == "ceiling":
            return surface, surface
        own = surface - _LOOSE_TOP * (stance != "high")
        if stance == "low":
            own = np.minimum(own, self.profile.zone("best", self.tips))
        return surface, np.maximum(np.where(np.isnan(self.friction_top), own, self.friction_top), self.tips)

    def weight(self, pile: Pile, stance: Stance) -> Array:
        """The pile's own; generously also that of a bored pile."""
        ground, counts = self.site.ground(_WEIGHTS[stance]), stance in ("high", "ceiling") or pile.displacing
        solid = Pile(pile.shaft, unit_weight=pile.unit_weight, wall_area=pile.wall_area)
        return pile_weight(ground, solid, self.tips, self.site.surface, limit("gamma_weight", "2017")) * counts

    def design(self, pile: Pile, stance: Stance) -> Array:
        """Rt;d."""
        generous, level, site = stance in ("high", "ceiling"), self.profile.level, self.site
        pile = most_of(pile) if generous else pile
        alpha, share = needed(pile.alpha_t, "alpha_t"), 1.0 if stance == "ceiling" else 0.5
        friction = site.friction(site.cone(stance, pile), alpha, _FINE[stance], share=share)
        friction, top = friction / self.given.divisor(stance, tension=True), self.zones(stance)[1]
        force = self.shaft(Pile(pile.shaft), friction, top)
        area = (self.given.spacing or 0.0) ** 2 - pile.shaft.area
        if area > 0:
            stress = site.stress(_WEIGHTS[stance], limit("gamma_weight", "2017"))
            # Compaction may make up for the loss of stress, but nothing lifts more than the soil's weight.
            force = np.minimum(force, area * at_level(self.tips, level, stress))
            compacted = stance == "ceiling" or (generous and pile.displacing)
            for start in () if compacted else set(top.tolist()):
                edges = np.append(np.arange(start, self.tips.min(), -_SLICE), self.tips.min())
                slices = pile.shaft.perimeter * np.diff(integral_to(edges, level, friction))
                kept = relieved(slices, np.zeros_like(slices), at_level(edges, level, stress), floats([area]))
                lifted = at_level(self.tips, edges, np.append(0.0, np.cumsum(kept)))
                force = np.where(top == start, np.minimum(force, lifted), force)
        return floats((force + (self.weight(pile, stance) if stance != "low" else 0.0)) * MARGIN[stance])
