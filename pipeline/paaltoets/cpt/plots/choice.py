"""Which track is the cone resistance, and which the friction ratio."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from paaltoets.cpt.plots.evidence import Habits, Judge
from paaltoets.cpt.plots.layout import Plot
from paaltoets.cpt.plots.sheet import DoubtError, Pen, Sheet, apart
from paaltoets.cpt.plots.strokes import Track
from paaltoets.cpt.plots.titles import Scale
from paaltoets.model import Text

_SHORTEST = 0.3  # m

_NO_CURVE = Text("de lijn van de conusweerstand is niet gevonden", "the curve of the cone resistance was not found")
_WHICH = Text(
    "het is niet zeker welke lijn de conusweerstand is", "it is not certain which curve is the cone resistance"
)


@dataclass(frozen=True)
class Choice:
    qc: Track
    ratio: tuple[Track, Scale] | None
    twin: float = 0.0  # points to a curve that nearly covers it, such as qt


def choose(sheet: Sheet, plot: Plot, tracks: Sequence[Track], habits: Habits) -> Choice:
    zero = plot.frame.x0
    tracks = [
        track
        for track in tracks
        if np.ptp(track.x) > 0.5 and track.x.min() < plot.room.x1
        # Not a pore pressure that goes below the zero of qc, nor the side of a filled curve that lies along it.
        if np.quantile(track.x, 0.05) > zero - 3 and np.quantile(track.x, 0.9) > zero + 0.1
    ]
    return decide(sheet, plot, *_without_panels(plot, tracks), habits)


def decide(
    sheet: Sheet, plot: Plot, tracks: Sequence[Track], ratio: tuple[Track, Scale] | None, habits: Habits
) -> Choice:
    """Among the tracks that share the frame. Adds what it settles to `habits`."""
    tracks = [track for track in tracks if np.mean(track.x <= plot.frame.x1 + 1) > 0.2]
    judge = Judge(sheet, plot, ratio, habits)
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
    if len(field) > 1:
        for track in field:
            habits.setdefault(track.pen, set()).add(track is qc)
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


def _completed(judge: Judge, qc: Track, tracks: Sequence[Track], *, alone: bool) -> Track:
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
