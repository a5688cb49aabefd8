"""A design load against its capacity."""

from collections.abc import Iterator

from paaltoets.core.interval import Interval
from paaltoets.model import Effect, Text, Value, cpt_keys, number
from paaltoets.rules.context import Context
from paaltoets.rules.norm.common import (
    and_others,
    beside,
    error_if,
    grouped,
    in_row,
    is_verified,
    open_values,
    place,
    say,
    shown,
)
from paaltoets.rules.registry import Rule, Yield, rule


def _applies(load: Value, capacity: Value) -> bool:
    a, b = load.scope, capacity.scope
    if a.cpt and b.cpt and not cpt_keys(a.cpt) & cpt_keys(b.cpt):
        return False
    sizes = [scope.pile.shaft if scope.pile else None for scope in (a, b)]
    return all(None in pair or pair[0] == pair[1] for pair in (sizes, (a.tip_level, b.tip_level)))


def _available(ctx: Context, capacity: Value) -> Interval:
    """What is left for the load: a gross capacity less its negative friction."""
    drag = beside(ctx, "Fnk_d", capacity) if capacity.quantity == "Rc_d" else None
    return abs(ctx.interval(capacity)) - abs(ctx.interval(drag)) if drag else ctx.interval(capacity)


def _cases(ctx: Context) -> Iterator[tuple[Value, list[Value]]]:
    """Each design load with the capacities that it may be meant for."""
    settling = {table.id for table in ctx.reading.tables if table.kind == "settlement"}
    for quantity, candidates in (("F_d", ("Rc_net_d", "Rc_d")), ("F_net", ("Rc_net_d",)), ("Ft_d", ("Rt_d",))):
        loads = [load for load in open_values(ctx, quantity) if load.scope.limit_state != "sls"]
        if quantity == "F_net":
            loads = [load for load in loads if load.scope.limit_state == "uls"]
        capacities = next((found for name in candidates if (found := ctx.all(name))), []) if loads else []
        capacities = [
            value for value in capacities if value.scope.layer is None and value.scope.statistic != "deviation"
        ]
        by_place = grouped(capacities, place)
        by_level = grouped(capacities, lambda value: value.scope.tip_level)
        for load in loads:
            level = load.scope.tip_level
            if quantity == "F_d" and load.table in settling:
                continue  # there it may hold the negative friction
            near = by_place.get(place(load)) if load.table else None
            near = near or (capacities if level is None else [*by_level.get(level, ()), *by_level.get(None, ())])
            yield load, [capacity for capacity in near if _applies(load, capacity)]


@rule(
    "norm-load",
    Text("Belasting groter dan de draagkracht", "Load above the capacity"),
    "7.6.2.1, 7.6.3.1",
    "error",
    Text(
        "Toetst elke rekenbelasting aan de netto draagkracht of trekweerstand waar zij bij hoort. In een tabel met "
        "meer niveaus of palen is het genoeg dat er per sondering één voldoet. Het is een fout als belasting en "
        "draagkracht in één nagerekende berekening staan en niets in het rapport de belasting draagt. Laat het "
        "rapport het tekort "
        "zelf zien met een unity check, of voldoet een andere paal wel, dan is het een waarschuwing.",
        "Checks each design load against the net or tension capacity that it belongs to. In a table of several levels "
        "or piles it is enough that one suffices for each CPT. It is an error when load and capacity stand in one "
        "recomputed calculation and nothing in the report carries the load. When the report shows the shortfall "
        "itself with a unity check, or another pile does suffice, it is a warning.",
    ),
)
def load_above_capacity(rule: Rule, ctx: Context) -> Iterator[Yield]:
    pairs = [(load, capacity) for load, capacities in _cases(ctx) for capacity in capacities]
    short = []
    for found in grouped(pairs, lambda pair: (pair[0].quantity, pair[0].amount, pair[1].scope.cpt)).values():
        load, best = max(found, key=lambda pair: _available(ctx, pair[1]).high)
        sound = all(ctx.status(capacity) != "discrepant" for _, capacity in found)
        if sound and abs(ctx.interval(load)).low > _available(ctx, best).high + 1e-9:
            short.append((load, best, len({capacity.scope for _, capacity in found}) > 1))
    if not short:
        return
    load, capacity, several = max(short, key=lambda case: abs(case[0].amount) - _available(ctx, case[1]).mid)
    lack = abs(load.amount) - _available(ctx, capacity).mid
    message = say(
        "De belasting {load} is {lack} kN groter dan {which}{cpt} toelaat ({capacity}).",
        "The load {load} is {lack} kN more than {which}{cpt} allows ({capacity}).",
        load=shown(load),
        lack=number(lack, 0 if lack >= 1 else 1),
        which=Text("de hoogste draagkracht", "the highest capacity")
        if several
        else Text("de draagkracht", "the capacity"),
        cpt=say(" bij sondering {x}", " at CPT {x}", x=capacity.scope.cpt) if capacity.scope.cpt else "",
        capacity=shown(capacity),
    )
    piles = beside(ctx, "n_piles", load)
    certain = (
        place(load) == place(capacity)
        and is_verified(ctx, capacity)
        and not in_row(ctx, "unity", load)
        and not (piles and piles.amount > 1)
        and all(other.amount < abs(load.amount) for other in ctx.all(capacity.quantity or ""))
    )
    request = Text(
        "Kies een dieper niveau of een grotere paal, of verlaag de belasting per paal.",
        "Choose a deeper level or a larger pile, or lower the load per pile.",
    )
    yield rule.finding(
        and_others(message, len(short) - 1),
        [load],
        [capacity, *(value for case in short for value in case[:2])],
        severity=error_if(certain, [load, capacity]),
        effect=Effect(
            "unsafe", lack, 100 * lack / capacity.amount if capacity.amount > 0 else None, capacity.id, "load"
        ),
        request=request,
    )
