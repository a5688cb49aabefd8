"""A number that has been given a meaning, before its scope is complete."""

import re
from dataclasses import dataclass, field

from paaltoets.extract.cases import Case, size_scale
from paaltoets.extract.numbers import Number
from paaltoets.extract.spans import Span
from paaltoets.extract.units import BELOW_NAP, MM_NAP, own_unit, scale_of
from paaltoets.model import Text

SIZES = {"shaft_size": "shaft", "base_size": "base", "long_side": "long_side"}

# Wide enough for a slip, narrow enough to tell a factor from a count or a force.
_RANGES = {
    "alpha_p": (0.1, 1.5), "alpha_s": (0.0005, 0.15), "alpha_s_fine": (0, 0.15), "alpha_t": (0.0005, 0.15),
    "beta": (0.3, 1.5), "s_shape": (0.3, 1.5), "xi3": (0.6, 2), "xi4": (0.6, 2), "gamma_t": (0.9, 2.1),
    "gamma_b": (0.9, 2.1), "gamma_s": (0.9, 2.1), "gamma_nk": (0.9, 2), "gamma_st": (0.9, 2.1), "gamma_var": (0.9, 9),
    "gamma_weight": (0.7, 1.5), "qc_reduction": (0, 1), "f1": (0.5, 5), "f2": (0, 1.5), "k_nk": (0.02, 3),
    "K0": (0.05, 3),
    "n_cpts": (1, 500), "n_piles": (1, 9999), "stiff": (0, 1), "curve": (1, 3), "qb_limit": (10, 20), "unity": (0, 20),
    "side_ratio": (0.1, 30), "ocr": (1, 30), "phi": (0, 60), "delta": (0, 60), "gamma_dry": (0, 30), "O_s": (0.02, 40),
}  # fmt: skip


_MOST_WITHOUT_UNIT = {"MPa": 60, "m NAP": 330, "m²": 8}


@dataclass(eq=False)
class Draft:
    span: Span
    number: Number
    quantity: str | None
    label: str
    unit: str | None = None
    scale: float = 1.0
    case: Case = field(default_factory=Case)
    without: frozenset[str] = frozenset()  # parts of the sheet's scope that do not hold for it
    aside: bool = False  # an operand filled into a formula, or a number in a header: it sets no scope
    in_prose: bool = False
    in_passing: bool = False
    remarked: bool = False  # its row ends in a remark
    arithmetic: tuple[str, list[Number]] | None = None  # what is printed before it, and the numbers in that
    reason: Text | None = None
    table: str | None = None
    row: int | None = None
    column: int | None = None
    layer: int | None = None
    corrected_by: str | None = None

    @property
    def value(self) -> float:
        return -abs(self.number.value) if self.unit == BELOW_NAP else self.number.value

    @property
    def amount(self) -> float:
        return round(self.value * self.scale, 9)

    @property
    def id(self) -> str:
        return self.span.id_of(self.number.start, self.number.end)


_AMBIGUOUS = Text(
    "uit het rapport blijkt niet of de punt of komma hier duizendtallen of decimalen scheidt",
    "the report does not show whether the point or comma here separates thousands or decimals",
)
_NOT_NAP = Text(
    "een diepte onder maaiveld, geen niveau ten opzichte van NAP", "a depth below ground, not a level relative to NAP"
)


def draft(span: Span, number: Number, quantity: str | None, label: str, unit: str | None) -> Draft:
    """`unit` is that of the header or label; the number's own comes first."""
    unit = number.unit if number.unit and not (number.unit in ("m", "m NAP") and unit in ("m NAP", BELOW_NAP)) else unit
    label = " ".join(label.split()).strip(" :=-•")[-120:]
    if quantity is None:
        return Draft(span, number, None, label, unit)
    if unit == "m -mv":
        return Draft(span, number, None, label, unit, reason=_NOT_NAP)
    if number.ambiguous and own_unit(quantity) in ("kN", "kPa") and unit != "MN":
        return Draft(span, number, None, label, unit, reason=_AMBIGUOUS)
    if unit == "mm" and own_unit(quantity) == "m NAP":
        unit = MM_NAP
    scale = scale_of(quantity, unit) or 1.0
    if unit is None and quantity in (*SIZES, "D_eq", "base_height"):
        scale = size_scale(number.value, None) or (1e-3 if number.value > 5 else 1.0)
    elif unit is None and quantity == "variation" and number.value > 1:
        scale = 0.01
    if quantity == "D_eq" and re.search(r"\bd[;_,]?eq|schacht|shaft", label):
        quantity = "d_eq"
    if quantity == "gamma_dry" and 0 < number.value < 11 and "'" in label:
        quantity = "gamma_eff"
    if quantity == "xi3" and number.value < 1:
        quantity = "xi_6743"  # every ξ3 exceeds 1; one below it multiplies
    return Draft(span, number, quantity, label, unit, scale)


def is_plausible(quantity: str, value: float, unit: str | None) -> bool:
    if quantity in (*SIZES, "D_eq"):
        return size_scale(value, unit) is not None
    if quantity in _RANGES:
        low, high = _RANGES[quantity]
        return low <= value * (scale_of(quantity, unit) or 1.0) <= high
    return unit is not None or abs(value) < _MOST_WITHOUT_UNIT.get(own_unit(quantity), float("inf"))
