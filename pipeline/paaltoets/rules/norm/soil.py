"""Unit weights and friction angles against table 2.b."""

from collections.abc import Iterator
from dataclasses import dataclass

from paaltoets.core import tables
from paaltoets.core.tables import Soil, SoilKind
from paaltoets.model import Effect, Side, Text, Value
from paaltoets.rules.context import Context
from paaltoets.rules.norm.common import (
    OR,
    and_others,
    edition_at,
    grouped,
    listed,
    not_checked,
    open_values,
    row_text,
    say,
    shown,
)
from paaltoets.rules.norm.costs import cost
from paaltoets.rules.registry import Rule, Yield, rule

SOIL_NAMES: dict[SoilKind, Text] = {
    "gravel": Text("grind", "gravel"),
    "sand": Text("zand", "sand"),
    "loam": Text("leem", "loam"),
    "clay": Text("klei", "clay"),
    "peat": Text("veen", "peat"),
}
_INITIALS: dict[str, SoilKind] = {"G": "gravel", "Z": "sand", "L": "loam", "K": "clay", "V": "peat"}
# One step of the table: less than that outside it is no reason to ask.
_STEP = {"gamma_dry": 1.0, "gamma_sat": 1.0, "phi": 2.5}
_WATER = 10.0


def layer_kinds(words: str) -> tuple[SoilKind, ...]:
    """The soils that a table row names, in words or by their Dutch initial."""
    initials = tuple(_INITIALS[cell] for cell in map(str.strip, words.split("|")) if cell in _INITIALS)
    return tables.soil_kinds(words) or initials


@dataclass(frozen=True, slots=True)
class _Stray:
    value: Value
    kinds: tuple[SoilKind, ...]
    low: float
    high: float
    side: Side

    @property
    def nearest(self) -> float:
        return min(max(self.value.amount, self.low), self.high)


@rule(
    "norm-soil",
    Text("Grondparameter buiten de tabel", "Soil parameter outside the table"),
    "tabel 2.b",
    "warning",
    Text(
        "Vergelijkt γ, γsat en φ′ van elke laag met het hele bereik dat de tabel voor die grondsoort geeft. Te lichte "
        "grond is onveilig bij negatieve kleef, te zware bij trek. Meer dan 1 kN/m³ of 2,5° erbuiten aan de onveilige "
        "kant is een waarschuwing, al het andere erbuiten een opmerking: proeven gaan voor de tabel.",
        "Compares γ, γsat and φ′ of each layer with the whole range that the table gives for that soil. Soil that is "
        "too light is unsafe for negative friction, and too heavy for tension. More than 1 kN/m³ or 2.5° outside it on "
        "the unsafe side is a warning, anything else outside it a note: tests overrule the table.",
    ),
)
def soil_parameters(rule: Rule, ctx: Context) -> Iterator[Yield]:
    values = [value for value in open_values(ctx, *_STEP) if value.table and value.amount > 0]
    words, kinds_of = row_text(ctx, values), {table.id: table.kind for table in ctx.reading.tables}
    strays, unknown = [], {}
    for value in values:
        table = tables.soils(edition := edition_at(ctx, value))
        if table is None:
            unknown[edition] = tables.TITLES[edition]
            continue
        kinds = layer_kinds(words[value.id])
        low, high = _range([soil for soil in table.value if soil.kind in kinds or not kinds], value.quantity)
        # A weight below that of water is an effective one under a plain γ.
        effective = value.quantity == "gamma_dry" and low <= value.amount + _WATER <= high
        if low <= value.amount <= high or effective:
            continue
        tension = kinds_of.get(value.table or "") == "tension_layers" or value.scope.direction == "tension"
        strays.append(_Stray(value, kinds, low, high, "unsafe" if (value.amount > high) == tension else "safe"))

    def is_grave(stray: _Stray) -> bool:
        return stray.side == "unsafe" and abs(stray.value.amount - stray.nearest) > _STEP[stray.value.quantity or ""]

    for grave, found in grouped(strays, is_grave).items():
        worst = max(found, key=lambda stray: abs(stray.value.amount / stray.nearest - 1))
        message = say(
            "{value} valt buiten het bereik van tabel 2.b voor {soil}: {low} tot {high}.",
            "{value} lies outside the range of table 2.b for {soil}: {low} to {high}.",
            value=shown(worst.value),
            soil=listed(map(SOIL_NAMES.__getitem__, worst.kinds), OR)
            if worst.kinds
            else Text("alle grondsoorten", "any soil"),
            low=float(worst.low),
            high=float(worst.high),
        )
        request = Text(
            "Onderbouw deze grondparameters met proeven, of gebruik die van tabel 2.b.",
            "Support these soil parameters with tests, or use those of table 2.b.",
        )
        sides = {stray.side for stray in found}
        changes = {stray.value.id: stray.nearest for stray in found}
        yield rule.finding(
            and_others(message, len(found) - 1),
            [worst.value],
            [stray.value for stray in found],
            severity="warning" if grave else "note",
            effect=cost(ctx, changes, worst.side) if len(sides) == 1 else Effect(),
            request=request if grave else None,
        )
    if unknown:
        yield not_checked(
            "De grondparameters zijn niet getoetst: de grondtabel bij {norm} is in paaltoets niet bekend.",
            "The soil parameters were not checked: paaltoets does not know the soil table of {norm}.",
            norm=listed(unknown.values()),
        )


def _range(soils: list[Soil], quantity: str | None) -> tuple[float, float]:
    """A single column of weights holds saturated ones below the water table."""
    if quantity == "phi":
        return min(soil.phi[0] for soil in soils), max(soil.phi[1] for soil in soils)
    low = min((soil.gamma_sat if quantity == "gamma_sat" else soil.gamma)[0] for soil in soils)
    return low, max(soil.gamma_sat[1] for soil in soils)
