"""Limits on the tip resistance and on its trajectories."""

from collections.abc import Iterator

from paaltoets.core import tables
from paaltoets.model import Effect, Text, Value, number
from paaltoets.rules.context import Context
from paaltoets.rules.norm.common import (
    and_others,
    edition_at,
    error_if,
    grouped,
    in_row,
    is_hard,
    is_verified,
    not_checked,
    open_values,
    per_pile,
    say,
    shown,
    with_caveat,
)
from paaltoets.rules.norm.costs import as_carried, carried, cost, priced
from paaltoets.rules.norm.piles import PileTypes, base_area
from paaltoets.rules.registry import Rule, Yield, rule

# An area from Deq = 1.13·a is 0.3 % larger than a².
_AREA_LATITUDE = 1.005


def tips_above(ctx: Context, limit: float) -> Iterator[tuple[Value, Value | None, float]]:
    """Where more than `limit` MPa was used: the value that shows it, the base resistance, and the pressure."""
    seen = set()
    for pressure in open_values(ctx, "qb_max"):
        if ctx.interval(pressure).low <= limit:
            continue
        force, area = ctx.find("Rb_cal", pressure), base_area(ctx, pressure)
        if force and area and not _exceeds(ctx, force, area, limit):
            continue  # printed before the cap, which was then applied
        if force and ctx.status(force) == "discrepant":
            continue
        seen.add(force.id if force else "")
        yield pressure, force if area else None, pressure.amount
    for force in per_pile(open_values(ctx, "Rb_cal")):
        area = base_area(ctx, force)
        if force.id not in seen and area and _exceeds(ctx, force, area, limit) and not ctx.find("qb_max", force):
            yield force, force, force.amount / area / 1000


def _exceeds(ctx: Context, force: Value, area: float, limit: float) -> bool:
    return ctx.interval(force).low > area * _AREA_LATITUDE * limit * 1000


def tip_pressure(value: Value, pressure: float) -> Text:
    if value.quantity == "qb_max":
        return shown(value)
    return say(
        "{force} is {qb} MPa op een paalpunt van {area} m²; dat",
        "{force} is {qb} MPa on a base of {area} m², which",
        force=shown(value),
        qb=number(pressure, 1),
        area=number(value.amount / pressure / 1000, 4),
    )


@rule(
    "norm-qb-limit",
    Text("qb;max boven 15 MPa", "qb;max above 15 MPa"),
    "7.6.2.3(e)",
    "error",
    Text(
        "Toetst qb;max, en waar die niet is vermeld Rb;cal gedeeld door het puntoppervlak. Het is een fout als de "
        "puntdraagkracht uit een vermelde qb;max boven 15 MPa volgt. Anders is het een waarschuwing, want de voet "
        "kan groter zijn dan de gelezen maat; en ook als het rapport proefbelastingen noemt.",
        "Checks qb;max, and where that is not printed Rb;cal over the base area. It is an error when the base "
        "resistance follows from a printed qb;max above 15 MPa. Otherwise it is a warning, since the foot may be "
        "larger than the size that was read; and also when the report mentions load tests.",
    ),
)
def qb_limit(rule: Rule, ctx: Context) -> Iterator[Yield]:
    fact = tables.constant("qb_limit")
    if fact is None:
        return
    request = Text(
        "Begrens qb;max op 15 MPa en pas de draagkracht aan.", "Cap qb;max at 15 MPa and revise the capacity."
    )
    unsure: list[tuple[Value, Text, float]] = []
    for value, force, pressure in tips_above(ctx, fact.value):
        message = say(
            "{what} is meer dan de 15 MPa die de norm toelaat.",
            "{what} is more than the 15 MPa that the norm allows.",
            what=tip_pressure(value, pressure),
        )
        right = value.amount * fact.value / pressure
        used = force is not value and is_verified(ctx, force)
        certain = used and is_hard(ctx, "qb_limit", value) and not ctx.statements("load_tests")
        if error_if(certain, [value, force or value]) != "error":
            unsure.append((value, message, right))
            continue
        effect = cost(ctx, {value.id: right}, "unsafe")
        cause = Text("De grens van 15 MPa is niet toegepast.", "The cap of 15 MPa was not applied.")
        related = carried(ctx, {value.id: right})
        yield rule.finding(message, [value], related, effect=effect, cause=cause, request=request, group="cap")
        yield from map(as_carried, related)
    if unsure:
        value, message, _ = max(unsure, key=lambda case: case[0].amount / case[2])
        effect = cost(ctx, {other.id: right for other, _, right in unsure}, "unsafe")
        message = priced(and_others(message, len(unsure) - 1), effect)
        related = [other for other, _, _ in unsure]
        yield rule.finding(message, [value], related, severity="warning", effect=effect, request=request)


@rule(
    "norm-auger-trajectory",
    Text("Traject III van een avegaarpaal boven 2 MPa", "Trajectory III of an auger pile above 2 MPa"),
    "7.6.2.3(e)",
    "warning",
    Text(
        "Tot en met de uitgave van 2017 begint traject III van een avegaarpaal bij ten hoogste 2 MPa. Sonderingen "
        "naast de gemaakte paal kunnen die eis opheffen, en in 2025 is hij vervallen.",
        "Up to the 2017 edition, trajectory III of an auger pile starts at 2 MPa at most. CPTs beside the finished "
        "pile can lift that rule, and the 2025 edition dropped it.",
    ),
)
def auger_trajectory(rule: Rule, ctx: Context) -> Iterator[Yield]:
    types = PileTypes(ctx)

    def cap(value: Value) -> tables.Fact[float] | None:
        rows = types.named(value) and types.likely(value)
        auger = rows and all(row.auger for row in rows)
        return tables.constant("auger_qc_III", edition_at(ctx, value)) if auger else None

    for fact, values in grouped(open_values(ctx, "qc_III"), cap).items():
        above = [value for value in values if fact and ctx.interval(value).low > fact.value]
        if not fact or not above:
            continue
        worst = max(above, key=lambda value: value.amount)
        effect = cost(ctx, {value.id: fact.value for value in above}, "unsafe")
        message = say(
            "Het rapport geeft {qc}, terwijl {norm} voor een avegaarpaal in traject III ten hoogste {cap} MPa toelaat.",
            "The report gives {qc}, while {norm} allows an auger pile at most {cap} MPa in trajectory III.",
            qc=shown(worst),
            norm=tables.TITLES[edition_at(ctx, worst)],
            cap=fact.value,
        )
        request = Text(
            "Begrens traject III op 2 MPa, of toon de hogere waarde aan met sonderingen naast de gemaakte palen.",
            "Cap trajectory III at 2 MPa, or prove the higher value with CPTs beside the finished piles.",
        )
        message = with_caveat(priced(and_others(message, len(above) - 1), effect), fact)
        yield rule.finding(message, [worst], above, effect=effect, request=request)
    if not ctx.traces and not any(map(cap, ctx.all("qc_III"))) and any(map(cap, ctx.all("Rb_cal", "qb_max"))):
        yield not_checked(
            "De grens van 2 MPa op traject III van de avegaarpalen is niet getoetst: dat traject is niet vermeld.",
            "The cap of 2 MPa on trajectory III of the auger piles was not checked: that trajectory is not printed.",
        )


@rule(
    "norm-trajectory-order",
    Text("Later traject hoger dan het eerdere", "Later trajectory above the earlier one"),
    "7.6.2.3(e)",
    "error",
    Text(
        "Traject II volgt het lopende minimum over de grond van traject I, en traject III zet dat minimum voort; de "
        "gemiddelden kunnen dus alleen dalen. qc;II boven qc;I is een fout als ermee is gerekend en de rest van "
        "de tabel de gewone volgorde heeft. "
        "Anders kunnen de twee namen verwisseld zijn, wat niets uitmaakt, en is het een waarschuwing, "
        "net als qc;III boven qc;II.",
        "Trajectory II follows the running minimum over the soil of trajectory I, and trajectory III carries that "
        "minimum on, so the means can only fall. qc;II above qc;I is an error when it was used and the rest of the "
        "table has the usual order. "
        "Otherwise the two names may be swapped, which changes nothing, and it is a warning, as is qc;III "
        "above qc;II.",
    ),
)
def trajectory_order(rule: Rule, ctx: Context) -> Iterator[Yield]:
    def above(a: Value, b: Value) -> bool:
        return a.amount > b.amount and not ctx.interval(a).meets(ctx.interval(b))

    request = Text("Bepaal de trajecten opnieuw uit de sondering.", "Determine the trajectories anew from the CPT.")
    pairs = [(first, second) for second in open_values(ctx, "qc_II") if (first := in_row(ctx, "qc_I", second))]
    unsure = []
    for table, found in grouped(pairs, lambda pair: pair[0].table).items():
        rising = [(second, first) for first, second in found if above(second, first)]
        usual = table is not None and sum(above(first, second) for first, second in found) > max(len(rising), 1)
        for second, first in rising:
            if error_if(usual and is_verified(ctx, ctx.find("qb_max", second)), [first, second]) == "error":
                effect = cost(ctx, {second.id: first.amount}, "unsafe")
                yield rule.finding(_rising(second, first), [second, first], effect=effect, request=request, group="II")
            else:
                unsure.append((second, first))
    thirds = [
        (third, lowest)
        for first, second in pairs
        if (third := in_row(ctx, "qc_III", second))
        and above(third, lowest := min(second, first, key=lambda v: v.amount))
    ]
    for cases in (unsure, thirds):
        if cases:
            message = and_others(_rising(*cases[0]), len(cases) - 1)
            changes = {high.id: low.amount for high, low in cases}
            effect = cost(ctx, changes, "unsafe") if cases is thirds else Effect()
            if cases is unsure:
                message += Text(
                    "Als alleen de namen verwisseld zijn, verandert de draagkracht niet.",
                    "If only the names are swapped, the capacity does not change.",
                )
            related = [value for case in cases for value in case]
            yield rule.finding(message, cases[0], related, severity="warning", effect=effect, request=request)


def _rising(high: Value, low: Value) -> Text:
    return say(
        "{high} is hoger dan {low}. Dat kan niet: het latere traject volgt de laagste conusweerstand van het eerdere.",
        "{high} is above {low}. That cannot be: a trajectory follows the lowest cone resistance of the one before.",
        high=shown(high),
        low=shown(low),
    )
