"""The band: what the accepted readings of the method give for one CPT, with the error of reading a plot."""

from dataclasses import dataclass, replace
from functools import cached_property, reduce
from operator import or_
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from paaltoets.core import formulas, tables
from paaltoets.core.arrays import Array, floats, integral_to
from paaltoets.core.bearing import qc_III_limit
from paaltoets.core.cpt import STEP, Cpt, within
from paaltoets.core.ground import Ground, reduced
from paaltoets.core.interval import Interval
from paaltoets.core.koppejan import (
    ABOVE,
    DEEPEST,
    SHALLOWEST,
    Trajectories,
    Trials,
    inner_trials,
    sampled_trials,
    trials,
)
from paaltoets.core.pile import Pile, Section, needed
from paaltoets.core.shaft import cut_off, limit, mean_qc, shaft_resistance

NUMERICS = 0.01  # rounded diameters and areas, and the order of sums
_CONE_RANGE = 100.0  # MPa: the most that a stretch off the scale can hide
_SOFT_QC = 4.0  # MPa; softer soil is probably clay, loam or peat
_SAND_QC = 2.0  # MPa; softer soil is, whatever its friction ratio
_SAND_RATIO, _FINE_RATIO = 1.2, 2.0  # %

# How a program may count soil along the shaft when its layers are not known.
# sand: all of it with the αs of sand. nothing: no friction in soft soil. table: table 7.d in soft soil.
# loam: table 7.d wherever the CPT does not prove sand; programs do call layers of 8 MPa loam.
FineSoil = Literal["sand", "nothing", "table", "loam"]


@dataclass(frozen=True, slots=True)
class TipBand:
    """In MPa. The bands of the three trajectories hold every turning level whose qc_mean is acceptable."""

    qc_I: Interval
    qc_II: Interval
    qc_III: Interval
    qc_mean: Interval
    best: Trajectories  # by the method "norm"
    off_scale: bool = False  # `best` is only a lower bound

    def __or__(self, other: "TipBand") -> "TipBand":
        names = ("qc_I", "qc_II", "qc_III", "qc_mean")
        return replace(self, **{name: getattr(self, name) | getattr(other, name) for name in names})


@dataclass(frozen=True, slots=True)
class Band:
    tip: TipBand
    qb_max: Interval
    Rb_cal: Interval
    Rs_cal: Interval


class Bands:
    """The bands of one CPT. `friction_ratio`, in % at the CPT's levels, helps to tell sand from fine soil."""

    def __init__(self, cpt: Cpt, edition: tables.Edition = "2017", friction_ratio: ArrayLike | None = None) -> None:
        self.cpt, self.edition = cpt, edition
        self._ratio = np.full_like(cpt.qc, np.nan) if friction_ratio is None else floats(friction_ratio)
        self._step = max(cpt.step, STEP)
        self._tips: dict[tuple[float, float, float | None], TipBand] = {}

    @cached_property
    def _highest(self) -> Cpt:
        """The CPT at its highest where it runs off the scale."""
        dense = self.cpt.dense
        if not dense.off_scale:
            return dense
        return dense.with_qc(dense.level, np.where(within(dense.level, dense.off_scale), _CONE_RANGE, dense.qc))

    def tip(self, tip: float, foot: Section, qc_III_limit: float | None = None) -> TipBand:
        """Raises NotComputable for a CPT that is too short or has a gap. An oblong foot has two readings of Deq."""
        return reduce(or_, (self._tip(tip, D, qc_III_limit) for D in dict.fromkeys((foot.D_eq, foot.D_area))))

    def _tip(self, tip: float, D: float, start: float | None) -> TipBand:
        if (tip, D, start) in self._tips:
            return self._tips[tip, D, start]
        cpt, step = self.cpt, self._step
        shallowest, deepest, top = tip - SHALLOWEST * D, tip - DEEPEST * D, tip + ABOVE * D
        cpt.require(top, deepest)
        off_scale = cpt.runs_off_scale(top, deepest)
        exact = trials(cpt, tip, shallowest, deepest, top, start)
        tried = [exact, sampled_trials(cpt, tip, shallowest, deepest, top, start)]
        # The points of a plot are not the samples that the author had.
        if not cpt.qc_error and (inner := inner_trials(cpt, tip, shallowest, deepest, top, start)):
            tried.append(inner)
        shift = step / 2 + cpt.level_error
        for line in (cpt, self._highest) if off_scale else (cpt,):
            for dz in (-shift, shift):
                first = min(shallowest + step, tip - step / 2)
                tried.append(trials(line, tip + dz, first + dz, deepest - step + dz, top + dz, start))
        if start is not None:  # some put the limit on the mean of trajectory III instead of on its start
            free = trials(self._highest, tip, shallowest, deepest, top)
            tried.append(replace(free, qc_III=np.minimum(free.qc_III, start)))
        lowest = min(float(one.qc_mean.min()) for one in tried)
        highest = max(_highest_choice(one, shallowest - step - shift, deepest + step + shift) for one in tried)
        near = [one.qc_mean <= highest * (1 + NUMERICS) + 2 * cpt.qc_error for one in tried]
        ranges = [
            np.concatenate([getattr(one, name)[keep] for one, keep in zip(tried, near, strict=True)])
            for name in ("qc_I", "qc_II", "qc_III")
        ]
        qc_I, qc_II, qc_III = (self._widened(float(found.min()), float(found.max())) for found in ranges)
        band = TipBand(qc_I, qc_II, qc_III, self._widened(lowest, highest), exact[exact.qc_mean.argmin()], off_scale)
        self._tips[tip, D, start] = band
        return band

    def _widened(self, low: float, high: float) -> Interval:
        error = self.cpt.qc_error
        return Interval(max(low * (1 - NUMERICS) - error, 0.0), high * (1 + NUMERICS) + error)

    @cached_property
    def _cuts(self) -> tuple[Cpt, Cpt, Cpt]:
        """The lowest, the usual and the highest cut-off. A plot's error may decide whether a peak is thick."""
        dense, error = self.cpt.dense, self.cpt.qc_error
        low = cut_off(dense.with_qc(dense.level, dense.qc - error), self.edition)
        high = cut_off(dense.with_qc(dense.level, self._highest.qc + error), self.edition, rule="thick")
        return low, cut_off(dense, self.edition), high

    @cached_property
    def _soil(self) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
        """Where the soil is soft, and where it is certainly sand: by its friction ratio, or a thick peak."""
        dense = self.cpt.dense
        ratio = self._ratio[np.minimum(np.searchsorted(-self.cpt.level, -dense.level), len(self._ratio) - 1)]
        sand = (ratio < _SAND_RATIO) & (dense.qc > _SAND_QC) | (self._cuts[1].qc > limit("cut_thin", self.edition))
        return ((dense.qc < _SOFT_QC) | (ratio >= _FINE_RATIO)) & ~sand, sand

    def mean_qc(self, top: float, bottom: float, *, cut: bool = True) -> Interval:
        """With or without the cut-off. Either end may lie a sample off."""
        self.cpt.require(top, bottom)
        dense, error = self.cpt.dense, self.cpt.qc_error
        slack = min(self._step + self.cpt.level_error, (top - bottom) / 3)
        tops, bottoms = top + slack * floats([-1, -1, 1, 1]), bottom + slack * floats([-1, 1, -1, 1])
        low, high = (mean_qc(line, tops, bottoms) for line in (self._cuts[::2] if cut else (dense, self._highest)))
        margin = 0.0 if cut else error  # the cut-offs hold it already
        return Interval(max(low.min() - margin, 0.0) * (1 - NUMERICS), (high.max() + margin) * (1 + NUMERICS)).through(
            float
        )

    def friction(self, top: float, bottom: float, alpha_s: float, fine: FineSoil = "sand") -> Interval:
        """∫ αs·qc dz in kN for each m of perimeter."""
        (low, _, high), (soft, sand) = self._cuts, self._soil
        in_fine = {"sand": alpha_s, "nothing": 0.0}.get(fine, max(alpha_s, highest_fine_factor()))
        alpha = np.where(~sand if fine == "loam" else soft, in_fine, alpha_s)
        return self._integral(top, bottom, *(formulas.QS(alpha_s=alpha, qc_cut=cut.qc) * 1000 for cut in (low, high)))

    def soft_length(self, top: float, bottom: float) -> float:
        """How many m of this stretch may be left out as clay or peat."""
        return float(np.diff(integral_to([top, bottom], self.cpt.dense.level, floats(self._soil[0])))[0])

    def usual_integral(self, top: float, bottom: float) -> float:
        """∫ qc dz in MPa·m with the usual cut-off."""
        cut = self._cuts[1]
        return max(float(np.diff(integral_to([top, bottom], cut.level, cut.qc))[0]), 0.0)

    def _integral(self, top: float, bottom: float, low: Array, high: Array) -> Interval:
        """Either end may lie a sample off."""
        level, slack = self.cpt.dense.level, self._step + self.cpt.level_error
        if top <= bottom:
            return Interval(0.0, 0.0)
        self.cpt.require(top, bottom)
        least = float(np.diff(integral_to([top - slack, bottom + slack], level, low))[0])
        most = float(np.diff(integral_to([top + slack, bottom - slack], level, high))[0])
        return Interval(max(least, 0.0) * (1 - NUMERICS), most * (1 + NUMERICS))

    def capacity(
        self, pile: Pile, tips: ArrayLike, friction_top: ArrayLike, ground: Ground | None = None
    ) -> list[Band]:
        """One band for each tip. Without `ground`, the shaft's band spans every soil that the CPT allows."""
        tips, tops = np.broadcast_arrays(np.atleast_1d(floats(tips)), floats(friction_top))
        bands = self
        if ground is None:
            shafts = [
                self._shaft_in_any_soil(pile, float(top), float(tip)) for top, tip in zip(tops, tips, strict=True)
            ]
        else:
            lowered = reduced(self.cpt, ground, pile.low_vibration)
            if not np.allclose(lowered.qc, self.cpt.at(lowered.level)):
                bands = Bands(lowered, self.edition)
            shafts = bands._shafts(pile, tops, tips, ground)
        factors = {
            "alpha_p": Interval.of(needed(pile.alpha_p, "alpha_p")),
            "beta": Interval.of(pile.foot_factor),
            "s_shape": Interval.of(pile.shape_factor),
            "qb_limit": Interval.of(limit("qb_limit", self.edition)),
        }
        found = []
        for tip, Rs in zip(tips.tolist(), shafts, strict=True):
            # Not every program applies the auger rule.
            band = bands.tip(tip, pile.foot, qc_III_limit(pile.auger, self.edition)) | bands.tip(tip, pile.foot)
            qb = formulas.QB_MAX.interval(factors | {"qc_mean": band.qc_mean})
            found.append(
                Band(band, qb, formulas.RB_CAL.interval({"A_b": Interval.of(pile.foot.area), "qb_max": qb}), Rs)
            )
        return found

    def _shaft_in_any_soil(self, pile: Pile, top: float, tip: float) -> Interval:
        alpha_s, foot_top = needed(pile.alpha_s, "alpha_s"), min(top, tip + pile.base_height)

        def friction(upper: float) -> Interval:
            return self.friction(upper, tip, alpha_s, "nothing") | self.friction(upper, tip, alpha_s, "loam")

        top = foot_top if pile.foot_friction_only else top
        perimeter = Interval(pile.shaft.perimeter, pile.shaft.perimeter + 2 * np.pi * pile.taper * max(top - tip, 0))
        on_foot = friction(foot_top) * (pile.foot.perimeter - pile.shaft.perimeter)
        return friction(top) * perimeter + (on_foot | Interval.of(0.0))

    def _shafts(self, pile: Pile, tops: Array, tips: Array, ground: Ground) -> list[Interval]:
        dense, error = self.cpt.dense, self.cpt.qc_error
        # Peat may count for nothing even when a factor for fine soil is given.
        no_peat = [replace(layer, shaft_factor=0.0) if layer.soil == "peat" else layer for layer in ground.layers]
        lowest, highest = (
            dense.with_qc(dense.level, dense.qc - error),
            dense.with_qc(dense.level, self._highest.qc + error),
        )
        low = shaft_resistance(lowest, pile, tops, tips, replace(ground, layers=no_peat), self.edition)
        high = shaft_resistance(highest, pile, tops, tips, ground, self.edition, rule="thick")
        cut, slack = self._cuts[2], self._step + self.cpt.level_error
        one_sample = (cut.at(tops) + cut.at(tips)) * (tops > tips) * slack
        at_ends = formulas.QS(alpha_s=pile.alpha_s or 0.0, qc_cut=one_sample) * 1000 * pile.shaft.perimeter
        ends = zip(np.maximum(low - at_ends, 0).tolist(), (high + at_ends).tolist(), strict=True)
        return [Interval(least * (1 - NUMERICS), most * (1 + NUMERICS)) for least, most in ends]


def _highest_choice(tried: Trials, shallowest: float, deepest: float) -> float:
    """The most that a program keeps: it may skip the levels at either end, and may choose by qc;I + qc;II."""
    mean, under = tried.qc_mean, tried.qc_I + tried.qc_II
    inner = (tried.bottom <= shallowest) & (tried.bottom >= deepest)
    choices = [mean.min(), mean[under.argmin()]]
    if inner.any():
        choices += [mean[inner].min(), mean[inner][under[inner].argmin()]]
    return float(max(choices))


def highest_fine_factor() -> float:
    fact = tables.alpha_s_fine("clay", _SOFT_QC)
    return fact.value if fact else 0.0
