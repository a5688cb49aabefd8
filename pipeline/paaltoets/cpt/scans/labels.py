"""Allowing for OCR and blur. A scale proves its numbers by their spacing; a name or a ground level cannot."""

import re
from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches

import numpy as np

from paaltoets.cpt.plots.axes import Axis
from paaltoets.cpt.plots.layout import Plot
from paaltoets.cpt.plots.sheet import Phrase, Rule, Sheet, apart
from paaltoets.model import Line, Word

_TITLE_WORDS = (
    *("conusweerstand", "wrijvingsgetal", "wrijvingsweerstand", "wrijving", "plaatselijke", "waterspanning"),
    *("maaiveld", "sondering", "diepte", "resistance", "friction", "inclination", "helling"),
)


def mended(lines: Sequence[Line]) -> list[Line]:
    """With the slips of OCR undone where only one reading makes sense."""
    negative = [word.box for line in lines for word in line.words if re.fullmatch(r"[-–−]\d+", word.text)]

    def signed(word: Word) -> Word:
        """A minus sign may be worn to a dot."""
        among = sum(apart(word.box.x0, word.box.x1, box.x0, box.x1) < 0 for box in negative) >= 3
        return replace(word, text=re.sub(r"^[.·•_](?=\d+$)", "-", word.text)) if among else word

    return [replace(line, words=spelt([signed(word) for word in line.words])) for line in lines]


def spelt(words: Sequence[Word]) -> tuple[Word, ...]:
    found: list[Word] = []
    for word in words:
        if found and (found[-1].text + word.text).lower() in _TITLE_WORDS:
            first = found.pop()
            word = replace(word, text=first.text + word.text, box=first.box.union(word.box))
        text = re.sub(r"O+(?=\d)|(?<=\d)O+\b|^[Oo]$", lambda noughts: "0" * len(noughts[0]), word.text)
        text = re.sub(r"^(?:qe|gc|9c)\b", "qc", text)
        near = get_close_matches(text.lower(), _TITLE_WORDS, 1, 0.87) if text.isalpha() else ()
        # A longer word may be another one: sonderingen, conusweerstanden.
        found.append(replace(word, text=near[0] if near and near[0] not in text.lower() else text))
    return tuple(found)


def certain(phrases: Sequence[Phrase]) -> list[Phrase]:
    """With a doubtful number as one that fits no pattern, so that nothing else is taken for its label's value."""
    return [
        Phrase(tuple(replace(word, text="(0)") if word.doubtful else word for word in phrase.words))
        for phrase in phrases
    ]


def allowed_for(sheet: Sheet, plot: Plot) -> Plot:
    """The plot with the errors and the frame that a picture calls for."""
    qc = replace(plot.qc, axis=_contested(plot.qc.axis, sheet.verticals))
    return _whole_frame(sheet, replace(plot, qc=qc, depth=_contested(plot.depth, sheet.horizontals)))


def _contested(axis: Axis, rules: Sequence[Rule]) -> Axis:
    """A scan blurs main lines and fine ones. If others lie at the very middle of the labels, those may be meant."""
    middles = np.array([label.word.box.x if axis.horizontal else label.word.box.y for label in axis.labels])
    shift = float(np.median(middles - axis.places))
    lines = np.array([rule.at for rule in rules if rule.end - rule.start > 60])
    on_line = (np.abs(lines[:, None] - np.array(axis.places) - shift) < 0.6).any(axis=0)
    return replace(axis, error=max(axis.error, abs(shift))) if abs(shift) > 2 and on_line.mean() > 0.6 else axis


def _whole_frame(sheet: Sheet, plot: Plot) -> Plot:
    """The frame as far as its lines go. Labels that OCR missed must not cut the CPT short."""
    start, end = plot.depth.span
    sides = [
        rule
        for rule in sheet.verticals
        if plot.frame.x0 - 1 <= rule.at <= plot.room.x1 + 1
        and apart(rule.start, rule.end, start, end) < 0.8 * (start - end)
    ]
    if not sides:
        return plot
    top = min(plot.frame.top, sorted(rule.start for rule in sides)[len(sides) // 2])
    bottom = max(plot.frame.bottom, sorted(rule.end for rule in sides)[(len(sides) - 1) // 2])
    beyond = max(plot.frame.top - top, bottom - plot.frame.bottom) / (end - start)
    return replace(
        plot,
        depth=replace(plot.depth, error=plot.depth.error * (1 + 2 * beyond)),
        frame=plot.frame._replace(top=top, bottom=bottom),
        room=plot.room._replace(top=top, bottom=bottom),
    )
