"""What another value would do to the advised capacities."""

from collections.abc import Mapping, Sequence

from paaltoets.core.interval import Interval
from paaltoets.model import Effect, Side, Text, Value, number
from paaltoets.rules.arithmetic.effects import amounts_with
from paaltoets.rules.context import Context
from paaltoets.rules.norm.common import say
from paaltoets.rules.registry import Outcome

# The forces that are proportional to a factor. Many reports print them without the working that ties them to it.
_PROPORTIONAL = {
    "alpha_p": ("qb_max", "Rb_cal"),
    "beta": ("qb_max", "Rb_cal"),
    "s_shape": ("qb_max", "Rb_cal"),
    "alpha_s": ("Rs_cal",),
    "alpha_t": ("Rt_friction", "Rt_d"),
    "gamma_nk": ("Fnk_d",),
}
_INVERSE = {"gamma_st": ("Rt_friction", "Rt_d"), "xi3": ("Rc_d",), "gamma_t": ("Rc_d",)}


def cost(ctx: Context, changes: Mapping[str, float], side: Side) -> Effect:
    """The effect of these amounts; only its side when it reaches no printed capacity."""
    effect = ctx.effect(dict(changes)) if changes else Effect()
    return effect if effect.kn else Effect(side)


def factor_cost(ctx: Context, factors: Sequence[Value], right: float, side: Side) -> Effect:
    """The effect of `right` in the place of these factors, also on forces that are printed without their working."""
    changes = {factor.id: right for factor in factors}
    reached = {value.id for value in ctx.downstream(factors)}
    for quantity in dict.fromkeys(factor.quantity or "" for factor in factors):
        for dependent in (*_PROPORTIONAL.get(quantity, ()), *_INVERSE.get(quantity, ())):
            scaled = []
            for force in ctx.all(dependent):
                factor = None if force.id in reached else ctx.find(quantity, force)
                if factor and factor.id in changes and factor.amount > 0:
                    ratio = right / factor.amount
                    changes[force.id] = force.amount * (1 / ratio if quantity in _INVERSE else ratio)
                    scaled.append(force)
            reached |= {value.id for value in ctx.downstream(scaled)}
    return cost(ctx, changes, side)


def carried(ctx: Context, changes: Mapping[str, float]) -> list[Value]:
    """The later values that these amounts would change by more than their rounding."""
    later = (
        (ctx.facts.by_id[key], new) for key, new in amounts_with(ctx.ledger, changes).items() if key not in changes
    )
    return [value for value, new in later if not ctx.interval(value).meets(Interval.of(new))]


def as_carried(value: Value) -> Outcome:
    reason = Text("berust op een waarde buiten de grens van de norm", "rests on a value beyond the norm's limit")
    return Outcome(value.id, "discrepant", reason=reason)


def priced(message: Text, effect: Effect) -> Text:
    """The message, with what the norm's value would cost."""
    if effect.side != "unsafe" or not effect.kn or abs(effect.kn) < 0.5:
        return message
    return message + say(
        "Volgens de norm is de draagkracht tot {kn} kN lager.",
        "By the norm the capacity is up to {kn} kN lower.",
        kn=number(abs(effect.kn)),
    )
