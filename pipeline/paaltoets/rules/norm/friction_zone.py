"""Where along the pile shaft friction may count."""

from collections.abc import Iterator

from paaltoets.core import tables
from paaltoets.model import Text, Value, cpt_keys, number
from paaltoets.rules.context import Context
from paaltoets.rules.norm.common import (
    edition_at,
    error_if,
    grouped,
    is_verified,
    open_values,
    per_pile,
    place,
    say,
    with_caveat,
)
from paaltoets.rules.norm.costs import cost, priced
from paaltoets.rules.norm.piles import PileTypes, foot_height, sizes
from paaltoets.rules.norm.shaft import SAMPLING, shaft_forces, shaft_of
from paaltoets.rules.registry import Rule, Yield, rule

# No precast foot or foot plate is taken to be higher than this, in m.
_HIGHEST_FOOT = 2.0


@rule(
    "norm-friction-overlap",
    Text("Schachtwrijving in de zone met negatieve kleef", "Shaft friction in the negative friction zone"),
    "7.6.2.3(c)",
    "error",
    Text(
        "Grond die aan de paal hangt, kan hem niet ook dragen. De regel vergelijkt de bovenkant van de positieve kleef "
        "met de onderkant van de negatieve. Het is een fout als het rapport beide niveaus voor dezelfde sondering in "
        "één tabelrij of één nagerekende berekening noemt, en anders een waarschuwing.",
        "Soil that hangs on the pile cannot also carry it. The rule compares the top of the shaft friction zone with "
        "the bottom of the negative friction zone. It is an error when the report states both levels for the same CPT "
        "in one table row or one recomputed calculation, and otherwise a warning.",
    ),
)
def friction_overlap(rule: Rule, ctx: Context) -> Iterator[Yield]:
    bottoms = open_values(ctx, "nsf_bottom") or _table_ends(ctx, "nsf_layers")
    tops = open_values(ctx, "friction_top") or _table_ends(ctx, "shaft_layers")
    levels = [(top, top.amount) for top in tops] or [
        (length, length.scope.tip_level + ctx.interval(length).low)
        for length in per_pile(open_values(ctx, "delta_L"))
        if length.scope.tip_level is not None
    ]
    by_cpt = grouped(bottoms, lambda bottom: cpt_keys(bottom.scope.cpt or ""))
    found = []
    for top, level in levels:
        keys = cpt_keys(top.scope.cpt or "")
        own = [b for names, values in by_cpt.items() if names & keys or not names or not keys for b in values]
        own = [b for b in own if place(b) == place(top)] or [b for b in own if b.sheet == top.sheet] or own
        drag = ctx.find("Fnk_d", top) or ctx.find("Fnk_k", top)
        if not drag and ctx.statements("no_negative_friction"):
            continue
        if not own or top.scope.direction == "tension" or (drag and drag.amount == 0):
            continue
        bottom = max(own, key=lambda value: value.amount)
        if level > bottom.amount + max(bottom.step * bottom.scale, SAMPLING) / 2:
            found.append((top, level, bottom, drag))
    for (level, _), cases in grouped(found, lambda case: (round(case[1], 2), case[2].amount)).items():
        top, _, bottom, drag = cases[0]
        message = say(
            "De schachtwrijving is meegeteld vanaf NAP {top} m, maar de negatieve kleef loopt door tot NAP {bottom} m: "
            "dezelfde {overlap} m grond zou de paal zowel dragen als belasten.",
            "Shaft friction counts from NAP {top} m, but the negative friction goes on to NAP {bottom} m: {overlap} m "
            "of soil both carries and loads the pile.",
            top=number(level, 2),
            bottom=number(bottom.amount, 2),
            overlap=number(level - bottom.amount, 2),
        )
        stated = (top.quantity, bottom.quantity) == ("friction_top", "nsf_bottom") and top.sheet == bottom.sheet
        read_right = (top.table and place(top) == place(bottom)) or any(
            is_verified(ctx, later) for later in ctx.downstream([top])
        )
        certain = stated and bool(read_right) and top.scope.cpt == bottom.scope.cpt and drag is not None
        request = Text(
            "Laat de schachtwrijving pas onder de zone met negatieve kleef beginnen.",
            "Let the shaft friction start below the negative friction zone.",
        )
        changes = {case[0].id: bottom.amount for case in cases if case[0].quantity == "friction_top"}
        yield rule.finding(
            message,
            [top, bottom],
            [case[0] for case in cases],
            severity=error_if(certain and ctx.cited(top) in ("2012", "2017", "2025"), [top, bottom]),
            effect=cost(ctx, changes, "unsafe"),
            request=request,
            group="overlap",
        )


def _table_ends(ctx: Context, kind: str) -> list[Value]:
    """The lowest level that has negative friction, or the highest that has shaft friction, of each such table."""
    continued = {table.continues for table in ctx.reading.tables}
    ends = []
    for table in ctx.reading.tables:
        lowest = kind == "nsf_layers"
        if table.kind != kind or (table.id in continued if lowest else table.continues):
            continue
        level, forces = ("layer_bottom", ("Fnk_layer", "fnk_layer")) if lowest else ("layer_top", ("Rs_layer",))
        rows = [row for row in ctx.rows(table.id) if level in row and any(row[f].amount for f in forces if f in row)]
        if rows and ctx.status(end := rows[-1 if lowest else 0][level]) != "discrepant":
            ends.append(end)
    return ends


@rule(
    "norm-foot-friction",
    Text("Schachtwrijving boven een uitstekende voet", "Shaft friction above a protruding foot"),
    "7.6.2.3(c)",
    "warning",
    Text(
        "Een voet die meer dan 10 mm buiten een geprefabriceerde schacht uitsteekt, maakt de grond erboven los; alleen "
        "langs de voet telt dan wrijving. De regel waarschuwt als het rapport meer meetelt. Palen die in de grond "
        "worden gevormd of een groutschil hebben, vallen erbuiten.",
        "A foot that sticks out more than 10 mm from a prefabricated shaft loosens the soil above it, so friction "
        "counts along the foot only. The rule warns when the report counts more. Piles that are cast in the ground or "
        "have a grout shell are exempt.",
    ),
)
def foot_friction(rule: Rule, ctx: Context) -> Iterator[Yield]:
    types, layered = PileTypes(ctx), _layers_above_foot(ctx)
    for pile, forces in grouped(shaft_forces(ctx), lambda force: sizes(ctx, force)).items():
        edition = edition_at(ctx, forces[0])
        limit = tables.constant("foot_protrusion", edition)
        if not pile or not limit or (protrusion := (pile[1] - pile[0]) / 2) <= limit.value + 1e-6:
            continue
        bound = ("B1", "S1", "H1", "H2", *(("S5",) if edition == "2025" else ()))
        height, shares = foot_height(ctx, forces[0]), {}
        for force in forces:
            rows = types.likely(force)
            if not rows or any(row.code not in bound for row in rows):
                continue
            if share := min(layered.get(force.sheet, 0.0), force.amount) or _above_foot(types, force, height):
                shares[force] = share
        if not shares:
            continue
        worst = max(shares, key=lambda force: shares[force])
        message = say(
            "De voet steekt {mm} mm buiten de schacht uit, meer dan 10 mm. Toch is {least}{kn} kN wrijving langs de "
            "schacht boven de voet meegeteld.",
            "The foot sticks out {mm} mm from the shaft, more than 10 mm. Yet {least}{kn} kN of friction on the shaft "
            "above the foot is counted.",
            mm=round(protrusion * 1000, 1),
            least="" if worst.sheet in layered else Text("ten minste ", "at least "),
            kn=number(shares[worst]),
        )
        effect = cost(ctx, {force.id: force.amount - share for force, share in shares.items()}, "unsafe")
        request = Text(
            "Toon aan dat de grond boven de voet op de schacht aansluit, of tel alleen de wrijving langs de voet mee.",
            "Show that the soil above the foot closes on the shaft, or count only the friction along the foot.",
        )
        message = with_caveat(priced(message, effect), limit)
        yield rule.finding(message, [worst], list(shares), effect=effect, request=request)


def _above_foot(types: PileTypes, force: Value, height: float | None) -> float:
    """The least part of this shaft resistance that the foot cannot give, in kN."""
    height = _HIGHEST_FOOT if height is None else height
    shaft, cap = shaft_of(types, force), tables.constant("cut_thick")
    most = shaft.force(cap.value, height) if shaft and cap else force.amount
    return force.amount - most if types.ctx.interval(force).low > most else 0.0


def _layers_above_foot(ctx: Context) -> dict[int, float]:
    """By sheet, the friction of the layers with the shaft's perimeter, where a layer table sets the foot apart."""
    found = {}
    for table in ctx.reading.tables:
        rows = ctx.rows(table.id) if table.kind == "shaft_layers" else []
        rows = [row for row in rows if {"O_s", "Rs_layer"} <= row.keys() and not row["Rs_layer"].scope.statistic]
        if layers := [row["Rs_layer"] for row in rows if row["O_s"].amount < rows[-1]["O_s"].amount]:
            found[layers[0].sheet] = sum(layer.amount for layer in layers)
    return found
