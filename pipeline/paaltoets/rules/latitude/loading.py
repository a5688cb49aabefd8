"""The load behind a printed settlement, and how tip and shaft share it."""

import math
from dataclasses import dataclass
from itertools import product

from paaltoets.core.interval import Interval
from paaltoets.core.settlement import tip_settlement
from paaltoets.model import Value
from paaltoets.rules.context import Context
from paaltoets.rules.latitude.outcomes import printed
from paaltoets.rules.norm.common import amounts, beside, in_row, open_values
from paaltoets.rules.norm.piles import PileTypes, equivalent_diameter

_CURVES = (1, 2, 3)
GAMMA_T = 1.2


@dataclass(frozen=True, slots=True)
class Load:
    total: Interval  # with the negative friction
    friction: Interval
    operands: tuple[Value, ...]


@dataclass(frozen=True, slots=True)
class Loading:
    """A pile under its load, with the resistances of one limit state."""

    load: Load
    base: Interval
    shaft: Interval
    diameter: float
    curve: int
    operands: tuple[Value, ...]

    @property
    def base_force(self) -> float | None:
        load = min(self.load.total.low, self.base.high + self.shaft.high)
        force = float(tip_settlement(load, self.base.high, self.shaft.high, self.diameter, self.curve).base_force)
        return None if math.isnan(force) or load < self.load.total.low else force


def load_of(ctx: Context, value: Value) -> Load | None:
    """The total in its row, or else the load that is stated for it plus the negative friction."""
    name = "Fnk_d" if value.scope.limit_state == "uls" else "Fnk_k"
    friction = abs(amounts(ctx, name, value) or amounts(ctx, "Fnk_d", value) or Interval.of(0.0))
    if total := in_row(ctx, "F_total", value):
        load = Load(abs(ctx.interval(total)), friction, (total,))
    elif ctx.facts.in_row("F_total", ctx.facts.place(value)):
        return None
    elif total := _stated(ctx, "F_total", value):
        load = Load(abs(ctx.interval(total)), friction, (total,))
    elif net := in_row(ctx, "F_net", value) or _stated(ctx, "F_net", value) or beside(ctx, "F_d", value):
        load = Load(abs(ctx.interval(net)) + friction, friction, (net, *printed(ctx, value, name, "Fnk_d")[:1]))
    else:
        return None
    return load if load.total.low > 0 and value.scope.direction != "tension" else None


def _stated(ctx: Context, quantity: str, near: Value) -> Value | None:
    """The load in scope outside any table, or else the only one on the sheet."""
    if (found := beside(ctx, quantity, near)) and not found.table:
        return found
    loads = [load for load in open_values(ctx, quantity) if load.sheet == near.sheet and not load.table]
    return loads[0] if len({load.amount for load in loads}) == 1 else None


def loadings(ctx: Context, types: PileTypes, value: Value) -> dict[tuple[int, str], Loading]:
    """By curve and limit state, for those that the report leaves open."""
    load, base, shaft = load_of(ctx, value), amounts(ctx, "Rb_cal", value), amounts(ctx, "Rs_cal", value)
    xi, diameter = beside(ctx, "xi3", value), equivalent_diameter(ctx, value)
    if not (load and base and shaft and xi and diameter) or min(xi.amount, base.low) <= 0:
        return {}
    gamma = beside(ctx, "gamma_t", value) or beside(ctx, "gamma_b", value)
    divisors = {"sls": xi.amount, "uls": xi.amount * (max(gamma.amount, 1.0) if gamma else GAMMA_T)}
    states = [value.scope.limit_state] if value.scope.limit_state else list(divisors)
    operands = (*load.operands, *printed(ctx, value, "Rb_cal", "Rs_cal"), xi)
    return {
        (curve, state): Loading(load, base / divisors[state], abs(shaft) / divisors[state], diameter, curve, operands)
        for curve, state in product(curves_of(ctx, types, value), states)
    }


def curves_of(ctx: Context, types: PileTypes, value: Value) -> list[int]:
    """The stated curve, or else those of the pile's type."""
    if (stated := beside(ctx, "curve", value)) and stated.amount in _CURVES:
        return [int(stated.amount)]
    rows = types.named(value)
    return sorted({curve for row in rows for curve in ([row.curve.value] if row.curve else _CURVES)} or _CURVES)
