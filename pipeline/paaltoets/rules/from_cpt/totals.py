"""Capacities that a report prints without their parts, as in a matrix of net values."""

from paaltoets.rules.context import Context
from paaltoets.rules.from_cpt import shaft, tip
from paaltoets.rules.from_cpt.cases import Case, Outcomes, cases_of, compared, entries
from paaltoets.rules.from_cpt.comparison import Comparison, Estimate, joined
from paaltoets.rules.from_cpt.matching import Matches

_CHAIN = ("Rc_cal", "Rc_k", "Rc_d", "Rc_net_d")


def compare_totals(ctx: Context, matches: Matches) -> Outcomes:
    values = [
        value
        for value in entries(ctx, *_CHAIN)
        if not any(ctx.find(name, value) for name in (*_CHAIN[: _CHAIN.index(str(value.quantity))], "Rs_k", "Rs_d"))
    ]
    return compared(list(cases_of(ctx, matches, values)), _compare)


def _known(case: Case, quantity: str) -> Estimate | None:
    span = case.ctx.resolve(quantity, case.value)
    return Estimate(span, span.mid) if span else None


def _compare(case: Case) -> Comparison | None:
    """A part that the report does determine is taken from it, since another rule has judged that part."""
    friction = _known(case, "Rs_cal")
    if friction and _known(case, "Rb_cal"):
        return None
    top, bottom = tip.stretch(case)
    # What the report may lack comes before the costly band of the tip.
    if friction is None:
        zone = shaft.friction_zone(case)
        friction, top = shaft.shaft_estimate(case, *zone)[0], max(top, zone[0])
    base = _known(case, "Rb_cal")
    if case.value.quantity == "Rc_net_d":
        case.drag()
    capped = base is None and tip.must_cap(case)
    off_scale = base is None and tip.tip_band(case, capped).off_scale
    base = base or tip.tip_estimate(case, capped, "Rb_cal")[0]
    part = case.as_printed(base + friction, f"{base.usual:.0f} + {friction.usual:.0f}")
    comparison = Comparison.of(case.match, case.tip, part, (top, bottom))
    comparison.beyond = joined([shaft.AS_LOAM, tip.WITHOUT_AUGER_RULE if capped else None])
    comparison.off_scale = off_scale
    return comparison
