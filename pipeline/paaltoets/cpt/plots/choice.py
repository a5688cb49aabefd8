"""Which track is the cone resistance, and which the friction ratio.

The cone resistance must beat each other curve in its frame on evidence: a legend or a colour, a solid line against
a dashed one, or the physics of soil. A habit such as "qc is blue" is no evidence.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import permutations

import numpy as np

from paaltoets.cpt.plots.layout import Plot
from paaltoets.cpt.plots.sheet import Colour, DoubtError, Pen, Sheet, apart
from paaltoets.cpt.plots.strokes import Track
from paaltoets.cpt.plots.titles import Kind, Scale
from paaltoets.cpt.samples import Array
from paaltoets.model import Text

_SHORTEST = 0.3  # m
_DECISIVE = 2  # the weight of evidence that settles a choice

_NO_CURVE = Text("de lijn van de conusweerstand is niet gevonden", "the curve of the cone resistance was not found")
_WHICH = Text(
    "het is niet zeker welke lijn de conusweerstand is", "it is not certain which curve is the cone resistance"
)


@dataclass(frozen=True)
class Choice:
    qc: Track
    ratio: tuple[Track, Scale] | None
    twin: float = 0.0  # points to a curve that nearly covers it, such as qt


def choose(sheet: Sheet, plot: Plot, tracks: Sequence[Track]) -> Choice:
    zero = plot.frame.x0
    tracks = [
        track
        for track in tracks
        if np.ptp(track.x) > 0.5 and np.quantile(track.x, 0.05) > zero - 3 and track.x.min() < plot.room.x1
    ]
    tracks, ratio = _without_panels(plot, tracks)
    tracks = [track for track in tracks if np.mean(track.x <= plot.frame.x1 + 1) > 0.2]
    judge = _Judge(sheet, plot, ratio)
    long = [track for track in tracks if track.height * plot.depth.per_point >= _SHORTEST and len(track.x) >= 8]
    if not long:
        raise DoubtError(_NO_CURVE)
    tallest = max(long, key=lambda track: track.height)
    field = [track for track in long if _overlap(track, tallest) > 0.3 * tallest.height]
    field, twin = _without_twins(plot, field)
    scraps = list(_pooled([track for track in tracks if _overlap(track, tallest) <= 0.3 * tallest.height], tallest))
    qc = judge.winner([*field, *scraps])
    if qc is None or qc in scraps:
        raise DoubtError(_WHICH)
    if ratio is None:
        ratio = judge.ratio_among(qc, field)
    alone = not any(track.pen == qc.pen for track in (*field, *scraps) if track is not qc)
    return Choice(_completed(judge, qc, long, alone=alone), ratio, twin.get(qc, 0.0))


def _overlap(track: Track, other: Track) -> float:
    return -apart(track.top, track.bottom, other.top, other.bottom)


def _without_panels(plot: Plot, tracks: list[Track]) -> tuple[list[Track], tuple[Track, Scale] | None]:
    """Set aside the curves of scales that have a panel or a side to themselves."""
    ratio = None
    for scale in plot.others:
        if plot.shares_frame(scale):
            continue
        start, end = scale.axis.span
        slack = scale.axis.step
        inside = [track for track in tracks if np.mean((track.x > start - 2) & (track.x < end + slack)) > 0.7]
        zero = scale.axis.place(0)
        own: list[Track] = []
        # A scale has one curve at each depth; in dense sand, qc may lie under it too.
        for track in sorted(inside, key=lambda track: (track.height < 20, abs(float(np.median(track.x)) - zero))):
            if all(_overlap(track, other) < 3 for other in own):
                own.append(track)
        tracks = [track for track in tracks if track not in own]
        if own and scale.kind == "ratio":
            pen = max(own, key=lambda track: track.height).pen
            ratio = _merged([track for track in own if track.pen == pen]), scale
    return tracks, ratio


def _merged(tracks: Sequence[Track]) -> Track:
    pieces = sorted((piece for track in tracks for piece in track.pieces), key=lambda piece: piece[0, 1])
    return Track(tracks[0].pen, tuple(pieces))


def _without_twins(plot: Plot, field: list[Track]) -> tuple[list[Track], dict[Track, float]]:
    """Of two curves that all but coincide, the lower will do: one drawn twice, or qc beside qt."""
    kept: list[Track] = []
    twin: dict[Track, float] = {}
    y = np.linspace(plot.frame.top, plot.frame.bottom, 600)
    for track in sorted(field, key=lambda track: (-round(track.height / 10), float(np.nanmean(track.at(y))))):
        for other in kept:
            between = np.abs(track.at(y) - other.at(y))
            between = between[~np.isnan(between)]
            if (
                len(between)
                and (near := float(np.quantile(between, 0.98))) * plot.qc.axis.per_point * plot.qc.unit < 0.3
            ):
                twin[other] = near
                break
        else:
            kept.append(track)
    return kept, twin


def _pooled(scraps: Sequence[Track], tallest: Track) -> Iterator[Track]:
    """Many short tracks of one pen may be a curve that could not be joined; that too could be qc."""
    by_pen: dict[Pen, list[Track]] = defaultdict(list)
    for track in scraps:
        if _overlap(track, tallest) > 0:
            by_pen[track.pen].append(track)
    for group in by_pen.values():
        pool = _merged(group)
        if sum(track.height for track in group) > 0.6 * tallest.height and np.ptp(pool.x) > 40:
            yield pool


def _completed(judge: "_Judge", qc: Track, tracks: Sequence[Track], *, alone: bool) -> Track:
    """Add the parts of the curve above and below. `alone` when its pen draws no other curve in the frame."""
    parts = [qc]
    for track in sorted(tracks, key=lambda track: -track.height):
        if track.pen == qc.pen and len(track.x) >= 20 and all(_overlap(track, part) < 2 for part in parts):
            rivals = [other for other in tracks if _overlap(track, other) > 0.5 * track.height]
            if (alone and sum(other.pen == qc.pen for other in rivals) == 1) or (
                len(rivals) > 1 and judge.winner(rivals) is track
            ):
                parts.append(track)
    return _merged(parts) if len(parts) > 1 else qc


class _Judge:
    def __init__(self, sheet: Sheet, plot: Plot, ratio: tuple[Track, Scale] | None) -> None:
        self.plot = plot
        self.ratio = ratio
        self.shared = {scale.kind: scale for scale in plot.others if plot.shares_frame(scale)}
        self.samples = _legend(sheet, plot)
        self.colours = _colours(plot)
        # Without a scale or a legend entry to explain it, a second curve may be a second CPT.
        panelled = {scale.kind for scale in plot.others if not plot.shares_frame(scale)}
        self.expected = {title.kind for title in plot.titles} - panelled - {"qc", "other"} | set(self.shared)
        self.y = np.linspace(plot.frame.top, plot.frame.bottom, 800)

    def winner(self, field: Sequence[Track]) -> Track | None:
        explained = len(field) <= 1 + len(self.expected)
        for track in field:
            if (kinds := self._marked(track)) and "qc" not in kinds:
                continue
            if len(field) == 1:
                return None if track.dashed and self.shared and not kinds else track
            if all(self._beats(track, rival, field, explained=explained) for rival in field if rival is not track):
                return track
        return None

    def ratio_among(self, qc: Track, field: Sequence[Track]) -> tuple[Track, Scale] | None:
        if (scale := self.shared.get("ratio")) is None:
            return None
        rest = [track for track in field if track is not qc]
        named = [track for track in rest if self._marked(track) == {"ratio"} or len(self.expected) == len(rest) == 1]
        named += [rf for fs, rf in permutations(rest, 2) if self._adds_up(qc, fs, (rf, scale))]
        return (named[0], scale) if named else None

    def _marked(self, track: Track) -> set[Kind]:
        """The quantities that a legend, or else the colour of the titles, gives to the track's pen."""
        same = {kind for kind, pen in self.samples if (pen.colour, pen.dashed) == (track.pen.colour, track.dashed)}
        return same or {kind for kind, colour in self.colours if _alike(colour, track.pen.colour)}

    def _beats(self, track: Track, rival: Track, field: Sequence[Track], *, explained: bool) -> bool:
        def evidence(one: Track, other: Track) -> list[int]:
            mine, theirs = self._marked(one), self._marked(other)
            ratios = [self.ratio] if self.ratio else []
            if "ratio" in self.shared:
                ratios += [(third, self.shared["ratio"]) for third in field if third not in (one, other)]
            weights = [
                3 * ((mine == {"qc"} and theirs != {"qc"}) or (bool(theirs) and "qc" not in theirs)),
                3 * any(self._adds_up(one, fs, ratio) for fs in field if fs is not one for ratio in ratios),
                2 * (len(one.x) > 8 * len(other.x) and len(other.x) < 80),  # a schematised profile drawn over it
            ]
            if explained:
                weights += [
                    2 * (other.dashed and not one.dashed),
                    one.pen.width >= 1.25 * other.pen.width > 0,
                    self._as_friction(one, other),
                    2 * self._as_smooth(one, other),
                ]
            return weights

        pro, contra = evidence(track, rival), evidence(rival, track)
        return sum(pro) - sum(contra) >= _DECISIVE and (max(contra) < _DECISIVE or max(pro) > max(contra))

    def _values(self, track: Track, scale: Scale) -> Array:
        """NaN where the curve is absent or at the end of its scale."""
        x = track.at(self.y)
        values = scale.axis.value(x) * scale.unit
        return np.where((values > 0) & (values < 0.98 * scale.axis.values.max() * scale.unit), values, np.nan)

    def _adds_up(self, qc: Track, fs: Track, ratio: tuple[Track, Scale]) -> bool:
        """Whether the drawn friction ratio is fs / qc, and not its inverse."""
        if "fs" not in self.shared or ratio[0] in (qc, fs):
            return False

        def misfit(cone: Track, sleeve: Track) -> float:
            quotient = 100 * self._values(sleeve, self.shared["fs"]) / self._values(cone, self.plot.qc)
            errors = np.abs(np.log(quotient / self._values(*ratio)))
            return float(np.nanquantile(errors, 0.7)) if np.isfinite(errors).sum() >= 20 else np.inf

        return (own := misfit(qc, fs)) < 0.2 and misfit(fs, qc) > 2.5 * own + 0.05

    def _as_friction(self, qc: Track, fs: Track) -> int:
        """Friction follows qc, but less: soft soil has a higher friction ratio than sand. Swapped, it would not."""
        if "fs" not in self.expected:
            return 0
        cone, sleeve = self._values(qc, self.plot.qc), self._values(fs, self.shared.get("fs", self.plot.qc))
        known = np.isfinite(cone * sleeve)
        if known.sum() < 40:
            return 0
        cone, sleeve = np.log(cone[known]), np.log(sleeve[known])
        if min(cone.std(), sleeve.std()) < 0.2 or np.corrcoef(cone, sleeve)[0, 1] < 0.5:
            return 0
        trend = np.corrcoef(sleeve - cone, sleeve + cone)[0, 1]
        if "fs" in self.shared and not 0.3 < 100 * np.exp(np.median(sleeve - cone)) < 10:
            return 0
        return 2 if trend < -0.45 else int(trend < -0.25)

    def _as_smooth(self, qc: Track, other: Track) -> bool:
        """Inclination and hydrostatic pressure only creep; a cone resistance goes to and fro."""

        def wander(track: Track) -> float:
            x = track.at(self.y[::4])
            x = x[~np.isnan(x)]
            return float(np.abs(np.diff(x)).sum() / (np.ptp(x) + 1)) if len(x) else 0.0

        return bool(self.expected & {"tilt", "pore"}) and wander(other) < 2.5 and wander(qc) > 2.5 * wander(other)


def _alike(colour: Colour, other: Colour) -> bool:
    return max(abs(a - b) for a, b in zip(colour, other, strict=True)) <= 40


def _legend(sheet: Sheet, plot: Plot) -> list[tuple[Kind, Pen]]:
    """The samples of line beside the titles. An arrow beside each title, all in one pen, tells nothing."""
    found = []
    for title in plot.titles:
        box = title.phrase.box
        beside = [
            (gap if rule.end < box.x else gap + 10, rule.pen)
            for rule in sheet.horizontals
            if rule.pen and box.top < rule.at < box.bottom and 8 <= rule.end - rule.start <= 60
            if -1 < (gap := apart(rule.start, rule.end, box.x0, box.x1)) < 15
        ]
        if beside:
            found.append((title.kind, min(beside)[1]))
    return found


def _colours(plot: Plot) -> list[tuple[Kind, Colour]]:
    """The colours of titles and labels, where they are not plain black or grey."""
    words = [(title.kind, title.phrase.words[0]) for title in plot.titles]
    words += [(scale.kind, scale.axis.labels[1].word) for scale in (plot.qc, *plot.others)]
    found = [(kind, word.colour) for kind, word in words if max(word.colour) - min(word.colour) > 60]
    # A house colour that all titles share tells nothing either.
    return found if len({colour for _, colour in found}) > 1 or len({kind for kind, _ in found}) == 1 else []
