"""A recognised phrase to words. The network says which characters there are, the ink says where."""

import re
from bisect import bisect_left
from dataclasses import dataclass
from itertools import pairwise

import cv2
import numpy as np

from paaltoets.model import Box
from paaltoets.pdf.ocr.engine import Letter, certainty
from paaltoets.pdf.ocr.ink import Ink, Pixels
from paaltoets.pdf.ocr.phrases import Blot, Phrase

_NO_GAP = (0.0, 0.0)
_OPERATORS = "=:;·×+*/"


@dataclass(slots=True, eq=False)
class Token:
    """A word in the pixels of the level picture."""

    text: str
    blots: list[Blot]
    phrase: Phrase
    sure: float = 1.0  # the network's confidence in its least certain character
    mark: bool = False
    symbol: bool = False  # a letter with a subscript
    doubtful: bool = False

    @property
    def box(self) -> Box:
        x0, top, x1, bottom, _ = zip(*self.blots, strict=True)
        return Box(min(x0), min(top), max(x1), max(bottom))


def cut_out(ink: Ink, blots: list[Blot], height: float, margin: float = 0.26) -> tuple[Pixels, int]:
    """These blots alone on white paper, and the x of the picture's left edge. `margin` is in digit heights."""
    lefts, tops, rights, bottoms, labels = zip(*blots, strict=True)
    x0, top, x1, bottom = max(min(lefts) - 2, 0), max(min(tops) - 2, 0), max(rights) + 2, max(bottoms) + 2
    part, owners = ink.grey[top:bottom, x0:x1].copy(), ink.labels[top:bottom, x0:x1]
    own = np.isin(owners, labels)
    foreign = cv2.dilate(((owners > 0) & ~own).astype(np.uint8), np.ones((3, 3), np.uint8))
    part[(foreign > 0) & ~own] = 255
    above, aside = round(margin * height + max(height - len(part), 0) / 2), round(2 * margin * height)
    return np.pad(part, ((above, above), (aside, aside)), constant_values=255), x0 - aside


def tokens_of(phrase: Phrase, letters: list[Letter], left: int) -> list[Token]:
    gaps = []  # the middle and the width of each strip of white
    end = phrase.blots[0].x1
    for blot in phrase.blots[1:]:
        if blot.x0 > end:
            gaps.append(((blot.x0 + end) / 2, (blot.x0 - end) / phrase.height))
        end = max(end, blot.x1)
    middles = [middle - left for middle, _ in gaps]
    printed = [(index, letter) for index, letter in enumerate(letters) if letter.char != " "]
    if not printed:
        return []
    # The network places a narrow letter only roughly, so a space that it reads has first claim on the gaps near it.
    claimed = {}
    for (i, a), (j, b) in pairwise(printed):
        if j > i + 1:
            near = gaps[
                bisect_left(middles, a.x - 0.25 * phrase.height) : bisect_left(middles, b.x + 0.1 * phrase.height)
            ]
            claimed[j] = max(
                near,
                key=lambda gap: gap[1] - 0.2 * abs(gap[0] - left - (a.x + b.x) / 2) / phrase.height,
                default=_NO_GAP,
            )
    words, cuts = [[printed[0][1]]], [float("-inf")]
    earlier = 0.0
    for (_, a), (j, b) in pairwise(printed):
        between = gaps[bisect_left(middles, a.x) : bisect_left(middles, b.x + 0.1 * phrase.height)]
        free = [gap for gap in between if gap not in claimed.values()]
        middle, width = claimed.get(j) or max(free, key=lambda gap: gap[1], default=_NO_GAP)
        so_far = "".join(letter.char for letter in words[-1])
        if middle > cuts[-1] and width >= _least_gap(so_far, b.char, j in claimed, earlier):
            words.append([])
            cuts.append(middle)
        words[-1].append(b)
        earlier = width
    return [
        Token("".join(letter.char for letter in word), blots, phrase, certainty(word))
        for word, (start, stop) in zip(words, pairwise([*cuts, float("inf")]), strict=True)
        if (blots := [blot for blot in phrase.blots if start < blot.x <= stop])
    ]


def _least_gap(before: str, char: str, space_read: bool, earlier: float) -> float:
    """The white that parts two words, in digit heights. A 1 and a comma have much of it around them anyway."""
    if char.isdigit() and re.search(r"\d[.,]$", before):
        return earlier + 0.3 if space_read else 0.9
    if char in ".,":
        return 0.9
    if char.isdigit() and before[-1].isdigit():
        return 0.42 if space_read else 0.7
    if space_read:
        return 0.2
    if char == ":":
        return 0.7
    if (char in _OPERATORS or before[-1] in _OPERATORS) and ";" not in (char, before[-1]):
        return 0.3 if "=" in (char, before[-1]) else 0.38
    return 0.48 if char.isalpha() and before[-1].isalpha() else 0.7


def raised_tail(token: Token) -> list[Blot]:
    """The blots at the end of a word that stand above the line: an exponent or a footnote mark."""
    first, height = max(token.blots[:2], key=lambda blot: blot.height), token.phrase.height
    floor = min(max(blot.bottom for blot in token.blots), max(first.bottom, token.phrase.baseline))
    tail: list[Blot] = []
    for blot in reversed(token.blots[1:]):
        if blot.bottom > floor - 0.2 * height or blot.top > floor - 0.9 * height:
            break
        tail.insert(0, blot)
    rest = token.blots[: len(token.blots) - len(tail)]
    beside = tail and tail[0].x > max(blot.x1 for blot in rest)
    return tail if beside and max(blot.height for blot in tail) > 0.3 * height else []
