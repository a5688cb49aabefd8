"""One plot to a trace, with the error of reading it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from paaltoets.cpt.plots.block import Block
from paaltoets.cpt.plots.choice import choose
from paaltoets.cpt.plots.datum import datum_of
from paaltoets.cpt.plots.evidence import Habits
from paaltoets.cpt.plots.layout import Plot
from paaltoets.cpt.plots.limits import Samples, samples_of
from paaltoets.cpt.plots.sheet import DoubtError, Sheet
from paaltoets.cpt.plots.strokes import Track, tracks_of
from paaltoets.cpt.plots.titles import Scale
from paaltoets.cpt.samples import LEVELS, Array, descending, optional, rounded, stretches
from paaltoets.model import Text, Trace, number

NAMELESS = "naamloos"

# Programs leave out points that lie within about this many points of the line, and round to their device's grid.
_THINNING = 0.3
_WORST_QC = 0.75  # MPa
_WORST_LEVEL = 0.25  # m
_COARSEST = 0.5  # m between points, on average
_LONGEST_STEP = 0.1  # m; straight stretches get samples too, so that a file of the trace shows no false gap

_WHICH_SCALE = Text(
    "het is niet zeker welke schaal bij de conusweerstand hoort",
    "it is not certain which scale is that of the cone resistance",
)
_COARSE_SCALE = Text(
    "de assen zijn niet nauwkeurig genoeg te ijken (±{qc} MPa, ±{level} m)",
    "the axes cannot be calibrated closely enough (±{qc} MPa, ±{level} m)",
)
_SCHEMATIC = Text("de lijn is een schematisering en geen meting", "the curve is a schematic profile, not a measurement")
SCRAPS = Text("de lijn is maar voor een klein deel te volgen", "only a small part of the curve can be followed")
_ODD_LEVELS = Text(
    "de getallen op de diepteas zijn geen meters t.o.v. NAP", "the numbers on the depth axis are not metres NAP"
)
_FROM_GROUND = Text(
    "De dieptes zijn naar NAP omgerekend met het vermelde maaiveld, NAP {ground} m.",
    "Depths were converted to NAP with the stated ground level, NAP {ground} m.",
)
_UNSIGNED = Text(
    "De getallen op de diepteas zijn gelezen als meters onder NAP.",
    "The numbers on the depth axis were read as metres below NAP.",
)
_CONVERTED = Text(
    "De schaal van de conusweerstand is omgerekend naar MPa.", "The scale of the cone resistance was converted to MPa."
)


class Drawn(NamedTuple):
    """The cone resistance as places on the sheet."""

    samples: Samples
    ratio: tuple[Track, Scale] | None
    across: float  # the error of a place, in points
    down: float


Follower = Callable[[Sheet, Plot, Habits], Drawn]


def from_paths(sheet: Sheet, plot: Plot, habits: Habits) -> Drawn:
    choice = choose(sheet, plot, tracks_of(sheet.curves, plot.room), habits)
    drawn = _THINNING + _device_grid(choice.qc) / 2
    across, down = np.diff(choice.qc.x), np.diff(choice.qc.y)
    stairs = np.mean((across == 0) | (down == 0)) > 0.95 and down.any()  # a reading lies anywhere on its step
    step = float(np.median(down[down > 0])) if stairs else 0.0
    return Drawn(samples_of(plot, choice.qc), choice.ratio, drawn + choice.twin, drawn + step)


def digitise(sheet: Sheet, plot: Plot, block: Block, source: str, habits: Habits, follow: Follower) -> Trace:
    if not plot.qc.sure:
        raise DoubtError(_WHICH_SCALE)
    drawn = follow(sheet, plot, habits)
    samples = drawn.samples
    offset, sign, from_ground = datum_of(plot, block.ground, float(samples.y[0]))
    level = offset + sign * plot.depth.value(samples.y)
    if not LEVELS[0] < level[-1] < level[0] < LEVELS[1]:
        raise DoubtError(_ODD_LEVELS)
    height = level[0] - level[-1]
    if -np.diff(level)[samples.missing].sum() > 0.4 * height:
        raise DoubtError(SCRAPS)
    if height / len(level) > _COARSEST:
        raise DoubtError(_SCHEMATIC)
    qc_error, level_error = _errors(plot, drawn, from_ground=from_ground)
    remarks = []
    if from_ground:
        remarks.append(_FROM_GROUND.format(ground=number(offset, 2)))
    elif sign < 0:
        remarks.append(_UNSIGNED)
    if plot.qc.unit != 1:
        remarks.append(_CONVERTED)

    parts = np.where(samples.missing, 1, np.ceil(-np.diff(level) / _LONGEST_STEP - 0.2)).clip(1).astype(int)
    index = np.concatenate([[0.0], np.cumsum(np.repeat(1 / parts, parts))])
    x, y, dense = (np.interp(index, np.arange(len(level)), values) for values in (samples.x, samples.y, level))
    return Trace(
        block.name or NAMELESS,
        "plot",
        source,
        descending(dense),
        rounded(np.maximum(plot.qc.axis.value(x) * plot.qc.unit, 0), 3),
        optional(_friction_ratio(drawn.ratio, y)),
        block.ground.level if block.ground else None,
        block.position,
        stretches(level, samples.missing),
        stretches(level, samples.off_scale),
        qc_error,
        level_error,
        sheet.page.number,
        remarks=tuple(remarks),
    )


def _errors(plot: Plot, drawn: Drawn, *, from_ground: bool) -> tuple[float, float]:
    qc = (plot.qc.axis.error + drawn.across) * plot.qc.axis.per_point * plot.qc.unit
    level = (plot.depth.error + drawn.down) * plot.depth.per_point + (0.005 if from_ground else 0)
    if qc > _WORST_QC or level > _WORST_LEVEL:
        raise DoubtError(_COARSE_SCALE.format(qc=number(qc, 1), level=number(level, 2)))
    return float(np.ceil(qc * 1000) / 1000), float(np.ceil(level * 1000) / 1000)


def _device_grid(track: Track) -> float:
    """The smallest step across that occurs; a printer driver rounds every point to a multiple of it."""
    steps = np.diff(np.unique(track.x.round(2)))
    return min(float(np.quantile(steps, 0.1)), 1.0) if len(steps) else 1.0


def _friction_ratio(curve: tuple[Track, Scale] | None, y: Array) -> Array:
    if curve is None or not curve[1].sure:
        return np.full(len(y), np.nan)
    track, scale = curve
    ratio = scale.axis.value(track.at(y))
    return np.where((ratio >= 0) & (ratio < 0.995 * scale.axis.values.max()), ratio, np.nan)
