"""Tying a depth axis to NAP. A plot that does not say how is not read."""

import re

import numpy as np

from paaltoets.cpt.plots.block import Ground
from paaltoets.cpt.plots.layout import Plot
from paaltoets.cpt.plots.sheet import DoubtError
from paaltoets.cpt.plots.titles import plain
from paaltoets.model import Text, number

_AT_GROUND = 0.3  # m between a printed ground level and the first reading

_NO_GROUND = Text(
    "de diepte staat onder maaiveld, en een maaiveldhoogte t.o.v. NAP is niet gevonden",
    "the depth is below ground level, and no ground level in NAP was found",
)
_NO_DATUM = Text(
    "de diepteas is niet met zekerheid aan NAP te koppelen", "the depth axis cannot be tied to NAP with certainty"
)
_ABOVE_GROUND = Text(
    "de lijn begint op NAP {top} m, boven het vermelde maaiveld van NAP {ground} m",
    "the curve starts at NAP {top} m, above the stated ground level of NAP {ground} m",
)


def datum_of(plot: Plot, ground: Ground | None, first_y: float) -> tuple[float, int, bool]:
    """(offset, sign, whether it rests on the ground level): a level is offset + sign × the value on the axis."""
    axis, title = plot.depth, plain(plot.depth_title)
    sign = -1 if axis.rising else 1
    first = sign * float(axis.value(np.array([first_y]))[0])
    nap = bool(re.search(r"nap\b|n a p", title)) or any(label.word.text[0] in "Nn" for label in axis.labels)
    below_ground = bool(re.search(r"maaiveld|\bmv\b|\bm v\b|ground|surface|\bb?gl\b|lengte|length", title))
    fits_ground = ground is not None and ground.in_nap and abs(first - ground.level) < _AT_GROUND
    if nap and not below_ground:
        # Numbers that rise downwards are metres below NAP, unless the title is wrong and they start at the ground.
        says_below = re.search(r"(?i)[-−–] ?\(?N|N\.?A\.?P\.? ?[-−–]|onder|beneden|below|minus", plot.depth_title)
        if axis.rising and not says_below and not fits_ground and abs(first) < 0.05:
            raise DoubtError(_NO_DATUM)
        from_ground = False
    elif below_ground and not nap:
        from_ground = True
    elif ground is None or not ground.in_nap:
        raise DoubtError(_NO_DATUM)
    elif fits_ground and not axis.rising and abs(first) > 0.1:
        from_ground = False
    elif (abs(first) <= 0.1 or (axis.rising and first < 0)) and not re.search(r"\bref|peil|vast|\bvp\b|taw|nap", title):
        from_ground = True
    else:
        raise DoubtError(_NO_DATUM)
    if from_ground and (ground is None or not ground.in_nap):
        raise DoubtError(_NO_GROUND)
    offset = ground.level if ground and from_ground else 0.0
    if ground and offset + first > ground.level + _AT_GROUND:
        raise DoubtError(_ABOVE_GROUND.format(top=number(offset + first, 2), ground=number(ground.level, 2)))
    return offset, sign, from_ground
