"""Scales: rows and columns of evenly spaced numbers, snapped to the grid lines or ticks that they label."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from paaltoets.cpt.formats.text import to_number
from paaltoets.cpt.plots.sheet import Pen, Rule, Sheet, apart
from paaltoets.cpt.samples import Array
from paaltoets.model import Box, Word

_FEWEST = 3  # labels; two are always evenly spaced
_ON_LINE = 0.6  # points by which a grid line may miss the regular spacing


class Label(NamedTuple):
    value: float
    word: Word


@dataclass(frozen=True, eq=False)
class Axis:
    """Labels in order of place. The scale is linear between them, and goes on beyond the ends."""

    labels: tuple[Label, ...]
    horizontal: bool
    places: tuple[float, ...]
    error: float  # in points

    @cached_property
    def box(self) -> Box:
        return self.labels[0].word.box.union(*(label.word.box for label in self.labels))

    @cached_property
    def values(self) -> Array:
        return np.array([label.value for label in self.labels])

    @property
    def size(self) -> float:
        return self.labels[0].word.size

    @property
    def rising(self) -> bool:
        return self.labels[-1].value > self.labels[0].value

    @property
    def step(self) -> float:
        """Between labels, in points."""
        return float(np.median(np.diff(self.places)))

    @property
    def per_point(self) -> float:
        return float(np.abs(np.diff(self.values) / np.diff(self.places)).max())

    @cached_property
    def span(self) -> tuple[float, float]:
        """The places that the scale covers, with its zero, which is often left unlabelled."""
        ends = [self.places[0], self.places[-1], *([self.place(0)] if self.horizontal else [])]
        return min(ends), max(ends)

    def value(self, place: Array) -> Array:
        return _extended(place, np.array(self.places), self.values)

    def place(self, value: float) -> float:
        order = slice(None, None, 1 if self.rising else -1)
        return float(_extended(np.array([value]), self.values[order], np.array(self.places)[order])[0])


def _extended(x: Array, xs: Array, ys: Array) -> Array:
    before = np.minimum(x - xs[0], 0) * (ys[1] - ys[0]) / (xs[1] - xs[0])
    after = np.maximum(x - xs[-1], 0) * (ys[-1] - ys[-2]) / (xs[-1] - xs[-2])
    extended: Array = np.interp(x, xs, ys) + before + after
    return extended


def _ends(word: Word, horizontal: bool) -> tuple[float, float]:
    return (word.box.x0, word.box.x1) if horizontal else (word.box.top, word.box.bottom)


def _middle(label: Label, horizontal: bool) -> float:
    return label.word.box.x if horizontal else label.word.box.y


def _label(word: Word) -> Label | None:
    text = word.text.upper().replace(".", "")
    if text == "NAP":
        return Label(0.0, word)
    if re.fullmatch(r"[1-9]\d?[.,]000|[1-9]\d[.,]500", word.text):  # kPa with a thousands mark
        return Label(float(re.sub(r"\D", "", word.text)), word)
    found = re.fullmatch(r"(?:NAP)?([^m%]+?)(-?)[m%]?", word.text)
    value = to_number(found[2] + found[1]) if found else None
    return None if value is None else Label(value, word)


def find_axes(sheet: Sheet, *, horizontal: bool) -> list[Axis]:
    labels = [label for word in sheet.words if (label := _label(word))]
    axes = []
    for row in _rows(labels, horizontal):
        found = list(_runs(row, horizontal))
        taken = {label for run in found if run[0].value > run[-1].value for label in run}
        for run in found:
            axis = _fitted(run, horizontal)
            axes.append(_with_break(axis, row, taken) if horizontal and axis.rising else axis)
    # The far part of a broken scale is no scale of its own.
    return [axis for axis in axes if not any(set(axis.labels) < set(other.labels) for other in axes)]


def _rows(labels: list[Label], horizontal: bool) -> Iterator[list[Label]]:
    """Labels that line up across the axis: by their middles, or by an edge when they differ in width."""
    rows: list[list[Label]] = []
    for label in sorted(labels, key=lambda label: _middle(label, not horizontal)):
        start, end = _ends(label.word, not horizontal)
        for row in rows[:-6:-1]:
            first, last = _ends(row[0].word, not horizontal)
            near = min(abs(start - first), abs(end - last), abs(start + end - first - last) / 2)
            if near < (0.35 if horizontal else 0.7) * label.word.size:
                row.append(label)
                break
        else:
            rows.append([label])
    return (sorted(row, key=lambda label: _middle(label, horizontal)) for row in rows if len(row) >= _FEWEST)


def _runs(row: list[Label], horizontal: bool) -> Iterator[list[Label]]:
    """The longest stretches of labels that are in proportion to their places."""
    row = row[:400]
    used: set[Label] = set()
    while len(row) >= _FEWEST:
        best: list[Label] = []
        for first in range(len(row)):
            for second in range(first + 1, min(first + 3, len(row))):
                if len(row) - first > len(best):
                    run = _follow([row[first], row[second]], row[second + 1 :], horizontal)
                    if len(run) > len(best) and len(used.intersection(run)) <= 1:
                        best = run
        if len(best) < _FEWEST:
            return
        yield best
        used.update(best)
        # The last label of one scale may be the first of the next.
        row = [label for label in row if label not in best[1:-1]]


def _follow(run: list[Label], rest: list[Label], horizontal: bool) -> list[Label]:
    start = _middle(run[0], horizontal)
    step = _middle(run[1], horizontal) - start
    if run[0].value == run[1].value or step < 0.8 * run[0].word.size:
        return []
    for label in rest:
        last, place = _middle(run[-1], horizontal), _middle(label, horizontal)
        if place - last > 3.3 * step:
            break
        expected = start + (last - start) * (label.value - run[0].value) / (run[-1].value - run[0].value)
        if abs(place - expected) <= min(0.9 * label.word.size, 0.25 * step) and place - last > 0.3 * step:
            run.append(label)
    return run


def _fitted(run: list[Label], horizontal: bool) -> Axis:
    """Labels may be set by their middles or by either end; the one that lies straightest gives the scale."""
    values = np.array([label.value for label in run])
    ends = np.array([_ends(label.word, horizontal) for label in run])
    fits = []
    for anchors in (ends.mean(axis=1), ends[:, 0], ends[:, 1]):
        places = _straightened(values, anchors)
        fits.append((round(float(np.abs(places - anchors).mean()) / 0.05), places))
    misfit, places = min(fits, key=lambda fit: fit[0])
    # Unsnapped, a label may still stand beside its line instead of on it.
    return Axis(tuple(run), horizontal, tuple(places.tolist()), 0.05 * misfit + 0.6 * run[0].word.size)


def _straightened(values: Array, places: Array) -> Array:
    """A line by medians, so that an end label that was moved inside the frame does not tilt it."""
    first, second = np.triu_indices(len(values), 1)
    slope = np.median((places[second] - places[first]) / (values[second] - values[first]))
    line: Array = slope * values + np.median(places - slope * values)
    return line


def _with_break(axis: Axis, row: list[Label], taken: set[Label]) -> Axis:
    """Some firms compress the high end of the scale: 0, 2 … 20, then 30, 40, 50."""
    labels, places = list(axis.labels), list(axis.places)
    for label in row[row.index(labels[-1]) + 1 :]:
        place = label.word.box.x + axis.places[-1] - axis.labels[-1].word.box.x
        if label in taken or label.value <= labels[-1].value or not axis.size < place - places[-1] < 3 * axis.step:
            break
        labels.append(label)
        places.append(place)
    return replace(axis, labels=tuple(labels), places=tuple(places)) if len(labels) > len(axis.labels) + 1 else axis


def snapped(axis: Axis, rules: Sequence[Rule], reach: tuple[float, float]) -> Axis:
    """The axis on the lines that its labels name. `reach` is the range across the axis in which those lie."""
    places = np.array(axis.places)
    window = min(0.49 * axis.step, 1.3 * axis.size)
    by_pen: dict[tuple[Pen | None, int], set[float]] = defaultdict(set)
    for rule in rules:
        if apart(rule.start, rule.end, *reach) < 0 and places[0] - window <= rule.at <= places[-1] + window:
            by_pen[rule.pen, round(rule.end - rule.start)].add(rule.at)
            by_pen[None, -1].add(rule.at)
    fits = [fit for lines in by_pen.values() for fit in _fits(places, np.array(sorted(lines)), window)]
    if not fits:
        return axis
    # Main lines are the sparsest; among lines as sparse, the labels belong to the nearest.
    best = min(fits, key=lambda fit: (fit.density, round(abs(fit.shift), 1)))
    rivals = [
        abs(fit.shift - best.shift)
        for fit in fits
        if fit.density == best.density and abs(fit.shift - best.shift) > 2 * _ON_LINE
        if abs(fit.shift) < abs(best.shift) + 2 or (abs(best.shift) > 1 and abs(fit.shift) < 0.8 * axis.size)
    ]
    return replace(axis, places=tuple(best.places.tolist()), error=max([best.misfit, *rivals]))


class _Fit(NamedTuple):
    density: int  # lines for each label
    shift: float
    misfit: float
    places: Array


def _fits(places: Array, lines: Array, window: float) -> Iterator[_Fit]:
    if len(lines) < 0.6 * len(places):
        return
    middle = places[len(places) // 2 - 1 : len(places) // 2 + 1]
    shifts = {round(shift, 1) for place in middle for shift in (lines - place).tolist() if abs(shift) <= window}
    for shift in sorted(shifts):
        nearest = lines[np.abs(lines[None, :] - (places + shift)[:, None]).argmin(axis=1)]
        hit = np.abs(nearest - places - shift) <= 2 * _ON_LINE
        if hit.sum() >= max(2, 0.6 * len(places)):
            slope, offset = np.polyfit(places[hit], nearest[hit], 1)
            fitted = slope * places + offset
            if (misfit := float(np.abs(fitted - nearest)[hit].max())) <= _ON_LINE:
                density = max(1, round((len(lines) - 1) / (len(places) - 1))) + int(hit.sum() < len(places) - 2)
                yield _Fit(density, float((fitted - places).mean()), misfit, fitted)
