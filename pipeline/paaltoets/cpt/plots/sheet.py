"""A page as a drawing: its labels, phrases, straight lines and strokes, turned so that depth runs down."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from paaltoets.model import Box, Curve, Page, Point, Text, Word

Colour = tuple[int, int, int]

STRAIGHT = 0.02  # points by which a line may be off level
_PHRASE_GAP = 1.3  # in letter sizes; wider than a monospaced double space


class DoubtError(Exception):
    """A CPT is plotted here, but cannot be read with confidence. The text is a bare cause."""

    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.text = text


class Pen(NamedTuple):
    colour: Colour
    width: float
    dashed: bool


class Rule(NamedTuple):
    """A straight line at `at`, from `start` to `end`. A line drawn as a thin bar has no pen."""

    at: float
    start: float
    end: float
    pen: Pen | None


@dataclass(frozen=True)
class Phrase:
    words: tuple[Word, ...]

    @cached_property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)

    @cached_property
    def box(self) -> Box:
        return self.words[0].box.union(*(word.box for word in self.words))


def pen_of(curve: Curve) -> Pen:
    return Pen(curve.colour, curve.width, curve.dashed)


def apart(start: float, end: float, other_start: float, other_end: float) -> float:
    """The distance between two ranges; negative by as much as they overlap."""
    return max(start, other_start) - min(end, other_end)


def distance(box: Box, other: Box) -> float:
    across, down = apart(box.x0, box.x1, other.x0, other.x1), apart(box.top, box.bottom, other.top, other.bottom)
    return max(across, 0) + max(down, 0)


def phrases_of(page: Page) -> list[Phrase]:
    level = (phrase for line in page.lines for phrase in _joined(line.words, upright=True))
    return [*level, *_joined(page.turned, upright=False)]


def _joined(words: Iterable[Word], *, upright: bool) -> Iterator[Phrase]:
    run: list[Word] = []
    for word in words:
        if run:
            last, box = run[-1].box, word.box
            in_line = upright or abs(last.x - box.x) < 0.5 * word.size
            if not in_line or distance(last, box) > _PHRASE_GAP * max(word.size, run[-1].size):
                yield Phrase(tuple(run))
                run = []
        run.append(word)
    if run:
        yield Phrase(tuple(run))


class Sheet:
    """`turn` is 0, or 1 or -1 for a plot that lies on its side, a quarter turn to the left or to the right."""

    def __init__(self, page: Page, turn: int) -> None:
        self.page = page
        self.turn = turn
        self.phrases = [
            Phrase(tuple(replace(word, box=self._box(word.box, turn)) for word in phrase.words))
            for phrase in phrases_of(page)
        ]
        self.words = [word for phrase in self.phrases for word in phrase.words]

    @staticmethod
    def _point(x: float, y: float, turn: int) -> Point:
        return (-turn * y, turn * x) if turn else (x, y)

    def _box(self, box: Box, turn: int) -> Box:
        (x0, y0), (x1, y1) = self._point(box.x0, box.top, turn), self._point(box.x1, box.bottom, turn)
        return Box(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))

    def on_page(self, box: Box) -> Box:
        """The box in the page's own reading frame."""
        return self._box(box, -self.turn)

    @cached_property
    def curves(self) -> list[Curve]:
        return [
            replace(curve, points=tuple(self._point(x, y, self.turn) for x, y in curve.points)) if self.turn else curve
            for curve in self.page.curves
        ]

    @cached_property
    def verticals(self) -> list[Rule]:
        return self._rules(0)

    @cached_property
    def horizontals(self) -> list[Rule]:
        return self._rules(1)

    def _rules(self, fixed: int) -> list[Rule]:
        """Lines along which coordinate `fixed` stays the same; dashes and dots of one line count as that line."""
        spans: dict[tuple[Pen | None, float], list[tuple[float, float]]] = defaultdict(list)
        for curve in self.curves:
            if is_ruling(curve):
                for p, q in pairwise(curve.points):
                    if abs(p[fixed] - q[fixed]) <= STRAIGHT:
                        start, end = sorted((p[1 - fixed], q[1 - fixed]))
                        spans[pen_of(curve), round(p[fixed], 2)].append((start, end))
        for rule in self.page.rules:
            box = self._box(rule, self.turn)
            if box[fixed + 2] - box[fixed] <= STRAIGHT:
                spans[None, box[fixed]].append((box[1 - fixed], box[3 - fixed]))
        rules: list[Rule] = []
        for (pen, at), pieces in spans.items():
            first = len(rules)
            for start, end in sorted(pieces):
                if len(rules) > first and start - rules[-1].end <= 3:
                    rules[-1] = rules[-1]._replace(end=max(end, rules[-1].end))
                else:
                    rules.append(Rule(at, start, end, pen))
        return [rule for rule in rules if rule.end - rule.start >= 1]


def is_ruling(curve: Curve) -> bool:
    """Only level and upright strokes, and not the many small ones of a measurement drawn in steps."""
    steps = [(abs(p[0] - q[0]), abs(p[1] - q[1])) for p, q in pairwise(curve.points[:200])]
    if any(min(step) > STRAIGHT for step in steps):
        return False
    return len(steps) < 6 or sum(map(max, steps)) > 25 * len(steps)
