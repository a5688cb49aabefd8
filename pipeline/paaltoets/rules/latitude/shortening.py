"""s_el from the pile's length and stiffness, or from the one constant that stands for them in a table."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from paaltoets.core.interval import Interval
from paaltoets.core.settlement import length_from_shortening
from paaltoets.model import Text, Value
from paaltoets.rules.context import Context
from paaltoets.rules.latitude.curves import SHARE_LATITUDE
from paaltoets.rules.latitude.loading import GAMMA_T, Load, load_of, loadings
from paaltoets.rules.latitude.outcomes import Trial, columns, constants, figures, outcomes, printed
from paaltoets.rules.norm.common import amounts, beside, in_row, say
from paaltoets.rules.norm.piles import PileTypes
from paaltoets.rules.registry import Outcome, Rule, Yield, rule

_CLAUSE = "7.6.4.2"
_CONCRETE = 20e6  # kPa
_MODULI = Interval(3e6, 220e6)  # from timber to steel
_PLAUSIBLE = Interval(0.8, 1.25)  # a fitted L/E against that of a concrete pile from the surface
_BUILDING_UP = Interval(1 / 2, 2 / 3)  # of Fnk, what the free length does not carry on average

_SHARED = Text(
    "de verdeling over punt en schacht volgt uit de last-zakkingslijnen, met 10 % marge",
    "the shares of tip and shaft follow from the load-settlement curves, with 10 % of latitude",
)
_GRADUAL = Text("de negatieve kleef bouwt zich op langs de schacht", "the negative friction builds up along the shaft")
_QUARTER = Text("voor ΔL is een kwart van de paal aangenomen", "ΔL is taken as a quarter of the pile")
_NO_CONSTANT = Text(
    "paallengte, E of ΔL ontbreekt, en geen aannemelijke constante is uit de tabel af te leiden",
    "the pile's length, E or ΔL is missing, and no plausible constant can be inferred from the table",
)
_DESIGN = Text("E is in de UGT gedeeld door 1,2", "E is divided by 1.2 in the ULS")


@dataclass(frozen=True, slots=True)
class _Bar:
    value: Value
    load: Load
    shaft_force: Interval
    length: Interval
    friction_length: float
    stiffness: float  # E·A in kN
    is_printed: bool  # the length, E and the friction zone
    operands: tuple[Value, ...]
    latitudes: tuple[Text, ...]

    def trial(self, gradual: bool = False) -> Trial:
        work = self.load.total * self.length - self.shaft_force * (self.friction_length / 2)
        relief = self.load.friction * (self.length - self.friction_length) * _BUILDING_UP * float(gradual)
        line = figures(
            "({F:.0f} · {L:.2f} − ½ · {Fs:.0f} · {dL:.2f}" + " − {relief:.0f}" * gradual + ") / {EA:.0f}",
            F=self.load.total,
            L=self.length,
            Fs=self.shaft_force,
            dL=self.friction_length,
            relief=relief,
            EA=self.stiffness / 1000,
        )
        notes = (*self.latitudes, *[_GRADUAL] * gradual)
        latitude = Text("; ".join(n.nl for n in notes), "; ".join(n.en for n in notes)) if notes else None
        band = (work - relief) * (1000 / self.stiffness)
        return Trial(self.value, band, "s_el.shortening", _CLAUSE, line, self.operands, latitude)


@rule(
    "norm-shortening",
    Text("Elastische verkorting nagerekend", "Elastic shortening recomputed"),
    _CLAUSE,
    "note",
    Text(
        "Rekent sel na uit belasting, paallengte en E·A. Ontbreekt de lengte of E, dan moet één aannemelijke "
        "constante de hele tabel verklaren.",
        "Recomputes sel from the load, the pile's length and E·A. Where the length or E is not printed, one plausible "
        "constant must explain the whole table.",
    ),
)
def shortening(rule: Rule, ctx: Context) -> Iterator[Yield]:
    types = PileTypes(ctx)
    for column in columns(ctx, "s_el"):
        bars = [bar for value in column if (bar := _bar(ctx, types, value))]
        readings = [bars]
        if column[0].scope.limit_state == "uls":
            softer = [replace(b, stiffness=b.stiffness / GAMMA_T, latitudes=(*b.latitudes, _DESIGN)) for b in bars]
            readings.insert(0, softer)
        if all(bar.is_printed for bar in bars):
            ways = [[bar.trial(gradual) for bar in bars] for bars in readings for gradual in (False, True)]
        else:
            ways = [_fitted(ctx, bars) for bars in readings]
        if any(ways):
            yield from outcomes([way for way in ways if way])
        else:
            yield from (Outcome(bar.value.id, "unchecked", reason=_NO_CONSTANT) for bar in bars)


def _fitted(ctx: Context, bars: Sequence[_Bar]) -> list[Trial]:
    ratios = [
        length_from_shortening(
            abs(ctx.interval(bar.value)), bar.load.total, bar.shaft_force, bar.friction_length, bar.stiffness
        )
        / bar.length.mid
        for bar in bars
    ]
    trials = []
    for bar, ratio in zip(bars, constants(ratios, [bar.load.total for bar in bars]), strict=False):
        if _PLAUSIBLE.meets(Interval.of(ratio.mid)):
            length = ratio * bar.length.mid
            note = say(
                "paallengte, E of ΔL staat er niet; L = {length} m is afgeleid uit de andere regels",
                "the pile's length, E or ΔL is not printed; L = {length} m is inferred from the other rows",
                length=round(length.mid, 1),
            )
            trials.append(replace(bar, length=length, latitudes=(note, *bar.latitudes)).trial())
    return trials if len(trials) == len(bars) else []


def _bar(ctx: Context, types: PileTypes, value: Value) -> _Bar | None:
    load, area, zone = load_of(ctx, value), amounts(ctx, "A_shaft", value), amounts(ctx, "delta_L", value)
    stated, modulus = amounts(ctx, "pile_length", value), _modulus(ctx, value)
    surface, tip = amounts(ctx, "ground_level", value), amounts(ctx, "tip_level", value)
    length = stated or (surface - tip if surface and tip else None)
    if not (load and area and length) or min(area.low, length.low) <= 0:
        return None
    operands = (*load.operands, *printed(ctx, value, "pile_length", "head_level", "modulus", "delta_L"))
    notes: tuple[Text, ...] = ()
    if base := in_row(ctx, "F_base", value):
        shaft_force, operands = load.total - abs(ctx.interval(base)), (*operands, base)
    elif forces := [f for loading in loadings(ctx, types, value).values() if (f := loading.base_force) is not None]:
        shaft_force = (load.total - Interval(min(forces), max(forces))) * Interval.around(1, SHARE_LATITUDE)
        notes = (_SHARED,)
    else:
        return None
    stiffness = (modulus or _CONCRETE) * area.mid
    if zone is None:
        return _Bar(value, load, shaft_force, length, length.mid / 4, stiffness, False, operands, (*notes, _QUARTER))
    return _Bar(value, load, shaft_force, length, zone.mid, stiffness, bool(stated and modulus), operands, notes)


def _modulus(ctx: Context, value: Value) -> float | None:
    """The pile's, in kPa; without a unit, its size tells whether it is in kPa, MPa or GPa."""
    modulus = beside(ctx, "modulus", value)
    sizes = [modulus.amount * scale for scale in ((1,) if modulus.unit else (1, 1e3, 1e6))] if modulus else []
    return next((size for size in sizes if _MODULI.meets(Interval.of(size))), None)
