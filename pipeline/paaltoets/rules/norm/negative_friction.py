"""Negative skin friction: its factor, and whether it was left out."""

import math
import re
from collections.abc import Iterator
from itertools import pairwise

from paaltoets.core import formulas, tables
from paaltoets.model import Box, Effect, Table, Text, Trace, Value, number
from paaltoets.rules.context import Context
from paaltoets.rules.from_cpt.matching import Matches
from paaltoets.rules.norm.common import (
    amounts,
    and_others,
    beside,
    edition_at,
    error_if,
    grouped,
    in_row,
    is_hard,
    not_checked,
    open_values,
    per_pile,
    say,
    shown,
)
from paaltoets.rules.norm.costs import as_carried, carried, cost, priced
from paaltoets.rules.norm.piles import PileTypes
from paaltoets.rules.norm.soil import layer_kinds
from paaltoets.rules.registry import Rule, Yield, rule

_ANGLES = [15 + step / 2 for step in range(51)]
_FIRM = re.compile(r"(?<!matig )\b(vaste?|stijf|stijve|stiff|firm|hard)\b|potklei|keileem", re.IGNORECASE)
_SOFT_QC = 1.0  # MPa
_SOFT_THICKNESS = 2.0  # m; less than this seldom settles enough to load a pile


def _highest_factor(delta_over_phi: float, ocr: float) -> float:
    return max(
        float(formulas.K_NK(K0=formulas.K0(phi=phi) * math.sqrt(ocr), delta=delta_over_phi * phi)) for phi in _ANGLES
    )


@rule(
    "norm-nsf-factor",
    Text("K0·tan δ buiten het bereik van de formule", "K0·tan δ outside the formula's range"),
    "7.3.2.2(d)",
    "error",
    Text(
        "K0·tan δ is ten minste 0,25, en komt zonder overconsolidatie niet boven 0,30. Een lagere waarde is een fout "
        "als de kleef van de laag laat zien dat ermee is gerekend, en anders een waarschuwing. Een hogere waarde ligt "
        "aan de veilige kant en is een opmerking.",
        "K0·tan δ is at least 0.25, and without overconsolidation it does not exceed 0.30. A lower value is an error "
        "when the layer's friction shows that it was used, and otherwise a warning. A higher value is on the safe side "
        "and a note.",
    ),
)
def friction_factor(rule: Rule, ctx: Context) -> Iterator[Yield]:
    types, factors = PileTypes(ctx), open_values(ctx, "k_nk")
    ocr = max([1.0, *(value.amount for value in ctx.all("ocr"))])
    highest = _highest_factor(1.0, ocr) if factors else 0.0
    if high := [factor for factor in factors if ctx.interval(factor).low > highest]:
        first = max(high, key=lambda factor: factor.amount)
        rows = types.likely(first)
        right = _highest_factor(max(row.delta_over_phi for row in rows), ocr) if rows else highest
        message = say(
            "{factor} is hoger dan de formule van de norm kan geven (ten hoogste {highest}); dat is aan de veilige "
            "kant.",
            "{factor} is above what the norm's formula can give ({highest} at most), which is on the safe side.",
            factor=shown(first),
            highest=number(highest, 2),
        )
        effect = cost(ctx, {factor.id: right for factor in high}, "safe")
        yield rule.finding(message, [first], high, severity="note", effect=effect)
    low = []
    for factor in factors:
        floor = tables.constant("k_nk_min", edition_at(ctx, factor))
        if floor and factor.amount > 0 and ctx.interval(factor).high < floor.value:
            used = _was_used(ctx, factor, floor.value)
            if used is not False:
                low.append((factor, error_if(bool(used) and is_hard(ctx, "k_nk_min", factor), [factor]), floor.value))
    for severity, found in grouped(low, lambda case: case[1]).items():
        first, _, least = found[0]
        changes = {factor.id: least for factor, _, _ in found}
        effect = cost(ctx, changes, "unsafe")
        message = say(
            "{factor} is lager dan de ondergrens van {least}.",
            "{factor} is below the floor of {least}.",
            factor=shown(first),
            least=least,
        )
        request = Text(
            "Bereken de negatieve kleef met een K0·tan δ van ten minste 0,25.",
            "Calculate the negative skin friction with K0·tan δ of at least 0.25.",
        )
        message = priced(and_others(message, len(found) - 1), effect)
        related = [factor for factor, _, _ in found]
        if severity == "error":
            related += carried(ctx, changes)
            yield from map(as_carried, related[1:])
        yield rule.finding(message, [first], related, severity=severity, effect=effect, request=request)


def _was_used(ctx: Context, factor: Value, floor: float) -> bool | None:
    """Whether the layer's force follows from this factor and not from the floor; None when that does not show."""
    force = in_row(ctx, "Fnk_layer", factor) or in_row(ctx, "fnk_layer", factor)
    thickness, stress = amounts(ctx, "thickness", factor), amounts(ctx, "sigma_mean", factor)
    if not force or not thickness or not stress:
        return None
    load = thickness * stress
    if force.quantity == "Fnk_layer":
        if not (perimeter := amounts(ctx, "O_s", factor)):
            return None
        load *= perimeter
    printed = abs(ctx.interval(force))
    if printed.high >= load.low * floor:
        return False
    return True if printed.meets(load * ctx.interval(factor)) else None


@rule(
    "norm-nsf-omitted",
    Text("Geen negatieve kleef ondanks slappe lagen", "No negative skin friction despite soft layers"),
    "7.3.2.2",
    "warning",
    Text(
        "Waarschuwt als het rapport geen negatieve kleef in rekening brengt, terwijl de bodemopbouw ten minste 2 m "
        "veen of niet-vaste klei boven de paalpunt toont, of de sondering 2 m met minder dan 1 MPa. Of die lagen nog "
        "zakken, moet een ingenieur beoordelen.",
        "Warns when the report counts no negative skin friction, while the soil profile shows at least 2 m of peat or "
        "clay that is not firm above the tip, or the CPT shows 2 m below 1 MPa. Whether those layers still settle is "
        "for an engineer to judge.",
    ),
)
def omitted(rule: Rule, ctx: Context) -> Iterator[Yield]:
    capacities = per_pile(ctx.all("Rc_net_d", "Rc_d"))
    drags = ctx.all("Fnk_d", "Fnk_k", "fnk_d", "fnk_k", "Fnk_layer", "fnk_layer")
    if not capacities or any(drag.amount for drag in drags):
        return
    # A net capacity may hold a friction that is not printed.
    nets = [net for net in capacities if net.quantity == "Rc_net_d"]
    denied = ctx.statements("no_negative_friction")
    if not drags and not denied and not all(_equals_design(ctx, net) for net in nets):
        return
    tip = min((value.scope.tip_level for value in capacities if value.scope.tip_level is not None), default=-math.inf)
    traces = [match.trace for match in Matches(ctx).by_key.values()]
    profiles = [table for table in ctx.reading.tables if table.kind == "soil_profile"]
    found: list[tuple[float, Text, tuple[int, Box] | None]] = [
        *(
            (_soft_layers(ctx, table, tip), Text("De bodemopbouw", "The soil profile"), (table.page, table.bbox))
            for table in profiles
        ),
        *((_soft_trace(trace, tip), say("Sondering {name}", "CPT {name}", name=trace.name), None) for trace in traces),
    ]
    if not found:
        yield not_checked(
            "Er is geen negatieve kleef gevonden. Of dat terecht is, is zonder bodemopbouw of sondering niet getoetst.",
            "No negative skin friction was found. Without a soil profile or a CPT, that was not checked.",
        )
        return
    thickness, source, where = max(found, key=lambda case: case[0])
    if thickness < _SOFT_THICKNESS:
        return
    message = say(
        "{source} toont {h} m slappe grond boven de paalpunt, maar er is geen negatieve kleef in rekening gebracht.",
        "{source} shows {h} m of soft soil above the tip, but no negative skin friction is counted.",
        source=source,
        h=number(thickness, 1),
    )
    request = Text(
        "Toon aan dat het maaiveld niet meer zakt (ophoging, verlaging van de grondwaterstand, kruip), of breng "
        "negatieve kleef in rekening.",
        "Show that the ground will not settle (fill, a lower water table, creep), or count negative skin friction.",
    )
    where = (denied[0].page, denied[0].bbox) if denied else where
    yield rule.finding(message, (), drags, effect=Effect("unsafe"), request=request, place=where)


def _equals_design(ctx: Context, net: Value) -> bool:
    design = beside(ctx, "Rc_d", net)
    return design is not None and ctx.interval(design).meets(ctx.interval(net))


def _soft_layers(ctx: Context, table: Table, tip: float) -> float:
    """The thickness of the soft layers above `tip`, in m. A layer without its own bottom ends where the next begins."""
    rows, total = ctx.rows(table.id), 0.0
    for index, (cells, row) in enumerate(zip(table.rows, rows, strict=True)):
        words = " | ".join(cell.text for cell in cells if not cell.values)
        kinds = set(layer_kinds(words))
        if not kinds or not kinds <= {"clay", "peat"} or (kinds == {"clay"} and _FIRM.search(words)):
            continue
        top = row.get("layer_top") or (rows[index - 1].get("layer_bottom") if index else None)
        bottom = row.get("layer_bottom") or (rows[index + 1].get("layer_top") if index + 1 < len(rows) else None)
        if top and bottom:
            total += max(top.amount - max(bottom.amount, tip), 0)
        elif "thickness" in row:
            total += row["thickness"].amount
    return total


def _soft_trace(trace: Trace, tip: float) -> float:
    samples = pairwise(zip(trace.level, trace.qc, strict=True))
    return sum(
        top - bottom
        for (top, upper), (bottom, lower) in samples
        if bottom >= tip and max(upper, lower) + trace.qc_error < _SOFT_QC
        if not any(start > bottom and top > end for start, end in trace.gaps)
    )
