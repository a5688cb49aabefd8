"""A recognised phrase to words. The network says which characters there are, the ink says where."""

import re
from bisect import bisect_left
from dataclasses import dataclass
from itertools import pairwise

import cv2
import numpy as np

from paaltoets.model import Box
from paaltoets.pdf.ocr.engine import Letter
from paaltoets.pdf.ocr.ink import Ink, Pixels
from paaltoets.pdf.ocr.phrases import Blot, Phrase
from paaltoets.pdf.scripts import RAISED

_OPERATORS = "=:;·×+*/"


@dataclass(slots=True, eq=False)
class Token:
    """A word in the pixels of the level picture."""

    text: str
    blots: list[Blot]
    phrase: Phrase
    sure: float = 1.0  # the network's confidence in its least certain character
    mark: bool = False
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
    words, cuts = [[printed[0][1]]], [float("-inf")]
    earlier = 0.0
    for (i, a), (j, b) in pairwise(printed):
        between = gaps[bisect_left(middles, a.x) : bisect_left(middles, b.x + 0.1 * phrase.height)]
        middle, width = max(between, key=lambda gap: gap[1], default=(0.0, 0.0))
        so_far = "".join(letter.char for letter in words[-1])
        if middle > cuts[-1] and width >= _least_gap(so_far, b.char, j > i + 1, earlier):
            words.append([])
            cuts.append(middle)
        words[-1].append(b)
        earlier = width
    return [
        Token("".join(letter.char for letter in word), blots, phrase, min(letter.sure for letter in word))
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
    if (char in _OPERATORS or before[-1] in _OPERATORS) and ";" not in (char, before[-1]):
        return 0.38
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


def in_notation(token: Token, usual: float) -> str:
    """The word with the network's habitual slips in engineering notation put right. Numbers are left alone."""
    text = re.sub(r"(?<=/m)[123](?!\d)|(?<=/mm)2|(?<=/cm)[23]", lambda found: found[0].translate(RAISED), token.text)
    if re.fullmatch(r"[(\[]?[cdm]?m[123][)\]]?", text):
        return text.translate(RAISED)
    text = re.sub(r"(?<=[^\W\d]):(?=\w)", ";", text) if _has_subscript(token) or len(text) < 6 else text
    if _has_subscript(token) and text[1:2].isalnum():
        first = token.blots[0]
        head = {"Y": "γ", "y": "γ", "0": "O" if text[1].isalpha() else "0"}.get(text[0], text[0])
        if head == "a" and text[1] in "pst":
            head = "α"
        elif head == "Q" and first.width < 0.74 * first.height:
            head = "q"
        elif head in "SZ" and first.height < 0.87 * usual:
            head = head.lower()
        text = head + text[1:]
    return re.sub(r"(?<=qc)[;,.]?([Il1|]{1,3})[;,.]?(?=gem|avg|mean)", lambda found: f";{'I' * len(found[1])};", text)


def _has_subscript(token: Token) -> bool:
    """Whether what follows the first character starts well below its top, and reaches at least as low."""
    first = token.blots[0]
    rest = [blot for blot in token.blots[1:] if blot.x > first.x1 - 0.2 * first.width]
    rest = [blot for blot in rest if blot.top > first.top - 0.1 * first.height or blot is not rest[-1]]
    if not rest:
        return False
    tallest = max(rest, key=lambda blot: blot.height)
    lowered = min(blot.top for blot in rest) > first.top + 0.18 * first.height
    return lowered and tallest.bottom > first.bottom - 0.15 * first.height and tallest.y > first.y + 0.15 * first.height
