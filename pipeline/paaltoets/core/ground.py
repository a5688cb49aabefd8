"""The layers around a pile, their effective stress, and what lowers qc after the CPT was made."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from paaltoets.core import formulas
from paaltoets.core.arrays import Array, at_level, falling, floats
from paaltoets.core.cpt import Cpt
from paaltoets.core.tables import SoilKind


@dataclass(frozen=True, slots=True)
class Layer:
    top: float
    bottom: float
    soil: SoilKind = "sand"
    gamma: float = 18.0  # kN/m³, above the water table
    gamma_sat: float = 20.0
    phi: float = 30.0  # degrees
    qc_factor: float = 1.0  # a reduction of qc that is given rather than computed
    shaft_factor: float = 1.0  # on qc along the shaft only: below 1 in coarse soil, 0 for no friction
    e_min: float = 0.4  # the void ratios, for compaction
    e_max: float = 0.8

    @property
    def coarse(self) -> bool:
        return self.soil in ("sand", "gravel")


@dataclass(frozen=True, slots=True)
class Excavation:
    level: float
    edge_distance: float | None = None  # from the pile to the pit's edge; None for a wide pit
    piles_first: bool = False  # the piles were installed before digging
    before_cpt: bool = False  # the CPT has already felt it
    two_sided: bool = False  # a trench with the pile in the middle, instead of one edge


@dataclass(frozen=True, slots=True)
class Ground:
    """Layers from the ground level at the time of the CPT down; the last goes on. Stresses in kPa."""

    layers: Sequence[Layer]
    groundwater_level: float
    surcharge: float = 0.0
    ocr: float = 1.0
    excavation: Excavation | None = None
    gamma_water: float = 10.0

    def __post_init__(self) -> None:
        if not self.layers or any(layer.bottom > layer.top for layer in self.layers):
            raise ValueError("the ground needs layers, each with its top above its bottom")
        if any(abs(upper.bottom - lower.top) > 1e-3 for upper, lower in pairwise(self.layers)):
            raise ValueError("each layer must start where the one above it ends")
        if self.ocr < 1:
            raise ValueError("the overconsolidation ratio is at least 1")

    @property
    def surface(self) -> float:
        """The ground level around the finished pile."""
        return min(self.layers[0].top, self.excavation.level) if self.excavation else self.layers[0].top

    @property
    def boundaries(self) -> Array:
        """The levels at which a weight or a factor may jump."""
        return falling(
            [layer.top for layer in self.layers], min(self.groundwater_level, self.layers[0].top), self.surface
        )

    def index(self, level: ArrayLike) -> NDArray[np.intp]:
        """Of the layer at each level; a boundary belongs to the layer under it."""
        tops = floats([layer.top for layer in self.layers])
        return np.maximum(np.searchsorted(-tops, -floats(level), side="right") - 1, 0)

    def field(self, name: str, level: ArrayLike) -> Array:
        return floats(floats([getattr(layer, name) for layer in self.layers])[self.index(level)])

    def effective_weight(self, level: ArrayLike, gamma_weight: float = 1.0) -> Array:
        """γ′; a design value when the soil's weight is divided by `gamma_weight`."""
        wet = self.field("gamma_sat", level) / gamma_weight - self.gamma_water
        return floats(np.where(floats(level) > self.groundwater_level, self.field("gamma", level) / gamma_weight, wet))

    def original_stress(self, level: ArrayLike, gamma_weight: float = 1.0) -> Array:
        """σ′v before excavation and surcharge."""
        edges = falling(self.boundaries, floats(level).min(initial=self.boundaries[-1]) - 1)
        weights = self.effective_weight((edges[1:] + edges[:-1]) / 2, gamma_weight)
        return at_level(level, edges, np.concatenate(([0.0], np.cumsum(weights * -np.diff(edges)))))

    def stress(self, level: ArrayLike, gamma_weight: float = 1.0) -> Array:
        """σ′v around the finished pile."""
        stress = self.original_stress(level, gamma_weight)
        if pit := self.excavation:
            stress = stress - _influence(pit, floats(level)) * self.original_stress(self.surface, gamma_weight)
        return floats(np.where(floats(level) > self.surface, 0.0, np.maximum(stress + self.surcharge, 0.0)))


def _influence(pit: Excavation, level: Array) -> Array:
    """The share of the removed weight that is felt at a level: the elastic spreading of Begemann."""
    if pit.edge_distance is None:
        return np.ones_like(level)
    angle = np.arctan2(pit.edge_distance, np.maximum(pit.level - level, 0.0))
    side = (angle + np.sin(angle) * np.cos(angle)) / math.pi
    return floats(2 * side if pit.two_sided else 0.5 + side)


def reduced(cpt: Cpt, ground: Ground, low_vibration: bool = False) -> Cpt:
    """The CPT with qc in sand and gravel lowered for overconsolidation and excavation, 7.6.2.3(j) and (k)."""
    cpt = cpt.split_at(ground.boundaries)
    factor = np.full_like(cpt.level, 1.0 if low_vibration else 1 / math.sqrt(ground.ocr))
    if (pit := ground.excavation) and not pit.before_cpt:
        before = ground.original_stress(cpt.level)
        ratio = np.minimum(np.divide(ground.stress(cpt.level), before, out=np.ones_like(before), where=before > 0), 1)
        factor *= np.sqrt(ratio) if low_vibration or pit.piles_first else ratio
    factor = np.where(ground.field("coarse", cpt.level), factor, 1.0) * ground.field("qc_factor", cpt.level)
    factor[cpt.level > ground.surface] = 0.0
    return cpt.with_qc(cpt.level, formulas.QC_REDUCED(qc_shaft=cpt.qc, qc_reduction=factor))
