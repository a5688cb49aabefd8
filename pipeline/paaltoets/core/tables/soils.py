"""Table 2.b (soil parameters) and table 7.d (shaft factors in fine soil)."""

import re
from dataclasses import dataclass
from typing import Literal

from paaltoets.core.tables.facts import Edition, Fact

SoilKind = Literal["gravel", "sand", "loam", "clay", "peat"]
Range = tuple[float, float]


@dataclass(frozen=True, slots=True)
class Soil:
    """A row of table 2.b. A range runs from the low to the high characteristic value."""

    kind: SoilKind
    name: str
    qc: float  # MPa
    gamma: Range  # kN/m³
    gamma_sat: Range
    phi: Range  # degrees
    cohesion: float  # kPa, the low value
    cu: float | None


_SOILS = (
    Soil("gravel", "grind, zwak siltig, los", 15, (17, 18), (19, 20), (32.5, 35), 0, None),
    Soil("gravel", "grind, zwak siltig, matig", 25, (18, 19), (20, 21), (35, 37.5), 0, None),
    Soil("gravel", "grind, zwak siltig, vast", 30, (19, 20), (21, 22), (37.5, 40), 0, None),
    Soil("gravel", "grind, sterk siltig, los", 10, (18, 19), (20, 21), (30, 32.5), 0, None),
    Soil("gravel", "grind, sterk siltig, matig", 15, (19, 20), (21, 22), (32.5, 35), 0, None),
    Soil("gravel", "grind, sterk siltig, vast", 25, (20, 21), (22, 22.5), (35, 40), 0, None),
    Soil("sand", "zand, schoon, los", 5, (17, 18), (19, 20), (30, 32.5), 0, None),
    Soil("sand", "zand, schoon, matig", 15, (18, 19), (20, 21), (32.5, 35), 0, None),
    Soil("sand", "zand, schoon, vast", 25, (19, 20), (21, 22), (35, 40), 0, None),
    Soil("sand", "zand, zwak siltig, kleiig", 12, (18, 19), (20, 21), (27, 32.5), 0, None),
    Soil("sand", "zand, sterk siltig, kleiig", 8, (18, 19), (20, 21), (25, 30), 0, None),
    Soil("loam", "leem, zwak zandig, slap", 1, (19, 20), (19, 20), (27.5, 30), 0, 50),
    Soil("loam", "leem, zwak zandig, matig", 2, (20, 21), (20, 21), (27.5, 32.5), 1, 100),
    Soil("loam", "leem, zwak zandig, vast", 3, (21, 22), (21, 22), (27.5, 35), 2.5, 200),
    Soil("loam", "leem, sterk zandig", 2, (19, 20), (19, 20), (27.5, 35), 0, 50),
    Soil("clay", "klei, schoon, slap", 0.5, (14, 17), (14, 17), (17.5, 17.5), 0, 25),
    Soil("clay", "klei, schoon, matig", 1, (17, 19), (17, 19), (17.5, 17.5), 5, 50),
    Soil("clay", "klei, schoon, vast", 2, (19, 20), (19, 20), (17.5, 25), 13, 100),
    Soil("clay", "klei, zwak zandig, slap", 0.7, (15, 18), (15, 18), (22.5, 22.5), 0, 40),
    Soil("clay", "klei, zwak zandig, matig", 1.5, (18, 20), (18, 20), (22.5, 22.5), 5, 80),
    Soil("clay", "klei, zwak zandig, vast", 2.5, (20, 21), (20, 21), (22.5, 27.5), 13, 120),
    Soil("clay", "klei, sterk zandig", 1, (18, 20), (18, 20), (27.5, 32.5), 0, 0),
    Soil("clay", "klei, organisch, slap", 0.2, (13, 15), (13, 15), (15, 15), 0, 10),
    Soil("clay", "klei, organisch, matig", 0.5, (15, 16), (15, 16), (15, 15), 0, 25),
    Soil("peat", "veen, niet voorbelast", 0.1, (10, 12), (10, 12), (15, 15), 1, 10),
    Soil("peat", "veen, matig voorbelast", 0.2, (12, 13), (12, 13), (15, 15), 2.5, 20),
)

# Nouns only: `zandige klei` and `klei, zwak zandig` are clay.
_NOUNS: dict[SoilKind, str] = {
    "gravel": r"grind(?:laag|lagen)?|gravel",
    "sand": r"[a-z]*zand(?:laag|lagen|pakket)?|sand",
    "loam": r"(?:kei)?leem(?:laag|lagen)?|loam|silt|l[oö]ss",
    "clay": r"[a-z]*klei(?:laag|lagen|pakket)?|clay",
    "peat": r"[a-z]*veen(?:laag|lagen|pakket)?|peat",
}


def soils(edition: Edition = "2017") -> Fact[tuple[Soil, ...]] | None:
    """Table 2.b. Its high values rest on one source; the table of 2025 and those of NEN 6740 were not found."""
    return Fact(_SOILS, "tabel 2.b", "one_source") if edition in ("2012", "2017") else None


def soil_kinds(description: str) -> tuple[SoilKind, ...]:
    """The main soils that a layer's description names: two for `klei en veen`, none for `ophooglaag`."""
    text = description.lower()
    return tuple(kind for kind, noun in _NOUNS.items() if re.search(rf"\b(?:{noun})\b", text))


def alpha_s_fine(kind: SoilKind, qc: float, edition: Edition = "2017") -> Fact[float] | None:
    """αs in clay, loam or peat with a mean cone resistance `qc` in MPa. None for coarse soil and for NEN 6743."""
    if edition in ("1991", "2006") or kind in ("sand", "gravel"):
        return None
    if kind != "clay":
        return Fact(0.025 if kind == "loam" else 0.0, "tabel 7.d")
    if qc <= 2.0:
        return Fact(0.02, "tabel 7.d")
    return Fact(min(0.02 * (qc - 1), 0.03), "tabel 7.d", "one_source")
