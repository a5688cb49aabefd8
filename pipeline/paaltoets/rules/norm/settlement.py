"""The printed settlement of the tip against the load-settlement curves."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from paaltoets.core.interval import Interval
from paaltoets.core.settlement import tip_settlement
from paaltoets.model import Text, Value, number
from paaltoets.rules.context import Context
from paaltoets.rules.latitude.loading import curves_of
from paaltoets.rules.norm.common import (
    OR,
    amounts,
    and_others,
    beside,
    grouped,
    in_row,
    listed,
    not_checked,
    open_values,
    say,
    shown,
)
from paaltoets.rules.norm.piles import PileTypes, equivalent_diameter
from paaltoets.rules.registry import Rule, Yield, rule

# Sound programs digitise the curves differently: PileCore lies up to 16 % below D-Foundations.
_LATITUDE, _LATITUDE_MM = 0.2, 0.3
_CURVES = (1, 2, 3)


@dataclass(frozen=True, slots=True)
class _Case:
    load: Interval
    base: Interval
    shaft: Interval
    diameter: float

    def settlement(self, curve: int) -> Interval:
        """In mm; without an upper end where the rounding allows that the pile is at its capacity."""
        loads = [min(self.load.low, self.base.high + self.shaft.high), self.load.high]
        bases, shafts = [self.base.high, self.base.low], [self.shaft.high, self.shaft.low]
        low, high = map(float, tip_settlement(loads, bases, shafts, self.diameter, curve).s_b)
        return Interval(low, math.inf if math.isnan(high) else high)

    def allows(self, printed: Interval, curve: int) -> bool:
        exact = self.settlement(curve)
        low = min(exact.low * (1 - _LATITUDE), exact.low - _LATITUDE_MM)
        return printed.meets(Interval(low, max(exact.high * (1 + _LATITUDE), exact.high + _LATITUDE_MM)))


def _case(ctx: Context, printed: Value) -> _Case | None:
    total = in_row(ctx, "F_total", printed)
    load = abs(ctx.interval(total)) if total else amounts(ctx, "F_total", printed)
    base, shaft = amounts(ctx, "Rb_cal", printed), amounts(ctx, "Rs_cal", printed)
    xi, diameter = beside(ctx, "xi3", printed), equivalent_diameter(ctx, printed)
    if not (load and base and shaft and xi and diameter) or xi.amount <= 0 or min(load.low, base.low) <= 0:
        return None
    gamma = beside(ctx, "gamma_t", printed) or beside(ctx, "gamma_b", printed)
    design = max(gamma.amount, 1.0) if gamma else 1.2
    other = beside(ctx, "xi4", printed)
    factors = {"uls": Interval.of(design), "sls": Interval.of(1.0), None: Interval(1.0, design)}
    divisor = (
        Interval.of(xi.amount) | Interval.of(other.amount if other and other.amount > 0 else xi.amount)
    ) * factors[printed.scope.limit_state]
    return _Case(load, base / divisor, abs(shaft) / divisor, diameter)


@rule(
    "norm-settlement",
    Text("Zakking past niet bij de last-zakkingslijn", "Settlement off the load-settlement curve"),
    "7.6.4.2, figuur 7.n, 7.o",
    "warning",
    Text(
        "Berekent sb uit de belasting, Rb, Rs en de lijn van het paaltype, met 20 % of 0,3 mm marge omdat "
        "programma's de lijnen verschillend aflezen. Een kleinere zakking is een waarschuwing, een grotere een "
        "opmerking.",
        "Computes sb from the load, Rb, Rs and the pile type's curve, with 20 % or 0.3 mm of latitude since programs "
        "read the curves differently. A smaller settlement is a warning, a larger one a note.",
    ),
)
def settlement(rule: Rule, ctx: Context) -> Iterator[Yield]:
    types = PileTypes(ctx)
    values = [value for value in open_values(ctx, "s_b") if value.scope.direction != "tension"]
    strays, skipped = [], 0
    for printed in values:
        if not (case := _case(ctx, printed)):
            skipped += ctx.status(printed) != "verified"
            continue
        curves = curves_of(ctx, types, printed)
        interval = abs(ctx.interval(printed))
        if not any(case.allows(interval, curve) for curve in curves):
            strays.append((printed, case, curves, interval.high < case.settlement(curves[0]).low))
    for smaller, found in grouped(strays, lambda stray: stray[3]).items():
        printed, case, curves, _ = max(found, key=lambda s: abs(s[1].settlement(s[2][0]).low - abs(s[0].amount)))
        message = say(
            "Het rapport geeft {printed}; uit last-zakkingslijn {curve} volgt bij deze belasting ongeveer {right} mm.",
            "The report gives {printed}, while load-settlement curve {curve} gives about {right} mm under this load.",
            printed=shown(printed),
            curve=curves[0 if smaller else -1],
            right=number(case.settlement(curves[0 if smaller else -1]).low, 1),
        )
        fitting = [str(c) for c in _CURVES if all(s[1].allows(abs(ctx.interval(s[0])), c) for s in found)]
        cause = say("De zakkingen passen bij lijn {c}.", "The settlements fit curve {c}.", c=listed(fitting, OR))
        request = Text(
            "Geef aan met welke last-zakkingslijn en draagkracht de zakking en de veerstijfheid zijn berekend.",
            "State with which load-settlement curve and capacity the settlement and spring stiffness were calculated.",
        )
        yield rule.finding(
            and_others(message, len(found) - 1),
            [printed],
            [stray[0] for stray in found],
            severity="warning" if smaller else "note",
            cause=cause if fitting and len(found) > 1 else None,
            request=request if smaller else None,
        )
    if skipped:
        yield not_checked(
            "De zakking van de punt is {n} keer niet aan de last-zakkingslijn getoetst: belasting, Rb, Rs, ξ of "
            "paalafmeting ontbreekt daar of klopt niet.",
            "The tip's settlement was not checked against the load-settlement curve in {n} places: the load, Rb, Rs, ξ "
            "or pile size is missing or discrepant there.",
            n=skipped,
        )
