"""Table 7.c: the pile class factors in sand, per edition. The rows carry their codes of 2025."""

from dataclasses import dataclass
from functools import cache
from typing import Literal

from paaltoets.core.tables.facts import Certainty, Edition, Fact

Material = Literal["precast", "in_situ", "steel", "timber"]
Installation = Literal["driven", "vibrated", "screwed", "bored"]


@dataclass(frozen=True, slots=True)
class PileClass:
    """A row of table 7.c in one edition. A factor that is not known, or that the row lacks, is None."""

    code: str
    name_nl: str
    name_en: str
    material: Material  # what the soil touches: a grout shell counts as in situ
    installation: Installation
    displacing: bool
    alpha_p: Fact[float] | None
    alpha_s: Fact[float] | None
    alpha_t: Fact[float] | None
    curve: Fact[int] | None

    @property
    def auger(self) -> bool:
        return self.code == "B7"

    @property
    def low_vibration(self) -> bool:
        return self.installation in ("screwed", "bored")

    @property
    def delta_over_phi(self) -> float:
        """The wall friction angle for negative skin friction, 7.3.2.2(d)."""
        return 1.0 if self.material == "in_situ" else 0.75


_KINDS: dict[str, tuple[str, str, Material, Installation, bool]] = {
    "B1": ("geheide prefab betonpaal", "driven precast concrete pile", "precast", "driven", True),
    "B2": ("vibropaal, buis heiend getrokken", "driven cast-in-situ pile, hammered out", "in_situ", "driven", True),
    "B3": ("vibropaal, buis trillend getrokken", "driven cast-in-situ pile, vibrated out", "in_situ", "driven", True),
    "B4": ("schroefpaal met verloren punt", "screwed cast-in-situ pile with a lost tip", "in_situ", "screwed", True),
    "B5": ("grondverdringende schroefpaal met avegaardeel", "displacement auger pile", "in_situ", "screwed", True),
    "B6": ("ronde schroefpaal met grout", "round screw pile with grout", "in_situ", "screwed", True),
    "B7": ("avegaarpaal", "continuous flight auger pile", "in_situ", "screwed", False),
    "B8": ("boorpaal met steunvloeistof", "pile bored under support fluid", "in_situ", "bored", False),
    "S1": ("geheide gesloten stalen buispaal", "driven closed steel tube", "steel", "driven", True),
    "S2": ("geheid stalen profiel", "driven steel section", "steel", "driven", False),
    "S3": ("geheide open stalen buispaal", "driven open steel tube", "steel", "driven", False),
    "S4": ("geheid profiel met groutschil", "driven section with a grout shell", "in_situ", "driven", True),
    "S5": ("stalen buispaal met schroefpunt", "steel tube with a screw tip", "steel", "screwed", True),
    "S6": ("geschroefde buispaal met groutschil", "screwed tube with a grout shell", "in_situ", "screwed", True),
    "S7": ("gepulste stalen paal", "bailed steel pile", "steel", "bored", False),
    "MA1": ("micropaal, dubbele boorbuis", "micropile, double tube", "in_situ", "bored", False),
    "MA2": ("afgeperste micropaal, dubbele boorbuis", "pressurised micropile, double tube", "in_situ", "bored", False),
    "MB1": ("micropaal, enkele boorbuis", "micropile, single tube", "in_situ", "bored", False),
    "MB2": ("afgeperste micropaal, enkele boorbuis", "pressurised micropile, single tube", "in_situ", "bored", False),
    "MC": ("zelfborende micropaal", "self-drilling micropile", "in_situ", "bored", False),
    "MD": ("geschroefde micropaal", "screwed micropile", "in_situ", "screwed", False),
    "ME": ("ingetrilde micropaal", "vibrated micropile", "in_situ", "vibrated", False),
    "MF": ("overige micropaal", "other micropile", "in_situ", "bored", False),
    "H1": ("houten paal", "timber pile", "timber", "driven", True),
    "H2": ("tapse houten paal", "tapered timber pile", "timber", "driven", True),
    "PG": ("prefab schroefpaal met grout", "prefabricated screw pile with grout", "in_situ", "screwed", True),
}

# A bare number is confirmed, "?" marks one source, "~" memory, and "-" is not known or not given.
# PG has no code in the norm: it is a type that D-Foundations keeps from before 2025.
_FACTORS = """
code  ap_old  ap_2017  as      at       curve  ap_2025  as_2025  at_2025
B1    1.0     0.70     0.010   0.007    1      0.70?    0.010?   0.007?
B2    1.0     0.70     0.014   0.012    1?     0.70?    0.014?   0.012?
B3    1.0     0.70     0.012   0.010    1?     0.70?    0.012?   0.010?
B4    0.9     0.63     0.009   0.009    1      0.30?    0.009?   0.009?
B7    0.8     0.56     0.006   0.0045   2      0.30?    0.006?   0.0045?
B8    0.5     0.35     0.006   0.0045   3      0.35?    0.006?   0.0045?
S1    1.0     0.70     0.010   0.007    1      0.70     0.008    0.006
S2    1.0     0.70     0.006   0.004    1~     0.70?    0.006?   0.004?
S3    1.0     0.70     0.006   0.004    1?     0.70?    0.006?   0.004?
S4    1.0?    0.70?    0.014   0.012    1~     -        -        0.012?
S5    0.8     0.56     0.006   0.0045   1?     0.30?    0.006?   0.0045
S6    0.9     0.63?    0.009   0.009?   1      0.30?    -        -
S7    0.5     0.35     0.005   -        3~     0.30?    0.005?   -
MA1   0.5?    0.35     0.008   0.008    2~     0.30?    0.008?   0.008?
MA2   0.5?    0.35     0.011   0.011    2~     0.30?    0.011?   0.011?
MB1   0.5?    0.35     0.008   0.008    2~     0.30?    0.008?   0.008?
MB2   0.5?    0.35     0.011   0.011    2~     0.30?    0.011?   0.011?
MC    0.5?    0.35     0.008   0.008    2?     0.30?    0.008?   0.008?
MD    0.5?    0.35     0.008   0.008    2?     0.30?    0.008?   0.008?
ME    0.5?    0.35     0.006   0.006?   2~     0.30?    0.010?   0.010?
H1    1.0     0.70     0.010   0.007    1?     0.70?    0.010?   0.007?
H2    1.0     0.70     0.012   0.007    1?     0.70?    0.012?   0.007?
PG    0.8?    0.56?    0.009?  0.009?   -      -        -        -
"""
_NEW_IN_2025 = ("B5", "B6", "MF")
_MARKS: dict[str, Certainty] = {"?": "one_source", "~": "memory"}


@cache
def pile_classes(edition: Edition) -> dict[str, PileClass]:
    """The rows of that edition by code. Those of 1991 have no factors: its table was not found."""
    header, *lines = (line.split() for line in _FACTORS.strip().splitlines())
    cells = {line[0]: dict(zip(header, line, strict=True)) for line in lines}
    columns = {
        "1991": ("", "", "", ""),
        "2006": ("ap_old", "as", "", ""),
        "2012": ("ap_old", "as", "at", "curve"),
        "2017": ("ap_2017", "as", "at", "curve"),
        "2025": ("ap_2025", "as_2025", "at_2025", "curve"),
    }[edition]
    rows = {}
    for code, kind in _KINDS.items():
        if code in _NEW_IN_2025 and edition != "2025":
            continue
        alpha_p, alpha_s, alpha_t, curve = (_fact(cells.get(code, {}).get(name, "-"), edition) for name in columns)
        number = Fact(int(curve.value), curve.clause, curve.certainty) if curve else None
        rows[code] = PileClass(code, *kind, alpha_p, alpha_s, alpha_t, number)
    return rows


def _fact(cell: str, edition: Edition) -> Fact[float] | None:
    if cell == "-":
        return None
    value, certainty = float(cell.rstrip("?~")), _MARKS.get(cell[-1], "confirmed")
    if edition == "2006":
        return Fact(value, "NEN 6743-1 tabel 2", "one_source")
    return Fact(value, "tabel 7.c", certainty)
