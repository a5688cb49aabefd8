"""The soil that a CPT shows, its weight, and how deep it may drag a pile down."""

from collections.abc import Callable, Hashable
from functools import cached_property
from typing import Any, Literal, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from paaltoets.core.arrays import Array, at_level, floats, integral_to, running_integral
from paaltoets.core.cpt import STEP, Cpt, within
from paaltoets.core.ground import Layer
from paaltoets.core.tables import SoilKind

Mask = NDArray[np.bool_]
Weights = Literal["light", "best", "heavy"]
# Where a zone ends: under most of the very soft soil; under nearly all soft soil above the first firm sand; under the
# deepest soft layer; under the thin weak bands close below that one too; or under any weak band.
Zone = Literal["highest", "firm", "thick", "best", "deepest"]
Kind = Literal["peat", "very_soft", "soft", "sand", "unknown"]
Kept = TypeVar("Kept")

SOFT_LEFT = 1.5  # m of soft soil that may lie under the negative friction
_SMOOTH = 0.2  # m
_LAYER = 0.5  # m; anything thinner is a band
_INTERBEDDED = 4.0  # m under a soft layer, within which a weak band belongs to the same deposit
_FIRM = 8.0  # MPa
_SETTLING_SHARE = 0.75  # of the very soft soil: what lies deeper may be taken to have consolidated
# For the stresses: the soil of table 2.b, φ′, and the light, best and heavy saturated weight in kN/m³.
_KINDS: dict[Kind, tuple[SoilKind, float, tuple[float, float, float]]] = {
    "peat": ("peat", 15.0, (10.3, 11.0, 13.0)),
    "very_soft": ("clay", 17.5, (14.0, 15.0, 17.0)),
    "soft": ("clay", 22.5, (15.0, 17.0, 19.0)),
    "sand": ("sand", 30.0, (19.0, 20.0, 21.0)),
    "unknown": ("clay", 22.5, (14.0, 17.0, 19.0)),
}
_CLAY_OR_PEAT = (12.0, 14.5, 17.0)  # very soft soil without a friction ratio
_DRY_SAND = 2.0  # kN/m³ less above the water


class Profile:
    """A CPT read as soil, on an even grid from the ground level down. `friction_ratio` is in %, NaN where void."""

    def __init__(self, cpt: Cpt, friction_ratio: ArrayLike | None = None, ground_level: float | None = None) -> None:
        self.cpt = cpt
        self.top = float(max(cpt.level[0], cpt.level[0] if ground_level is None else ground_level))
        self.level = floats(np.linspace(self.top, cpt.level[-1], max(round((self.top - cpt.level[-1]) / STEP), 1) + 1))
        self.measured: Mask = (self.level <= cpt.level[0] + STEP) & ~within(self.level, cpt.gaps)
        qc, ratio = _smoothed(cpt.at(self.level)), np.full_like(self.level, np.nan)
        if friction_ratio is not None:
            if floats(friction_ratio).shape != cpt.level.shape:
                raise ValueError("give one friction ratio for each level of the CPT")
            ratio = _smoothed(at_level(self.level, cpt.level, floats(friction_ratio)))
        blind = np.isnan(ratio)
        self.has_ratio = bool(np.mean(blind[self.measured]) < 0.5) if self.measured.any() else False
        self.peat: Mask = self.measured & (ratio >= 5) & (qc < 2)
        self.very_soft: Mask = self.peat | (self.measured & (qc < 1))
        self.soft: Mask = self.very_soft | (self.measured & np.where(blind, qc < 2, (qc < 2.5) & (ratio > 2)))
        self.sand: Mask = self.measured & ~self.soft
        self.sure_sand: Mask = self.sand & ((ratio < 1.5) | (qc >= 12))
        self.maybe_loam: Mask = self.sand & (qc < 9) & (blind | (ratio > 2))  # as programs classify it
        self._weak: Mask = self.soft | (self.measured & ~self.sure_sand & (cpt.at(self.level) < 2.5))  # however thin
        self._firm: Mask = self.measured & (qc >= _FIRM)
        self._kept: dict[Hashable, Any] = {}

    def kept(self, key: Hashable, compute: Callable[[], Kept]) -> Kept:
        """What many rows of a table share is computed once."""
        if key not in self._kept:
            self._kept[key] = compute()
        found: Kept = self._kept[key]
        return found

    @cached_property
    def strata(self) -> list[tuple[float, float, Kind]]:
        """Top, bottom and kind, from the ground level down."""
        kinds = np.select([self.peat, self.very_soft, self.soft, self.sand], [0, 1, 2, 3], 4)
        starts = np.flatnonzero(np.diff(kinds, prepend=-1))
        edges = self._edges[[*starts, len(kinds)]].tolist()
        return [(edges[at], edges[at + 1], list(_KINDS)[kind]) for at, kind in enumerate(kinds[starts].tolist())]

    def layers(self, weights: Weights = "best") -> list[Layer]:
        layers = []
        for top, bottom, kind in self.strata:
            soil, phi, choices = _KINDS[kind]
            choices = _CLAY_OR_PEAT if kind == "very_soft" and not self.has_ratio else choices
            wet = choices[("light", "best", "heavy").index(weights)]
            layers.append(Layer(top, bottom, soil, wet - _DRY_SAND * (kind == "sand"), wet, phi))
        return layers

    def thickness(self, soil: Mask, top: ArrayLike, bottom: ArrayLike) -> Array:
        """How many m of this soil lie between two levels."""
        share = floats(soil)
        return np.maximum(integral_to(bottom, self.level, share) - integral_to(top, self.level, share), 0.0)

    def zone(self, which: Zone, tips: ArrayLike) -> Array:
        """For each tip, the level at which negative skin friction ends and shaft friction starts."""
        tips = np.atleast_1d(floats(tips))
        if which == "firm":
            highest = self.zone("highest", tips)
            firm = self.runs(self._firm, _LAYER)[0]
            reach = np.maximum(np.append(firm, -np.inf)[np.searchsorted(-firm, -highest)], tips)
            wanted = self.thickness(self.soft, self.top, self.zone("thick", reach)) - SOFT_LEFT
            return np.minimum(
                self.level[np.searchsorted(running_integral(self.level, floats(self.soft)), wanted)], highest
            )
        tops, bottoms = self._settling[which]
        count = np.searchsorted(-tops, -tips)
        if which == "highest":
            wanted = _SETTLING_SHARE * self.thickness(self.very_soft, self.top, tips)
            count = np.minimum(np.searchsorted(self.thickness(self.very_soft, self.top, bottoms), wanted) + 1, count)
        return floats(np.maximum(np.append(self.top, bottoms)[count], tips))

    @cached_property
    def _settling(self) -> dict[Zone, tuple[Array, Array]]:
        """The layers under which a zone may end."""
        thick, (tops, bottoms) = self.runs(self.soft, _LAYER), self.runs(self._weak, 0.0)
        near = tops > np.append(np.inf, thick[1])[np.searchsorted(-thick[0], -bottoms)] - _INTERBEDDED
        best = tops[near], bottoms[near]
        return {"highest": self.runs(self.very_soft, 1.0), "thick": thick, "best": best, "deepest": (tops, bottoms)}

    def runs(self, soil: Mask, least: float) -> tuple[Array, Array]:
        """The tops and bottoms of the layers of this soil that are at least this thick."""
        ends = self._edges[np.flatnonzero(np.diff(np.concatenate(([0], soil, [0]))))]
        thick = ends[::2] - ends[1::2] >= least
        return ends[::2][thick], ends[1::2][thick]

    @cached_property
    def _edges(self) -> Array:
        return np.concatenate(([self.top], (self.level[1:] + self.level[:-1]) / 2, self.level[-1:]))


def _smoothed(values: Array) -> Array:
    """A running median, which drops spikes and leaves a boundary where it is. NaN where most readings are void."""
    reach = round(_SMOOTH / STEP / 2)
    windows = np.sort(np.lib.stride_tricks.sliding_window_view(np.pad(values, reach, mode="edge"), 2 * reach + 1))
    known = np.isfinite(windows).sum(axis=1)
    return floats(np.where(known > reach, windows[np.arange(len(values)), known // 2], np.nan))
