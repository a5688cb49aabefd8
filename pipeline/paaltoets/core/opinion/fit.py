"""One scale, and one constant for each CPT, that reproduce a whole table of capacities.

Below the top of the friction zone, that top and Fnk both only add a constant for each metre of perimeter. So a
table is `scale × (Rb + Rs) + perimeter × constant`, whatever the author chose. A fit that fails proves nothing.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from paaltoets.core.arrays import Array, floats, integral_to
from paaltoets.core.band import Bands
from paaltoets.core.bearing import qc_III_limit
from paaltoets.core.opinion.compression import Opinion, most_of
from paaltoets.core.opinion.site import Cone, Fine, Reduction
from paaltoets.core.opinion.tension import TensionOpinion
from paaltoets.core.pile import Pile, needed
from paaltoets.core.shaft import limit

FEWEST_ROWS = 6
CLOSE, WRONG = 0.03, 0.10  # of a capacity: within this a row fits, and beyond that it is too high
_MOST, _MOST_OF_A_CPT, _FEWEST_TIPS = 0.75, 0.65, 3
_SLACK = 0.01  # of a capacity, for how its tip resistance was averaged
_SMALL = 100.0  # kN; smaller capacities are measured against this
_MOST_ZONES, _DIP = 12, 4.0  # a program may end the negative friction under any band of fewer MPa


class Method(NamedTuple):
    """What an author chooses for a whole table."""

    reduction: Reduction
    capped: bool  # trajectory III of an auger pile
    fine: Fine
    cut: float  # MPa along the shaft


@dataclass(frozen=True, slots=True)
class Fit:
    method: Method
    scale: float  # 1 / (ξ·γ)
    lawful_scale: float  # the most that the factors allow
    inflated: bool  # the scale is over 10 % too high, and no lawful one fits nearly as well
    unreduced: bool  # only without a reduction for the excavation does the table fit
    fitted: list[Array]  # for each opinion; NaN where it has no answer
    too_high: list[NDArray[np.bool_]]  # the rows that stand out
    friction_top: list[Array]  # the highest level from which shaft friction can have been counted, or NaN
    agreeing: list[bool]  # whether the rows of its CPT fit, which shows that it is the CPT that was used


class _Trial(NamedTuple):
    misfit: float
    scale: float
    fitted: Array


def fit(
    opinions: Sequence[Opinion], printed: Sequence[ArrayLike], rounding: float = 1.0, net: bool = True
) -> Fit | None:
    """`printed` has the capacities at each opinion's tips, rounded to `rounding` kN. None when nothing fits."""
    table = _Table(opinions, printed, net)
    if len(table.y) < max(FEWEST_ROWS, 2 * len(table.rows_of) + 2):
        return None
    models = {method: table.model(method) for method in _methods(opinions)}
    lawful = max(1 / one.given.divisor("high", one.tension) for one in opinions)
    trials = {method: table.solve(model, lawful, free=True) for method, model in models.items()}
    method = min(trials, key=lambda method: trials[method].misfit)
    misfit, scale, fitted = trials[method]
    close = np.abs(table.y - fitted) <= CLOSE * table.size + rounding
    if close.mean() < _MOST or scale <= 0:
        return None

    def clearly_worse(others: list[_Trial]) -> bool:
        return bool(others) and min(other.misfit for other in others) > 2 * misfit + 0.005

    inflated = scale > (1 + WRONG) * lawful and clearly_worse([table.solve(m, lawful) for m in models.values()])
    # A reduction is nearly one factor on all rows, so only the scale that the report states tells it from none.
    stated = 1 / opinions[0].given.divisor("best", opinions[0].tension)
    lowered = [table.solve(model, lawful) for other, model in models.items() if other.reduction != "none"]
    unreduced = method.reduction == "none" and stated * (1 - CLOSE) < scale and not inflated and clearly_worse(lowered)
    agreeing = np.zeros_like(close)
    comparable = np.zeros_like(close)
    for rows in table.rows_of:
        agreeing[rows] = close[rows].mean() >= _MOST_OF_A_CPT and len(set(table.tips[rows])) >= _FEWEST_TIPS
        # In another layer of sand an author may take other zones, so a row needs a fitting one in its own.
        comparable[rows] = np.isin(table.layer[rows], table.layer[rows][close[rows]])
        # Several high rows at the top are those of a friction zone that starts below them.
        upper = table.tips[rows] > table.tips[rows][close[rows]].max(initial=-np.inf)
        comparable[rows] &= ~upper | (len(set(table.tips[rows][upper])) == 1)
    over = np.where(comparable & (table.y >= _SMALL), table.y - fitted - WRONG * table.size - rounding, 0.0)
    excess = table.split(np.where(agreeing, over, np.nan))
    too_high = [_stands_out(one, method, scale, part) for one, part in zip(opinions, excess, strict=True)]
    fits = [bool(np.isfinite(part).any()) for part in excess]
    # Only the stated scale tells how much of a capacity is shaft friction.
    most = table.split(np.where(agreeing & (abs(scale / stated - 1) < CLOSE), fitted * (1 + _SLACK) + rounding, np.nan))
    tops = [
        _friction_top(one, method, part + one.Fnk_d if net else part) for one, part in zip(opinions, most, strict=True)
    ]
    return Fit(method, scale, lawful, inflated, unreduced, table.split(fitted), too_high, tops, fits)


def _methods(opinions: Sequence[Opinion]) -> list[Method]:
    first = opinions[0]
    reductions: list[Reduction] = ["full", "root", "none"] if any(one.site.dug for one in opinions) else ["none"]
    capped = [True, False] if not first.tension and any(p.auger for one in opinions for p in one.piles) else [False]
    fines: list[Fine] = ["none", "clay"]
    return [Method(*choice) for choice in product(reductions, capped, fines, (np.inf, limit("cut_thin", "2017")))]


def _strongest(opinion: Opinion) -> Pile:
    """Of the piles that the report may mean, so that no other one explains a scale that is too high."""
    return max(
        map(most_of, opinion.piles),
        key=lambda pile: (pile.foot.area * (pile.alpha_p or 0), pile.alpha_s or 0, pile.alpha_t or 0),
    )


def _stands_out(opinion: Opinion, method: Method, scale: float, excess: Array) -> NDArray[np.bool_]:
    """Near a thin weak layer, sound programs differ by more than a row may; the band of the tip tells how much."""
    found = excess > 0
    pile, cone = _strongest(opinion), Cone(method.reduction)
    for row in np.flatnonzero(found & (not opinion.tension)):
        bands = opinion.profile.kept(("bands", opinion.site.key(cone)), lambda: Bands(opinion.site.cpt(cone)))
        band = bands.tip(float(opinion.tips[row]), pile.foot, qc_III_limit(method.capped, opinion.given.edition))
        latitude = band.qc_mean.high / max(band.best.qc_mean, 0.01) - 1 - CLOSE
        found[row] = excess[row] > scale * opinion.base(pile, cone, method.capped)[row] * latitude
    return found


def _friction_top(opinion: Opinion, method: Method, Rc_d: Array) -> Array:
    """How far up the sand must count to give these resistances."""
    if opinion.tension or np.isnan(Rc_d).all():
        return np.full_like(Rc_d, np.nan)
    pile, level = opinion.piles[0], opinion.profile.level
    cone = Cone(method.reduction if opinion.site.dug else "none")
    friction = opinion.site.friction(cone, needed(pile.alpha_s, "alpha_s"), "none", limit=method.cut)
    Rs = Rc_d * opinion.given.divisor("best") - opinion.base(pile, cone, method.capped)
    left_out = integral_to(opinion.tips, level, friction) - np.maximum(Rs, 0.0) / pile.shaft.perimeter
    at = np.searchsorted(integral_to(level, level, friction), np.nan_to_num(left_out))
    return floats(np.where(np.isnan(left_out), np.nan, level[at]))


class _Table:
    """The rows of all opinions in one array; a model has a line of it for each choice of the zones."""

    def __init__(self, opinions: Sequence[Opinion], printed: Sequence[ArrayLike], net: bool) -> None:
        self.opinions, self.piles = opinions, [_strongest(one) for one in opinions]
        sizes = [len(one.tips) for one in opinions]
        y = np.concatenate([np.atleast_1d(floats(part)) for part in printed])
        self.ends = np.cumsum(sizes)[:-1]
        # Programs print a negative net capacity as 0.
        self.used = (y > 0) & np.array([lack is None for one in opinions for lack in one.lacks])
        self.y, self.size = y[self.used], np.maximum(y[self.used], _SMALL)
        self.tips = np.concatenate([one.tips for one in opinions])[self.used]
        self.layer = np.concatenate([one.profile.zone("deepest", one.tips) for one in opinions])[self.used]
        self.perimeter = np.repeat([pile.shaft.perimeter for pile in self.piles], sizes)[self.used]
        owners = np.repeat([id(one.profile) for one in opinions], sizes)[self.used]
        profiles, self.cpt = np.unique(owners, return_inverse=True)
        self.rows_of = [np.flatnonzero(self.cpt == index) for index in range(len(profiles))]
        self.tops = [self._tops(one) for one in opinions]
        self.offset = self._joined(
            [self._offset(*parts, net) for parts in zip(opinions, self.piles, self.tops, strict=True)]
        )

    def _tops(self, one: Opinion) -> Array:
        """Each choice of the zones: by tip as we would, at one level above all tips, or under a dip between them."""
        tips = np.concatenate([other.tips for other in self.opinions if other.profile is one.profile])
        dips = one.profile.runs(one.profile.cpt.at(one.profile.level) < _DIP, 0.0)[1]
        levels = np.resize(np.append(tips.max(), dips[(dips < tips.max()) & (dips > tips.min())]), _MOST_ZONES)
        if one.tension:
            return np.tile(levels[0], (2, len(one.tips)))
        by_tip = (one.zones(stance)[1] for stance in ("best", "low", "high"))
        return np.vstack([np.maximum(levels[:, None], one.tips), *by_tip, one.profile.zone("thick", one.tips)])

    def _offset(self, one: Opinion, pile: Pile, tops: Array, net: bool) -> Array:
        """What the scale does not apply to."""
        if isinstance(one, TensionOpinion):
            return np.vstack([one.weight(pile, "high"), np.zeros_like(one.tips)])
        drag = one.drag(pile, "best", tops) * one.given.settling
        return floats(-np.where(np.isnan(one.Fnk_d), drag, one.Fnk_d) * net)

    def model(self, method: Method) -> Array:
        parts = []
        for one, pile, tops in zip(self.opinions, self.piles, self.tops, strict=True):
            cone = Cone(method.reduction if one.site.dug else "none")
            alpha = needed(pile.alpha_t if one.tension else pile.alpha_s, "a pile class factor")
            friction = one.site.friction(cone, alpha, method.fine, limit=method.cut, share=0.5 if one.tension else 1)
            parts.append(
                one.shaft(pile, friction, tops) + (0.0 if one.tension else one.base(pile, cone, method.capped))
            )
        return self._joined(parts)

    def _joined(self, parts: list[Array]) -> Array:
        return np.concatenate(parts, axis=1)[:, self.used]

    def split(self, values: Array) -> list[Array]:
        whole = np.full(len(self.used), np.nan)
        whole[self.used] = values
        return np.split(whole, self.ends)

    def solve(self, model: Array, scale: float, free: bool = False) -> _Trial:
        """The zones and the constant of each CPT at this scale; if it is `free`, in turn with the scale."""
        trial, zones = self._constants(model, scale)
        every = np.arange(len(self.y))
        for start in (np.zeros_like(zones), zones) if free else ():
            for _ in range(2):
                scale = self._scale(model[start, every], self.y - self.offset[start, every])
                other, start = self._constants(model, scale)
                trial = min(trial, other, key=lambda one: one.misfit)
        return trial

    def _constants(self, model: Array, scale: float) -> tuple[_Trial, NDArray[np.intp]]:
        rest = (self.y - self.offset - scale * model) / self.perimeter
        fitted, zones = np.empty_like(self.y), np.empty(len(self.y), dtype=np.intp)
        for rows in self.rows_of:
            miss = (rest[:, rows] - np.median(rest[:, rows], axis=1, keepdims=True)) * self.perimeter[rows]
            zones[rows] = best = np.argmin(np.minimum(np.abs(miss) / self.size[rows], WRONG).sum(axis=1))
            fitted[rows] = self.y[rows] - miss[best]
        return _Trial(float(np.minimum(np.abs(self.y - fitted) / self.size, WRONG).mean()), scale, fitted), zones

    def _scale(self, x: Array, y: Array) -> float:
        """The slope with the least absolute deviations, by reweighted least squares: a wrong row does not pull it."""
        x, y, weight, slope = x / self.perimeter, y / self.perimeter, np.ones_like(x), 0.0
        for _ in range(15):
            total = np.bincount(self.cpt, weight)
            dx, dy = (values - (np.bincount(self.cpt, weight * values) / total)[self.cpt] for values in (x, y))
            slope = float((weight * dx) @ dy / max((weight * dx) @ dx, 1e-9))
            weight = 1 / np.maximum(np.abs(dy - slope * dx), 0.002 * self.size / self.perimeter)
        return slope
