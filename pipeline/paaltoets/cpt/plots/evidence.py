"""The evidence that one curve, and not another in its frame, is the cone resistance.

A legend or a colour counts, as do a solid line against a dashed one and the physics of soil. A custom such as
"qc is blue" does not.
"""

from collections.abc import Sequence
from itertools import permutations

import numpy as np

from paaltoets.cpt.plots.layout import Plot
from paaltoets.cpt.plots.sheet import Colour, Pen, Sheet, apart
from paaltoets.cpt.plots.strokes import Track
from paaltoets.cpt.plots.titles import Kind, Scale
from paaltoets.cpt.samples import Array

_DECISIVE = 2  # the weight of evidence that settles a choice

# For each pen, whether it drew qc on earlier sheets of the same form.
Habits = dict[Pen, set[bool]]


class Judge:
    def __init__(self, sheet: Sheet, plot: Plot, ratio: tuple[Track, Scale] | None, habits: Habits) -> None:
        self.plot = plot
        self.ratio = ratio
        self.habits = habits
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
                return track if kinds or self._stands_alone(track) else None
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

    def _stands_alone(self, track: Track) -> bool:
        """A lone curve may also be the friction, on a sheet where qc is off the scale throughout."""
        if not self.shared or self.habits.get(track.pen) == {True}:
            return True
        friction_measured = "fs" in self.shared and self.ratio is not None
        return not (track.dashed or friction_measured or self.habits.get(track.pen) == {False})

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
                    2 * (self.habits.get(one.pen) == {True} and self.habits.get(other.pen) == {False}),
                    self._as_friction(one, other),
                    2 * self._as_ratio(one, other),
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

    def _only_beside_qc(self, kind: Kind) -> bool:
        """A test by swapping two curves holds only for that pair: a pore pressure can pass for a soft soil's qc."""
        return kind in self.shared and self.expected <= {kind, "tilt"}

    def _as_friction(self, qc: Track, fs: Track) -> int:
        """Friction follows qc, but less: soft soil has a higher friction ratio than sand. Swapped, it would not.

        Over a few metres of one soil this can point either way, so it is decisive only over a longer stretch.
        """
        if not self._only_beside_qc("fs"):
            return 0
        cone, sleeve = self._values(qc, self.plot.qc), self._values(fs, self.shared["fs"])
        known = np.isfinite(cone * sleeve)
        metres = known.sum() * (self.y[1] - self.y[0]) * self.plot.depth.per_point
        if metres < 5:
            return 0
        swapped = self._values(fs, self.plot.qc)
        own = _as_soil(cone, 100 * sleeve / cone)
        lead = own - _as_soil(swapped, 100 * self._values(qc, self.shared["fs"]) / swapped)
        log_qc, log_fs = np.log(cone[known]), np.log(sleeve[known])
        layered = log_qc.std() > 0.6 and log_fs.std() > 0.1 and np.quantile(cone[known], 0.15) < 2.5
        trend = 0.0
        if layered and metres >= 11 and lead >= 0 and np.corrcoef(log_qc, log_fs)[0, 1] > 0.5:
            trend = np.corrcoef(log_fs - log_qc, log_fs + log_qc)[0, 1]
        signs = (trend < -0.3, trend < -0.45, own > 0.9 and lead > 0.15, own > 0.9 and lead > 0.3)
        return min(sum(map(bool, signs)), _DECISIVE)

    def _as_ratio(self, qc: Track, other: Track) -> bool:
        """Whether the two show soil as qc and friction ratio, and would not if swapped."""
        if not self._only_beside_qc("ratio") or qc.height * self.plot.depth.per_point < 5:
            return False
        own, swapped = (
            _as_soil(self._values(cone, self.plot.qc), self._values(ratio, self.shared["ratio"]))
            for cone, ratio in ((qc, other), (other, qc))
        )
        return own > 0.9 and swapped < own - 0.15

    def _as_smooth(self, qc: Track, other: Track) -> bool:
        """Inclination and hydrostatic pressure only creep; a cone resistance goes to and fro."""

        def wander(track: Track) -> float:
            x = track.at(self.y[::4])
            x = x[~np.isnan(x)]
            return float(np.abs(np.diff(x)).sum() / (np.ptp(x) + 1)) if len(x) else 0.0

        return bool(self.expected & {"tilt", "pore"}) and wander(other) < 2.5 and wander(qc) > 2.5 * wander(other)


def _as_soil(qc: Array, ratio: Array) -> float:
    """The part of the readings that soil gives: firm soil has a low friction ratio, and soft soil a high one."""
    known = np.isfinite(qc * ratio)
    usual = (ratio > 0.3) & (ratio < 12) & ~((qc > 6) & (ratio > 3)) & ~((qc < 0.8) & (ratio < 0.8))
    return float(usual[known].mean()) if known.any() else 0.0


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
