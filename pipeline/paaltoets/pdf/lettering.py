"""OCR for the lettering of a drawing, which has loose labels and titles that stand on end."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from paaltoets.model import Box, Line, Word
from paaltoets.pdf.geometry import Matrix
from paaltoets.pdf.lines import lines_from
from paaltoets.pdf.ocr.engine import Letter, recognise
from paaltoets.pdf.ocr.ink import Pixels
from paaltoets.pdf.ocr.reader import read_picture

_SURE = 0.8


def read_labels(grey: Pixels, pixels_per_point: float) -> tuple[list[Line], int]:
    """The text of a level picture, after as many quarter turns to the left as make it upright; and that number."""
    scan = read_picture(grey, pixels_per_point)
    if scan is None:
        return [], 0
    turns = round(np.arctan2(-scan.frame.b, scan.frame.a) / (np.pi / 2)) % 4
    height, width = (side / pixels_per_point for side in grey.shape)
    # The reader levels the text once more, by less than the drawing's own lines can tell.
    back = scan.frame.inverse().then(quarter_turns(turns, width, height))
    words = []
    for word in scan.words:
        x, y = back.point(word.box.x, word.box.y)
        words.append(replace(word, box=Matrix(e=x - word.box.x, f=y - word.box.y).box(*word.box), edges=()))
    return lines_from(words), turns


def quarter_turns(turns: int, width: float, height: float) -> Matrix:
    """The map of `numpy.rot90`."""
    return (
        Matrix(),
        Matrix(0, -1, 1, 0, 0, width),
        Matrix(-1, 0, 0, -1, width, height),
        Matrix(0, 1, -1, 0, height, 0),
    )[turns]


def read_upright(grey: Pixels, places: Sequence[Box], pixels_per_point: float) -> list[Word]:
    """The words of titles that run up or down in `places`, which are in points."""
    words = []
    for place in places:
        x0, top, x1, bottom = (max(0, round(edge * pixels_per_point)) for edge in place)
        margin = (x1 - x0) // 5
        strip = np.pad(grey[top:bottom, x0:x1], margin, constant_values=255)
        readings = recognise([np.ascontiguousarray(np.rot90(strip, turns)) for turns in (-1, 1)])
        letters = max(readings, key=_weight)
        if not letters or _weight(letters) < _SURE * len(letters):
            continue
        size = place.x1 - place.x0
        for is_space, group in groupby(letters, lambda letter: letter.char == " "):
            if not is_space:
                word = list(group)
                start, end = (
                    (word[at].x - margin) / pixels_per_point + side * size for at, side in ((0, -0.3), (-1, 0.3))
                )
                upward = letters is readings[0]
                ends = (place.bottom - end, place.bottom - start) if upward else (place.top + start, place.top + end)
                text = "".join(letter.char for letter in word)
                words.append(Word(text, Box(place.x0, ends[0], place.x1, ends[1]), size, ocr=True))
    return words


def _weight(letters: Sequence[Letter]) -> float:
    return sum(letter.sure for letter in letters)
