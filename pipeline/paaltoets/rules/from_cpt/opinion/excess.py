"""One statement about the rows of a CPT that are too high."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from paaltoets.core.arrays import Array
from paaltoets.model import Effect, Text, Value, number
from paaltoets.rules.from_cpt.opinion.columns import Column, Row
from paaltoets.rules.from_cpt.sounding import nap
from paaltoets.rules.norm.common import say, shown

_SMALL = 50.0  # kN; a share of less says little


class Excess(NamedTuple):
    """A printed capacity, and by how many kN it is too high."""

    column: Column
    at: int
    kn: float

    @property
    def row(self) -> Row:
        return self.column.rows[self.at]

    @property
    def value(self) -> Value:
        return self.row.value

    @property
    def printed(self) -> float:
        return float(self.column.printed[self.at])

    @property
    def share(self) -> float:
        return self.kn / max(self.printed, _SMALL)

    @property
    def effect(self) -> Effect:
        percent = round(100 * self.kn / self.printed, 1) if self.printed > 0 else None
        return Effect("unsafe", round(self.kn, 1), percent, self.value.id)

    @property
    def advice(self) -> Text:
        return say(
            "Het rapport geeft {printed} op {tip}.",
            "The report gives {printed} at {tip}.",
            printed=shown(self.value),
            tip=nap(self.row.tip),
        )

    @property
    def cost(self) -> Text:
        return say(
            "Dat scheelt naar schatting {kn} kN op {printed}.",
            "That is an estimated {kn} kN off {printed}.",
            kn=number(self.kn),
            printed=shown(self.value),
        )


def excesses(column: Column, which: NDArray[np.bool_], kn: Array) -> Iterator[Excess]:
    """Of these rows, those that no other rule has dealt with."""
    for at in np.flatnonzero(which & (kn > 0)).tolist():
        if not column.rows[at].settled:
            yield Excess(column, at, float(kn[at]))


def worst(found: Iterable[Excess]) -> Excess:
    return max(found, key=lambda one: one.share)


def values(found: Sequence[Excess]) -> list[Value]:
    return [one.value for one in found]
