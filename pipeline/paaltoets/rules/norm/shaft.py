"""The cut-off of the cone resistance along the shaft."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from paaltoets.core import tables
from paaltoets.model import Text, Value, number
from paaltoets.rules.context import Context
from paaltoets.rules.norm.common import (
    amounts,
    and_others,
    beside,
    edition_at,
    grouped,
    open_values,
    per_pile,
    say,
    shown,
    with_caveat,
)
from paaltoets.rules.norm.costs import cost, priced
from paaltoets.rules.norm.piles import PileTypes, sizes
from paaltoets.rules.registry import Rule, Yield, rule

# Programs integrate over samples, which shifts a zone's end by up to one of them: 2 cm at either end.
SAMPLING = 0.04


def shaft_forces(ctx: Context) -> list[Value]:
    return [force for force in per_pile(open_values(ctx, "Rs_cal")) if force.scope.direction != "tension"]


class Shaft(NamedTuple):
    """The largest perimeter and factor that the report allows."""

    perimeter: float
    alpha_s: float

    def force(self, qc: float, length: float) -> float:
        return self.perimeter * self.alpha_s * qc * length * 1000


def shaft_of(types: PileTypes, force: Value) -> Shaft | None:
    """None where the friction has no known bound."""
    ctx, rows = types.ctx, types.named(force)
    # Open sections have friction inside too, and the grout body of a micropile is wider than its drill.
    if any(row.code in ("S2", "S3") or row.code.startswith("M") for row in rows and types.likely(force)):
        return None
    perimeter, printed = amounts(ctx, "O_s", force), types.factor("alpha_s", force)
    factors = [printed.amount] if printed else [row.alpha_s.value for row in rows if row.alpha_s]
    if printed and printed.scope.layer is not None and force.scope.layer is None:
        factors = [row["alpha_s"].amount for row in ctx.rows(printed.table or "") if "alpha_s" in row]
    if not perimeter or perimeter.high <= 0 or not factors or max(factors) <= 0:
        return None
    shaft, base = sizes(ctx, force) or (1.0, 1.0)
    return Shaft(perimeter.high * max(base / shaft, 1.0), max(factors))


def _zone_length(ctx: Context, force: Value) -> float | None:
    if force.quantity == "Rs_layer":
        length = amounts(ctx, "thickness", force)
    else:
        length = amounts(ctx, "delta_L", force)
        top, tip = beside(ctx, "friction_top", force), force.scope.tip_level
        if length is None and top and tip is not None:
            return top.amount - tip
    return length.high if length else None


@rule(
    "norm-shaft-limit",
    Text("Schachtwrijving boven de afsnuitgrens", "Shaft friction above the cut-off"),
    "7.6.2.3(i)",
    "warning",
    Text(
        "Langs de schacht wordt de conusweerstand afgesnoten op 12 MPa, of op 15 MPa in een laag van ten minste 1 m. "
        "De regel rekent uit welke conusweerstand de schachtwrijving veronderstelt: per laag, over de hele zone, en "
        "uit de toename tussen twee paalpuntniveaus. Boven 15 MPa volgt een waarschuwing, want in grind en stijve "
        "klei kan meer. Of een laag dik genoeg is voor meer dan 12 MPa, blijkt alleen uit de sondering.",
        "Along the shaft the cone resistance is cut off at 12 MPa, or at 15 MPa in a layer of at least 1 m. The rule "
        "works out which cone resistance the shaft friction implies: per layer, over the whole zone, and from its "
        "growth between two tip levels. Above 15 MPa it warns, since gravel and stiff clay may give more. Whether a "
        "layer is thick enough for more than 12 MPa shows only in the CPT.",
    ),
)
def shaft_limit(rule: Rule, ctx: Context) -> Iterator[Yield]:
    types, forces = PileTypes(ctx), shaft_forces(ctx)
    # Each stretch: the force at its bottom, the force at its top, and its length.
    stretches: list[tuple[Value, Value | None, float | None]] = [
        (force, None, _zone_length(ctx, force)) for force in (*open_values(ctx, "Rs_layer"), *forces)
    ]
    levelled = [force for force in forces if force.scope.tip_level is not None and force.table]
    for series in grouped(levelled, lambda v: (v.table, v.column, v.scope.cpt, v.scope.pile, v.scope.variant)).values():
        for upper, lower in pairwise(sorted(series, key=lambda force: -(force.scope.tip_level or 0))):
            tops = [ctx.find("friction_top", force) for force in (upper, lower)]
            if len({top.amount if top else None for top in tops}) == 1:
                stretches.append((lower, upper, (upper.scope.tip_level or 0) - (lower.scope.tip_level or 0)))
    found = []
    for force, before, length in stretches:
        cap, shaft = tables.constant("cut_thick", edition_at(ctx, force)), shaft_of(types, force)
        if not cap or not shaft or not length or length <= 0:
            continue
        gained = ctx.interval(force).low - (ctx.interval(before).high if before else 0)
        if gained > shaft.force(cap.value, length + SAMPLING):
            gained = force.amount - (before.amount if before else 0)
            excess = gained - shaft.force(cap.value, length)
            found.append((gained / shaft.force(1, length), force, before, length, excess, (cap, shaft)))
    if not found:
        return
    qc, force, before, length, _, (cap, shaft) = max(found, key=lambda case: case[0])
    if before:
        what = say(
            "De schachtwrijving neemt over {length} m toe van {a} tot {b} kN",
            "The shaft resistance grows from {a} to {b} kN over {length} m",
            length=number(length, 2),
            a=number(before.amount),
            b=number(force.amount),
        )
    else:
        what = say("{force} over {length} m", "{force} over {length} m", force=shown(force), length=number(length, 2))
    message = say(
        "{what}: bij αs = {alpha} en een omtrek van {o} m is daarvoor een conusweerstand van {qc} MPa nodig, "
        "terwijl in zand ten hoogste 15 MPa meetelt.",
        "{what}: with αs = {alpha} and a perimeter of {o} m that takes a cone resistance of {qc} MPa, while at most 15 "
        "MPa counts in sand.",
        alpha=shaft.alpha_s,
        o=number(shaft.perimeter, 2),
        what=what,
        qc=number(qc, 1),
    )
    changes: dict[str, float] = {}
    for _, value, above, _, excess, _ in found:
        carried = above.amount - changes.get(above.id, above.amount) if above else 0.0
        changes[value.id] = min(changes.get(value.id, value.amount), value.amount - excess - carried)
    effect = cost(ctx, changes, "unsafe")
    request = Text(
        "Laat zien dat de conusweerstand langs de schacht is afgesnoten, en met welke αs is gerekend.",
        "Show that the cone resistance along the shaft was cut off, and which αs was used.",
    )
    message = with_caveat(priced(and_others(message, len(changes) - 1), effect), cap)
    related = [*filter(None, [before]), *(case[1] for case in found)]
    yield rule.finding(message, [force], related, effect=effect, request=request)
