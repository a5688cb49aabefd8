"""Blots to phrases: the stretches of text that are read in one go.

Phrases are built from all ink, so a lone digit, a minus sign or a comma cannot be overlooked, as they are by a
detection network.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from statistics import median
from typing import NamedTuple

import numpy as np

from paaltoets.model import Box
from paaltoets.pdf.ocr.ink import Ink

# In units of the height of a digit.
_GAP = 0.95  # more than a space, less than the gutter between two columns
_LONE_GAP = 1.7  # a single sign is read better in company
_SMALL = 0.5  # lower blots are punctuation, dots and subscripts
_TALLEST = 5.0  # taller blots are graphics


class Blot(NamedTuple):
    x0: int
    top: int
    x1: int
    bottom: int
    label: int

    @property
    def width(self) -> int:
        return self.x1 - self.x0

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @property
    def x(self) -> float:
        return (self.x0 + self.x1) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2


@dataclass(slots=True, eq=False)
class Phrase:
    blots: list[Blot]
    x0: int
    x1: int
    baseline: float
    height: float  # of its digits and capitals

    @classmethod
    def of(cls, blots: list[Blot], usual: float) -> "Phrase":
        tallest = (
            float(np.percentile([blot.height for blot in blots], 90))
            if len(blots) > 12
            else max(b.height for b in blots)
        )
        tall = [blot for blot in blots if blot.height >= 0.66 * tallest]
        baseline = sorted(blot.bottom for blot in tall)[(len(tall) - 1) // 3]  # descenders and brackets reach lower
        height = baseline - sorted(blot.top for blot in tall)[(len(tall) - 1) // 5]
        least = 0.9 if len(tall) < 4 else 0.6  # a short word may have no tall letter
        x0, x1 = min(blot.x0 for blot in blots), max(blot.x1 for blot in blots)
        return cls(sorted(blots), x0, x1, baseline, max(height, least * usual))

    @property
    def box(self) -> Box:
        return Box(self.x0, min(blot.top for blot in self.blots), self.x1, max(blot.bottom for blot in self.blots))

    @property
    def middle(self) -> float:
        return self.baseline - self.height / 2


class Layout(NamedTuple):
    phrases: list[Phrase]
    signs: list[tuple[str, Phrase]]  # one of - = : * that stands alone, known by its shape
    graphics: list[Box]


def layout_of(ink: Ink) -> Layout:
    usual = ink.height
    letters: list[Blot] = []
    small: list[Blot] = []
    graphics: list[Box] = []
    for label in np.flatnonzero(ink.blots[:, 4] >= max(2, usual**2 / 160)).tolist():
        x0, top, x1, bottom, pixels = ink.blots[label].tolist()
        blot = Blot(x0, top, x1, bottom, label)
        if not label or (blot.height < 0.3 * usual and blot.width > 2.5 * usual):
            continue
        sparse = pixels < 0.1 * blot.width * blot.height and blot.height > 2 * usual
        if blot.height > _TALLEST * usual or sparse:
            graphics.append(Box(x0, top, x1, bottom))
        else:
            (letters if blot.height >= _SMALL * usual else small).append(blot)
    walls = _Walls(ink.rules, usual)
    phrases = [Phrase.of(chain, usual) for chain in _chains(list(_parted(letters, ink)), usual, walls.between)]
    for _ in range(3):
        small = _attach(small, phrases, usual, walls.between)
    return Layout(_merged(phrases, usual, walls.between), list(_signs(_off_rules(small, ink), usual)), graphics)


Barrier = Callable[[float, float, float], bool]


class _Walls:
    def __init__(self, rules: list[Box], usual: float) -> None:
        self.usual = usual
        self.by_strip: dict[int, list[Box]] = defaultdict(list)
        for rule in rules:
            if rule.top != rule.bottom:
                for strip in range(int(rule.x0 // usual) - 4, int(rule.x0 // usual) + 1):
                    self.by_strip[strip].append(rule)

    def between(self, left: float, right: float, y: float) -> bool:
        near = self.by_strip.get(int(left // self.usual), ())
        return any(left <= rule.x0 <= right and rule.top <= y <= rule.bottom for rule in near)


def _parted(letters: list[Blot], ink: Ink) -> Iterator[Blot]:
    """Letters of two lines that touch are cut where the ink is thinnest. Large type has neighbours as tall."""
    tall = [blot for blot in letters if blot.height > 1.5 * ink.height]
    for blot in letters:
        if blot.height > 1.9 * ink.height and len(tall) < 500:
            near = (other for other in tall if other is not blot and abs(other.y - blot.y) < 0.3 * blot.height)
            if not any(max(other.x0 - blot.x1, blot.x0 - other.x1) < 0.5 * blot.height for other in near):
                rows = (ink.labels[blot.top : blot.bottom, blot.x0 : blot.x1] == blot.label).sum(axis=1)
                cut = blot.top + blot.height // 3 + int(rows[blot.height // 3 : 2 * blot.height // 3].argmin())
                yield from (blot._replace(bottom=cut), blot._replace(top=cut))
                continue
        yield blot


def _chains(letters: list[Blot], usual: float, ruled: Barrier) -> list[list[Blot]]:
    chains: list[list[Blot]] = []
    open_in: dict[int, list[list[Blot]]] = defaultdict(list)
    for blot in sorted(letters):
        strip = int(blot.y // usual)
        best, most = None, 0.35
        for near in range(strip - 2, strip + 3):
            if not open_in[near]:
                continue
            open_in[near] = [chain for chain in open_in[near] if blot.x0 - chain[-1].x1 < 3 * usual]
            for chain in open_in[near]:
                last = chain[-1]
                if blot.top > last.bottom + 0.3 * usual or blot.bottom < last.top - 0.3 * usual:
                    continue
                if blot.x0 - last.x1 >= _GAP * max(usual, blot.height):
                    continue  # out of reach whatever the chain's height, and the medians are costly
                top, bottom = median([b.top for b in chain[-5:]]), median([b.bottom for b in chain[-5:]])
                shared = (min(bottom, blot.bottom) - max(top, blot.top)) / min(bottom - top, blot.height)
                reach = _GAP * max(usual, min(bottom - top, blot.height))
                if shared > most and blot.x0 - last.x1 < reach and not ruled(last.x1, blot.x0, blot.y):
                    best, most = chain, shared
        if best is None:
            best = []
            chains.append(best)
            open_in[strip].append(best)
        best.append(blot)
    return chains


def _strips(phrases: list[Phrase], usual: float) -> dict[int, list[Phrase]]:
    strips: dict[int, list[Phrase]] = defaultdict(list)
    for phrase in phrases:
        for strip in range(
            int((phrase.middle - phrase.height) // usual), int((phrase.middle + phrase.height) // usual) + 1
        ):
            strips[strip].append(phrase)
    return strips


def _attach(small: list[Blot], phrases: list[Phrase], usual: float, ruled: Barrier) -> list[Blot]:
    """Give each small blot to the phrase that it belongs to, and return the rest."""
    strips = _strips(phrases, usual)
    rest = []
    for blot in sorted(small):
        best, least = None, float("inf")
        for phrase in strips.get(int(blot.y // usual), ()):
            gap = max(phrase.x0 - blot.x1, blot.x0 - phrase.x1, 0) / phrase.height
            off = abs(blot.y - phrase.middle) / phrase.height
            if gap < _GAP and off < 0.95 and gap + 2 * off < least:
                left, right = (blot.x1, phrase.x0) if blot.x0 < phrase.x0 else (phrase.x1, blot.x0)
                if not ruled(left, right, blot.y):
                    best, least = phrase, gap + 2 * off
        if best:
            best.blots.append(blot)
            best.x0, best.x1 = min(best.x0, blot.x0), max(best.x1, blot.x1)
        else:
            rest.append(blot)
    return rest


def _merged(phrases: list[Phrase], usual: float, ruled: Barrier) -> list[Phrase]:
    """Join the phrases that punctuation or a subscript has brought together."""
    strips = _strips(phrases, usual)
    gone: set[Phrase] = set()
    for phrase in sorted(phrases, key=lambda phrase: phrase.x0):
        if phrase in gone:
            continue
        for other in sorted(strips[int(phrase.middle // usual)], key=lambda other: other.x0):
            if other is phrase or other in gone or other.x0 < phrase.x0:
                continue
            height = max(phrase.height, other.height)
            gap, off = (other.x0 - phrase.x1) / height, abs(other.middle - phrase.middle) / height
            reach = _LONE_GAP if len(other.blots) == 1 or phrase.blots[-1].x0 == phrase.x0 else _GAP
            if gap < reach and off < (0.65 if gap < 0.4 else 0.5) and not ruled(phrase.x1, other.x0, phrase.middle):
                phrase.blots += other.blots
                phrase.x1 = max(phrase.x1, other.x1)
                gone.add(other)
    return [Phrase.of(phrase.blots, usual) for phrase in phrases if phrase not in gone]


def _off_rules(small: list[Blot], ink: Ink) -> list[Blot]:
    """Without the crumbs that a ragged rule leaves along its edge."""
    x0, top, x1, bottom = (np.array(ink.rules).reshape(-1, 4) + 0.3 * ink.height * np.array([-1, -1, 1, 1])).T
    return [b for b in small if not ((x0 < b.x) & (b.x < x1) & (top < b.y) & (b.y < bottom)).any()]


def _signs(small: list[Blot], usual: float) -> Iterator[tuple[str, Phrase]]:
    columns: dict[int, list[Blot]] = defaultdict(list)
    for blot in small:
        columns[int(blot.x // usual)].append(blot)
    for blot in small:
        column = int(blot.x // usual)
        near = [b for c in (column - 1, column, column + 1) for b in columns[c] if abs(b.y - blot.y) < 0.8 * usual]
        pile = sorted((b for b in near if abs(b.x - blot.x) < 0.15 * usual), key=lambda b: b.top)
        if not pile or pile[0] is not blot:
            continue
        if all(b.width > max(1.7 * b.height, 0.25 * usual) for b in pile) and len(pile) <= 2:
            sign = "-="[len(pile) - 1]
        elif len(pile) == 2 and all(b.width < 0.3 * usual for b in pile) and pile[1].y - blot.y > 0.4 * usual:
            sign = ":"
        elif len(pile) == 1 and 0.38 * usual < min(blot.width, blot.height) <= blot.width < 0.7 * usual:
            sign = "*"
        else:
            continue
        middle = (blot.top + pile[-1].bottom) / 2
        yield sign, Phrase(pile, blot.x0, blot.x1, middle + (0.65 if sign == "*" else 0.4) * usual, usual)
