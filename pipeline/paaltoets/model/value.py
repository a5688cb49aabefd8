"""A number as it is printed in a report, what it means, and what it belongs to."""

from dataclasses import dataclass
from functools import lru_cache
from operator import attrgetter
from typing import ClassVar, Literal

from paaltoets.model.page import Box
from paaltoets.model.text import Text

Status = Literal["verified", "discrepant", "input", "unchecked"]
# proven: it takes part in sums that hold. labelled: its words leave no doubt. guessed: neither.
Standing = Literal["proven", "labelled", "guessed"]
# operand: filled into a formula. about: an approximate figure. at_most: an advised limit. old: superseded.
# implied: its name rests on words further off, or on words without a unit.
Use = Literal["stated", "operand", "about", "at_most", "old", "implied"]
Shape = Literal["round", "square", "rectangular"]
Statistic = Literal["mean", "min", "max", "deviation", "variation", "total"]
Edition = Literal["1991", "2006", "2012", "2017", "2025"]  # the first two are NEN 6743


class _Key:
    """Hashed a hundred times as often as it is made, so it keeps its hash. That is no field, and is not pickled."""

    __slots__ = ("_hash",)
    __match_args__: ClassVar[tuple[str, ...]]
    _hash: int

    def __hash__(self) -> int:
        try:
            return self._hash
        except AttributeError:
            object.__setattr__(self, "_hash", hash(attrgetter(*self.__match_args__)(self)))
            return self._hash


@dataclass(frozen=True, slots=True)
class Pile(_Key):
    """Sizes are in m: the diameter, or the smallest side. What the report does not say is None."""

    type: str | None = None  # as printed: "Stalen buispaal - geheid"
    shape: Shape | None = None
    shaft: float | None = None
    base: float | None = None  # None when the report gives one size
    long_side: float | None = None  # of a rectangular pile

    __hash__ = _Key.__hash__


@dataclass(frozen=True, slots=True)
class Scope(_Key):
    cpt: str | None = None  # as printed; "S01 en S02" names two
    pile: Pile | None = None
    tip_level: float | None = None
    layer: int | None = None  # counted from 1 within its table
    limit_state: Literal["uls", "sls"] | None = None
    direction: Literal["compression", "tension"] | None = None
    variant: str | None = None  # tells side-by-side cases apart: "xi3", "xi4", "group", a column group's title
    statistic: Statistic | None = None  # over the CPTs, or over the layers
    edition: Edition | None = None  # the one that the report cites here
    deepest_tip: float | None = None  # where one number holds for all levels from `tip_level` down to this

    __hash__ = _Key.__hash__


@dataclass(frozen=True, slots=True)
class Working:
    """How a number was recomputed. The interval is in the unit that the number is printed in."""

    formula: str  # a stable code, such as "Rc_d.from_parts"
    clause: str | None
    low: float
    high: float
    line: Text  # the formula with its numbers filled in
    operands: tuple[str, ...] = ()  # ids of the values used
    latitude: Text | None = None  # a tolerance beyond rounding or an inferred factor, with its reason


@dataclass(frozen=True, slots=True)
class SecondOpinion:
    """What the CPT alone gives for an advised capacity, in kN. Lying within its range verifies nothing."""

    best: float
    low: float
    high: float
    ceiling: float | None  # None where a plot left its scale
    fitted: float | None = None  # by the fit through its table
    cpt: str | None = None  # as in CptUse; None for a capacity that holds for several CPTs
    friction_top: float | None = None  # where the CPT suggests that shaft friction starts, whatever is printed
    surface: float | None = None  # the bottom of an excavation
    mended: float | None = None  # what is left of the printed capacity without a choice that a finding questions


@dataclass(frozen=True, slots=True)
class Value:
    id: str  # follows from the place on the page, so it is the same in every run
    page: int  # 0 for a factor that a reviewer supplied
    bbox: Box  # on the page as displayed
    text: str
    value: float  # as printed, in the printed unit
    unit: str | None
    quantity: str | None  # a key of QUANTITIES; None when the meaning was not understood
    scope: Scope = Scope()
    status: Status = "unchecked"
    ocr: bool = False
    label: str = ""  # the header or label as printed
    step: float = 1.0  # the unit of the last printed digit
    scale: float = 1.0  # value * scale is in the quantity's own unit
    sheet: int = 0  # values of one calculation share a sheet; sheets count up through the report
    table: str | None = None
    row: int | None = None  # indexes into Table.rows and Table.columns
    column: int | None = None
    doubtful: bool = False  # the reading itself is in doubt
    covers: str | None = None  # different text hidden under this number
    in_prose: bool = False  # it stands in a sentence
    in_passing: bool = False  # its CPT, level or pile is carried over from earlier text, and may be another
    footnote: bool = False  # it carries a footnote mark, or its row ends in a remark
    unit_fits: bool = True  # False when the printed unit cannot be this quantity's; `scale` is then 1
    reason: Text | None = None  # why it is unchecked
    working: Working | None = None
    corrected_by: str | None = None  # the reviewer who changed it; `text` stays what was read
    second_opinion: SecondOpinion | None = None
    reading: Standing = "labelled"  # how sure it is that this number is that quantity
    use: Use = "stated"
    document: str | None = None  # in an application, the name of its file

    def __hash__(self) -> int:
        return hash(self.id)

    @property
    def amount(self) -> float:
        """The number in the quantity's own unit."""
        return self.value * self.scale

    @property
    def decimals(self) -> int:
        return _decimals(self.step)


@lru_cache(maxsize=256)
def _decimals(step: float) -> int:
    return len(f"{step:.10f}".rstrip("0").partition(".")[2])
