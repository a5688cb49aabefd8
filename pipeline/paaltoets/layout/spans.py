"""A line or a paragraph as one string, in which each character still knows its place on the page."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from paaltoets.model import Box, Line, Page, Word

# In font sizes. A space is about 0.28 wide, and 0.6 in a monospaced font.
_WIDE_GAP = 0.72
_WIDE_GAP_MONOSPACED = 0.95
_LEADER = re.compile(r"\.{4,}|…{2,}|_{4,}|^\.$|[|│║¦]+")
_BAR = re.compile("[|│║¦]")
_BROKEN_NAME = re.compile(r"\b[A-Z]{2,5}- \d+(?![.,]?\d)")  # AB-01 over two lines
_MARK = re.compile(r" ?\*+$| ?\*\t| \d\)$")
_SMALL_WORDS = frozenset({"de", "het", "een", "in", "en", "van", "op", "is", "met", "the", "of", "and", "at"})
_PLAIN = str.maketrans(
    dict.fromkeys("−–—‐‑‒\u00ad", "-")
    | dict.fromkeys("∅⌀ø", "Ø")
    | dict.fromkeys("’′´`", "'")
    | dict.fromkeys("∙⋅", "·")
    | dict.fromkeys("▢☐◻▫⃞", "□")
    | {"∑": "Σ", "∆": "Δ", "ƒ": "f", "ϕ": "φ", "ß": "β", "∗": "*", "≔": ":="}
)


@dataclass(frozen=True, eq=False)
class Span:
    """Words are parted by a space, or by a tab where a column's gap or a rule lies between them."""

    page: Page
    text: str
    words: tuple[Word, ...]
    starts: tuple[int, ...]
    monospaced: bool = False
    marks: tuple[Box, ...] = ()  # of footnotes

    @cached_property
    def box(self) -> Box:
        first = self.words[0].box
        return first if len(self.words) == 1 else first.union(*(word.box for word in self.words))

    @cached_property
    def size(self) -> float:
        return max(word.size for word in self.words)

    @property
    def bold(self) -> bool:
        return all(word.bold for word in self.words if word.text.isalpha()) and self.words[0].bold

    def part(self, first: int, stop: int) -> "Span":
        """Of these words only."""
        start, end = self.starts[first], self.starts[stop] if stop < len(self.words) else len(self.text)
        starts = tuple(at - start for at in self.starts[first:stop])
        text = self.text[start:end].rstrip()
        return Span(self.page, text, self.words[first:stop], starts, self.monospaced, self.marks)

    def pieces(self) -> list["Span"]:
        """Cut at the gaps between columns."""
        cuts = [at for at, start in enumerate(self.starts) if at == 0 or self.text[start - 1] == "\t"]
        return [self.part(first, stop) for first, stop in pairwise([*cuts, len(self.words)])]

    def words_in(self, start: int, end: int) -> tuple[Word, ...]:
        return self.words[max(bisect_right(self.starts, start) - 1, 0) : bisect_right(self.starts, end - 1)]

    def box_of(self, start: int, end: int) -> Box:
        if len(self.words) == 1 and start == 0 and end == len(self.text):
            return Box(self._x(0, 0), *self.box[1:])
        first, last = max(bisect_right(self.starts, start) - 1, 0), max(bisect_right(self.starts, end - 1) - 1, 0)
        box = self.words[first].box.union(*(word.box for word in self.words[first : last + 1]))
        if self.words[last].box.x0 < self.words[first].box.x0:  # it runs on into the next line
            return self.box_of(self.starts[last], end)
        return box._replace(x0=self._x(first, start), x1=self._x(last, end))

    def has_mark_after(self, offset: int) -> bool:
        if _MARK.match(self.text, offset):
            return True
        return any(-1 < mark.x0 - self.box_of(offset - 1, offset).x1 < self.size / 2 for mark in self.marks)

    def id_of(self, start: int, end: int) -> str:
        """The identity of the number printed here: its place."""
        return self.page.displayed(self.box_of(start, end)).place(self.page.number)

    def _x(self, index: int, offset: int) -> float:
        word, at = self.words[index], offset - self.starts[index]
        if at >= len(word.text):
            return word.box.x1
        if len(word.edges) >= len(word.text):
            return word.edges[at]
        return word.box.x0 + (word.box.x1 - word.box.x0) * at / len(word.text)

    def gap_at(self, offset: int) -> float:
        """The width of the space at this offset, in font sizes. NaN at a line break, which is not wide or narrow."""
        index = bisect_right(self.starts, offset)
        if not 0 < index < len(self.words):
            return float("inf")
        left, right = self.words[index - 1], self.words[index]
        return float("nan") if right.box.x0 < left.box.x0 else (right.box.x0 - left.box.x1) / max(right.size, 1.0)


def _is_monospaced(words: Sequence[Word]) -> bool:
    """Points and letters as wide as digits. Digits alone tell nothing: they are equally wide in most fonts."""
    even = uneven = 0
    for word in words:
        if len(word.edges) >= len(word.text) > 1 and ";" not in word.text:  # subscripts are smaller
            for character, (left, right) in zip(word.text, pairwise(word.edges), strict=False):
                if character in ".,iltr":
                    wide = right - left > 0.49 * word.size
                    even, uneven = even + wide, uneven + (not wide)
    return even > 2 * uneven


def spans_of(page: Page, lines: Sequence[Line]) -> list[Span]:
    verticals = [rule for rule in page.rules if rule.bottom - rule.top > rule.x1 - rule.x0]
    page_is_monospaced = _is_monospaced([word for line in page.lines for word in line.words[:3]])
    spans = (_span(page, line, verticals, page_is_monospaced) for line in lines)
    return [span for span in spans if span is not None]


def _span(page: Page, line: Line, verticals: Sequence[Box], page_is_monospaced: bool) -> Span | None:
    words = [part for word in line.words if not word.mark for part in _without_leaders(word)]
    if not words or (len(line.text) > 8 and not line.text.strip("-=_+*|─═┼├┤┬┴┌┐└┘ ")):
        return None
    monospaced = _is_monospaced(words) or (page_is_monospaced and not any(c in ".,il" for c in line.text))
    walls = [rule.x for rule in verticals if rule.top <= line.box.y <= rule.bottom]
    walls += [
        word.box.x0 + (word.box.x1 - word.box.x0) * (bar.start() + 0.5) / len(word.text)
        for word in (line.words if _BAR.search(line.text) else ())
        for bar in _BAR.finditer(word.text)
    ]
    limit = _WIDE_GAP_MONOSPACED if monospaced else _WIDE_GAP
    text, starts = "", []
    for index, word in enumerate(words):
        if index:
            left, right = words[index - 1].box, word.box
            wide = right.x0 - left.x1 > limit * max(word.size, words[index - 1].size)
            text += "\t" if wide or any(left.x1 - 1 <= x <= right.x0 + 1 for x in walls) else " "
        starts.append(len(text))
        text += word.text.translate(_PLAIN)
    return Span(
        page,
        text.replace("\t", " ") if _is_justified(words) else text,
        tuple(words),
        tuple(starts),
        monospaced,
        tuple(word.box for word in line.words if word.mark),
    )


def _without_leaders(word: Word) -> list[Word]:
    """The dots that lead from a label to its value count as a gap, and so do rules that are drawn with characters."""
    if not _LEADER.search(word.text):
        return [word]
    box, count = word.box, len(word.text)
    edges = (
        (*word.edges[:count], box.x1)
        if len(word.edges) >= count
        else [box.x0 + (box.x1 - box.x0) * i / count for i in range(count + 1)]
    )
    cuts = [0, *(at for leader in _LEADER.finditer(word.text) for at in leader.span()), count]
    return [
        replace(word, text=word.text[a:b], box=box._replace(x0=edges[a], x1=edges[b]), edges=tuple(edges[a:b]))
        for a, b in zip(cuts[::2], cuts[1::2], strict=True)
        if a < b
    ]


def _is_justified(words: Sequence[Word]) -> bool:
    """Justified prose has wide spaces, but all equally wide."""
    gaps = [right.box.x0 - left.box.x1 for left, right in pairwise(words)]
    in_lower_case = sum(word.text[:2].isalpha() and word.text.islower() and ";" not in word.text for word in words)
    is_prose = in_lower_case >= len(words) / 2 or sum(word.text in _SMALL_WORDS for word in words) > 1
    return len(gaps) > 3 and is_prose and max(gaps) < 1.15 * min(gaps) + 0.3


def joined(lines: Sequence[Span], gaps: Sequence[str] = ()) -> Span:
    """`gaps` holds what comes before each line but the first; by default a space."""
    if len(lines) == 1:
        return lines[0]
    text, starts = "", []
    for line, gap in zip(lines, ("", *(gaps or " " * (len(lines) - 1))), strict=True):
        seam = f"{text.rpartition(' ')[2]} {line.text}"
        text += "" if gap == " " and _BROKEN_NAME.match(seam) else gap
        starts += [len(text) + start for start in line.starts]
        text += line.text
    words = tuple(word for line in lines for word in line.words)
    marks = tuple(dict.fromkeys(mark for line in lines for mark in line.marks))
    return Span(lines[0].page, text, words, tuple(starts), lines[0].monospaced, marks)
