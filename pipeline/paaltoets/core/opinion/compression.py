"""The capacity in compression: a best estimate, a plausible range and a ceiling."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from paaltoets.core import formulas
from paaltoets.core.arrays import Array, floats, integral_to
from paaltoets.core.bearing import qc_III_limit
from paaltoets.core.cpt import NotComputable
from paaltoets.core.downdrag import negative_friction
from paaltoets.core.koppejan import ABOVE, DEEPEST, lowest_means
from paaltoets.core.opinion.given import DEEP_PIT, MARGIN, STANCES, Assumption, Given, Spread, Stance
from paaltoets.core.opinion.site import FILL_WEIGHT, WATER_DEPTH, Cone, Fine, Site
from paaltoets.core.opinion.soil import Profile, Weights, Zone
from paaltoets.core.pile import Pile, needed
from paaltoets.core.shaft import limit, over_shaft

_ZONE: dict[Stance, Zone] = {"low": "deepest", "best": "best", "high": "highest"}
_WEIGHTS: dict[Stance, Weights] = {"low": "heavy", "best": "best", "high": "light"}
_FINE: dict[Stance, Fine] = {"low": "none", "best": "none", "high": "loam", "ceiling": "any"}
_K_IN_SITU = 0.3  # K0·tan δ at most, where δ is φ′
_LOWEST_BETA = 0.6  # for a foot beyond the figure


class Opinion:
    """On one CPT, at these tips. `piles` are the piles that the report may mean, the likeliest first.

    The zones and Fnk;d are as printed, for all tips or for each; NaN is not printed.
    """

    tension = False

    def __init__(
        self,
        profile: Profile,
        piles: Pile | Sequence[Pile],
        tips: ArrayLike,
        given: Given = Given(),  # noqa: B008 (frozen)
        *,
        friction_top: ArrayLike = np.nan,
        nsf_bottom: ArrayLike = np.nan,
        Fnk_d: ArrayLike = np.nan,
    ) -> None:
        self.profile, self.given, self.site = profile, given, Site(profile, given)
        self.piles = [piles] if isinstance(piles, Pile) else list(piles)
        self.tips = np.atleast_1d(floats(tips))
        if not self.piles or not np.isfinite(self.tips).all():
            raise ValueError("an opinion needs a pile and finite tip levels")
        self.friction_top, self.nsf_bottom, self.Fnk_d = (
            np.broadcast_to(floats(printed), self.tips.shape) for printed in (friction_top, nsf_bottom, Fnk_d)
        )

    def reach(self, tip: float) -> tuple[float, float]:
        """The stretch that must have been measured."""
        diameter = max(pile.foot.D_eq for pile in self.piles)
        return tip + ABOVE * diameter, tip - DEEPEST * diameter

    @cached_property
    def lacks(self) -> list[NotComputable | None]:
        """For each tip, why the CPT gives no answer."""
        found: list[NotComputable | None] = []
        for tip in self.tips.tolist():
            try:
                self.profile.cpt.require(*self.reach(tip))
                found.append(None)
            except NotComputable as lack:
                found.append(lack)
        return found

    @cached_property
    def assumptions(self) -> list[Assumption]:
        given, site = self.given, self.site
        found = [Assumption("soil" if self.profile.has_ratio else "no_ratio")]
        if not given.xi:
            found.append(Assumption("xi", given.xi_for("best"), given.xi_for("high")))
        if site.dug >= DEEP_PIT and given.piles_first is None and not self.piles[0].low_vibration:
            found.append(Assumption("piles_first"))
        return found + self._assumed()

    def _assumed(self) -> list[Assumption]:
        estimated = self.given.settling and np.isnan(self.Fnk_d).any()
        found = []
        if np.isnan(self.friction_top).any() or (estimated and np.isnan(self.nsf_bottom).any()):
            found.append(Assumption("zones"))
        if self.given.groundwater_level is None and (estimated or self.site.dug):
            found.append(Assumption("water_depth", WATER_DEPTH["best"], WATER_DEPTH["light"]))
        return found

    def zones(self, stance: Stance) -> tuple[Array, Array]:
        """The bottom of the negative friction and the top of the shaft friction; a printed one binds the other."""
        surface = np.full_like(self.tips, self.site.surface)
        if stance == "ceiling":
            return surface, surface
        free = stance == "high" and not self.given.settling
        own = surface if free else np.minimum(self.profile.zone(_ZONE[stance], self.tips), surface)
        top, bottom = self.friction_top, self.nsf_bottom
        top = np.where(np.isnan(top), np.fmin(bottom, own) if stance == "low" else bottom, top)
        reach = top if stance == "low" else np.fmax(top, self.least_bottom if stance == "high" and not free else own)
        bottom = np.where(np.isnan(bottom), reach, bottom)
        bottom, top = (np.maximum(np.where(np.isnan(level), own, level), self.tips) for level in (bottom, top))
        return bottom, top

    @cached_property
    def least_bottom(self) -> Array:
        """How deep negative friction reaches at the least. Deep soft layers may be taken to have consolidated, but
        down to the first firm sand not by an author who counts no shaft friction above them."""
        highest, firm = (self.profile.zone(which, self.tips) for which in ("highest", "firm"))
        return floats(np.minimum(np.fmin(highest, np.maximum(self.friction_top, firm)), self.site.surface))

    def base(self, pile: Pile, cone: Cone, capped: bool) -> Array:
        """Rb;cal."""
        cpt, start = self.site.cpt(cone), qc_III_limit(capped, self.given.edition)
        known: dict[float, float] = self.profile.kept(("tip", self.site.key(cone), pile.foot.D_eq, start), dict)
        wanted = [
            tip for tip, lack in zip(self.tips.tolist(), self.lacks, strict=True) if not lack and tip not in known
        ]
        if wanted:
            known.update(zip(wanted, lowest_means(cpt, floats(wanted), pile.foot.D_eq, start)[0].tolist(), strict=True))
        qb_max = formulas.QB_MAX(
            alpha_p=needed(pile.alpha_p, "alpha_p"),
            beta=_beta(pile),
            s_shape=pile.shape_factor,
            qc_mean=floats([known.get(tip, np.nan) for tip in self.tips.tolist()]),
            qb_limit=limit("qb_limit", self.given.edition),
        )
        return floats(formulas.RB_CAL(A_b=pile.foot.area, qb_max=qb_max))

    def shaft(self, pile: Pile, friction: Array, top: Array) -> Array:
        """Rs;cal."""
        if pile.foot_friction_only and pile.base_height:
            top = np.minimum(top, self.tips + pile.base_height)
        return over_shaft(pile, self.profile.level, friction, np.maximum(top, self.tips), self.tips)

    def drag(self, pile: Pile, weights: Weights, bottom: Array) -> Array:
        """Fnk from the surface down to `bottom`, as the CPT gives it."""
        site, load, spacing = self.site, self.site.load(weights), self.given.spacing
        if weights == "light" and site.dug >= DEEP_PIT:  # unloaded soil need not settle
            return np.zeros_like(bottom)
        k = _K_IN_SITU if weights == "heavy" and pile.delta_over_phi == 1 else limit("k_nk_min", "2017")
        stress = np.where(self.profile.level <= site.surface, site.stress(weights) + load, 0.0)
        in_fill = 0.0 if weights == "light" or site.dug else FILL_WEIGHT[weights] * self.given.fill**2 / 2
        single = pile.shaft.perimeter * k * (integral_to(bottom, self.profile.level, stress) + in_fill)
        if weights != "light" or not spacing or spacing**2 <= pile.shaft.area:
            return floats(single)
        ground = replace(site.ground(weights), surcharge=load)
        shielded = {z: negative_friction(ground, pile, z, z, area=spacing**2) for z in set(bottom.tolist())}
        return np.minimum(single, [shielded[z] for z in bottom.tolist()])

    def design(self, pile: Pile, stance: Stance) -> Array:
        """Rc;d."""
        generous = stance in ("high", "ceiling")
        pile, cone = most_of(pile) if generous else pile, self.site.cone(stance, pile)
        friction = self.site.friction(cone, needed(pile.alpha_s, "alpha_s"), _FINE[stance])
        Rc = self.base(pile, cone, pile.auger and not generous) + self.shaft(pile, friction, self.zones(stance)[1])
        return Rc * MARGIN[stance] / self.given.divisor(stance)

    @cached_property
    def gross(self) -> Spread:
        """Rc;d, or Rt;d in tension. There is no ceiling where a plot left its scale."""
        low, best, high, ceiling = (
            pick([self.design(pile, stance) for pile in (self.piles[:1] if stance == "best" else self.piles)], axis=0)
            for stance, pick in zip(STANCES, (np.min, np.max, np.max, np.max), strict=True)
        )
        cpt = self.profile.cpt
        unknown = floats([np.nan if lack else 0.0 for lack in self.lacks])
        open_ended = [not self.tension and cpt.runs_off_scale(*self.reach(tip)) for tip in self.tips.tolist()]
        high = np.maximum(high, best)
        ceiling = np.where(open_ended, np.nan, np.maximum(ceiling, high))
        return Spread(np.minimum(low, best) + unknown, best + unknown, high + unknown, ceiling + unknown)

    def negative(self, stance: Stance) -> Array:
        """Fnk;d as the CPT gives it in these zones, whatever is printed. It is lightest at the top of the range."""
        if stance == "ceiling":
            return np.zeros_like(self.tips)
        bottom = self.zones(stance)[0]
        forces = [self.drag(pile, _WEIGHTS[stance], bottom) for pile in self.piles]
        return floats({"low": np.max, "high": np.min}[stance](forces, axis=0)) if stance != "best" else forces[0]

    @cached_property
    def net(self) -> Spread:
        """Rc;net;d, with the printed Fnk;d where there is one."""
        if self.tension:
            return self.gross
        drags = (np.where(np.isnan(self.Fnk_d), self.negative(s) * self.given.settling, self.Fnk_d) for s in STANCES)
        low, best, high = (np.maximum(force - drag, 0.0) for force, drag in zip(self.gross[:3], drags, strict=False))
        return Spread(np.minimum(low, best), best, np.maximum(high, best), self.gross.ceiling)


def most_of(pile: Pile) -> Pile:
    """Without a height, a wider foot may be a drill head that shapes the whole shaft, and need no β."""
    if pile.base is None or pile.base_height:
        return pile
    return replace(pile, shaft=pile.base, base=None, foot_friction_only=False)


def _beta(pile: Pile) -> float:
    try:
        return pile.foot_factor
    except ValueError:
        return _LOWEST_BETA
