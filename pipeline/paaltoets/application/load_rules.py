"""Loads and assumed capacities against the capacities of the advice."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from paaltoets.application.capacities import Advised, Capacity, governing
from paaltoets.application.pile_rules import gap
from paaltoets.application.stated import Stated
from paaltoets.application.wording import case, error_if, kn, nap, piles, say
from paaltoets.model import Effect, Finding, Gap, Text, Value, cpt_keys
from paaltoets.rules import plan
from paaltoets.rules.arithmetic.wording import pile_size

_STRONGER = Text(
    "Kies een dieper niveau of een grotere paal, of verlaag de belasting per paal.",
    "Choose a deeper level or a larger pile, or lower the load per pile.",
)


@dataclass(frozen=True, slots=True)
class Bearing:
    """What the advice gives for one group."""

    group: Stated
    source: Text  # the kind of file that states it
    cpts: set[str] | None
    level: float | None
    capacity: Capacity | None
    is_exact: bool  # False when that is of the nearest level or size, or a CPT of the plan is unknown


def bearing(group: Stated, source: Text, cpts: Sequence[str], level: float | None, advised: Advised) -> Bearing:
    """A pile that the advice does not cover is held against the nearest that it does."""
    keys, own = advised.keys_of(cpts), advised.of_pile(group.pile, advised.net)
    if level is None or group.pile.shaft is None or not advised.net or not advised.is_to_nap:
        return Bearing(group, source, keys, level, None, is_exact=False)
    if exact := governing(own, level, keys):
        return Bearing(group, source, keys, level, exact, keys is not None)
    larger = sorted((c.pile for c in advised.net if (c.pile.shaft or 0) > group.pile.shaft), key=lambda p: p.shaft or 0)
    own = own or (advised.of_pile(larger[0], advised.net) if larger else [])
    above = min((c.level for c in own if c.level >= level), default=None)
    below = max((c.level for c in own if c.level <= level), default=None)
    near = [
        found for at in (above, below) if at is not None and below is not None and (found := governing(own, at, keys))
    ]
    return Bearing(group, source, keys, level, max(near, key=lambda one: one.kn, default=None), is_exact=False)


def _excess(amount: float, capacity: Capacity, subject: bool) -> Effect:
    lack = round(amount - capacity.kn, 1)
    base = capacity.kn if subject else amount
    return Effect(
        "unsafe",
        lack,
        round(100 * lack / base, 1) if base > 0 else None,
        capacity.value.id,
        "load" if subject else None,
    )


def _gives(capacity: Capacity) -> Text:
    value = capacity.value
    is_recomputed = value.status == "discrepant" and capacity.kn < abs(value.amount) and value.quantity != "Rc_d"
    return kn(capacity.kn) + Text("(nagerekend)", "(recomputed)") if is_recomputed else kn(capacity.kn)


def _gross(capacity: Capacity, advised: Advised) -> Capacity | None:
    return next(
        (
            one
            for one in advised.gross
            if (one.cpt, one.level, one.pile) == (capacity.cpt, capacity.level, capacity.pile)
        ),
        None,
    )


def load(held: Bearing, advised: Advised, twins: Sequence[Value], is_certain: bool) -> Iterator[Finding | Gap]:
    """`twins` are the same load in the other file."""
    group, capacity, amount = held.group, held.capacity, held.group.amount("load")
    if amount is None or capacity is None:
        return
    if group.has_drag and amount <= (_gross(capacity, advised) or capacity).most and not twins:
        reason = Text(
            "Belasting van {piles} alleen aan de bruto draagkracht getoetst: zij kan de negatieve kleef al bevatten.",
            "Load on {piles} checked only against the gross capacity: it may already hold the negative friction.",
        )
        yield from [gap(group, reason.format(piles=piles(group)), blocking=False)] if amount > capacity.most else []
    elif amount > capacity.most:
        blamed = group.values["load"]
        message = say(
            "{source} belast {piles} met {load}; het advies geeft{size} {case} een netto draagkracht van {capacity}.",
            "{source} loads {piles} with {load}; the advice gives{size} a net capacity of {capacity} {case}.",
            source=held.source,
            piles=piles(group),
            load=kn(amount),
            size=""
            if held.is_exact or not capacity.pile.shaft
            else Text(" voor {x}", " {x}").format(x=pile_size(capacity.pile)),
            case=case(capacity),
            capacity=_gives(capacity),
        )
        is_certain &= held.is_exact and group.is_load_labelled and not group.has_drag
        yield plan.LOAD.finding(
            message,
            [blamed, *twins],
            [capacity.value],
            severity=error_if(is_certain and not capacity.value.in_prose, blamed, capacity.value),
            effect=_excess(amount, capacity, subject=True),
            request=_STRONGER,
            group=f"{group.pile.shaft} {held.level}",
        )


def coverage(held: Bearing, advised: Advised) -> Iterator[Gap]:
    """What keeps a planned load from being called sufficient."""
    group, capacity = held.group, held.capacity
    if "load" not in group.values:
        if "tension" in group.values:
            return
        why = Text(
            "het palenplan noemt haar niet, of zij is niet herkend",
            "the pile plan gives none, or it was not recognised",
        )
    elif held.cpts is None:
        why = Text(
            "het palenplan noemt een sondering die het advies niet kent",
            "the pile plan names a CPT that the advice lacks",
        )
    elif capacity is None or not held.is_exact:
        why = Text("het advies geeft voor deze paal geen draagkracht", "the advice gives no capacity for this pile")
    elif not capacity.is_sure or not advised.is_whole:
        why = Text(
            "de maatgevende netto draagkracht is mogelijk niet gelezen",
            "the governing net capacity may not have been read",
        )
    else:
        own = advised.of_pile(group.pile, advised.net)
        here = {key for c in own if c.cpt and c.holds_at(capacity.level) for key in cpt_keys(c.cpt)}
        lacking = sorted(str(advised.cpts[key]) for key in (held.cpts or set(advised.cpts)) - here)
        if not lacking or not capacity.cpt:
            return
        why = Text(
            "het advies geeft op dit niveau niets voor sondering {x}",
            "at this level the advice gives nothing for CPT {x}",
        ).format(x=", ".join(lacking))
    reason = Text("Belasting van {piles} niet volledig getoetst: {why}.", "Load on {piles} not fully checked: {why}.")
    yield gap(group, reason.format(piles=piles(group), why=why))


def assumed(held: Bearing, advised: Advised, is_certain: bool) -> Iterator[Finding | Gap]:
    group, capacity, amount = held.group, held.capacity, held.group.amount("capacity")
    if amount is None:
        return
    if capacity is None or not held.is_exact:
        reason = Text(
            "Aangehouden draagkracht van {x} niet getoetst: de paal is niet in het advies gevonden.",
            "Assumed capacity of {x} not checked: its pile was not found in the advice.",
        )
        yield gap(group, reason.format(x=kn(amount)), blocking=False)
    elif amount > ((_gross(capacity, advised) or capacity) if group.has_drag else capacity).most:
        blamed, cause = group.values["capacity"], _origin(amount, held, advised)
        message = say(
            "{source} houdt voor {piles} een draagkracht van {assumed} aan; het advies geeft {case} netto {capacity}.",
            "{source} assumes a capacity of {assumed} for {piles}; the advice gives a net {capacity} {case}.",
            source=held.source,
            piles=piles(group),
            assumed=kn(amount),
            case=case(capacity),
            capacity=_gives(capacity),
        )
        yield plan.CAPACITY.finding(
            message,
            [blamed],
            [capacity.value],
            severity=error_if(is_certain and cause is not None, blamed, capacity.value),
            effect=_excess(amount, capacity, subject=False),
            cause=cause,
            request=Text(
                "Toets de palen aan de netto draagkracht van de maatgevende sondering.",
                "Check the piles against the net capacity of the governing CPT.",
            ),
            group=f"{amount}",
        )


def _origin(amount: float, held: Bearing, advised: Advised) -> Text | None:
    """The number in the advice that this one was taken from, perhaps rounded down."""
    if held.level is None:
        return None
    own = [*advised.of_pile(held.group.pile, advised.gross), *advised.of_pile(held.group.pile, advised.net)]
    for step in (1, 5, 10):
        fitting = [one for one in (*own, *advised.net) if amount % step == 0 and -0.5 < one.kn - amount < step - 0.4]
        for one in sorted(fitting, key=lambda one: (one not in own, not one.holds_at(held.level or 0))):
            if one in advised.gross and one not in advised.net:
                what = Text(
                    "dit is de draagkracht {case} vóór aftrek van de negatieve kleef",
                    "this is the capacity {case} before the negative skin friction is taken off",
                )
            elif one in own:
                what = Text("dit is de draagkracht {case}", "this is the capacity {case}")
            else:
                what = Text(
                    "dit is de draagkracht van een andere paal {case}", "this is the capacity of another pile {case}"
                )
            return what.format(case=case(one))
    return None


def tension(held: Bearing, advised: Advised, twins: Sequence[Value], is_mentioned: bool) -> Iterator[Finding | Gap]:
    """`is_mentioned`: the text of the advice seems to give a tension capacity."""
    group, amount = held.group, held.group.amount("tension")
    if not amount:
        return
    blamed = group.values["tension"]
    own = advised.of_pile(group.pile, advised.tension)
    capacity = governing(own, held.level, held.cpts) if held.level is not None else None
    if group.pile.shaft is None and advised.is_whole:  # whichever pile it is meant for
        capacity = max(advised.tension, key=lambda one: one.kn, default=None)
        capacity = capacity if capacity and amount > capacity.most else None
    fields: dict[str, Text] = {"source": held.source, "piles": piles(group), "load": kn(amount)}
    request = Text(
        "Laat de trekweerstand van deze palen berekenen en toets de trekbelasting daaraan.",
        "Have the tension resistance of these piles calculated, and check the load against it.",
    )
    if capacity:
        if amount > capacity.most:
            message = say(
                "{source} belast {piles} met {load} trek; het advies geeft {case} een trekweerstand van {capacity}.",
                "{source} puts {load} of tension on {piles}; the advice gives a resistance of {capacity} {case}.",
                case=case(capacity),
                capacity=_gives(capacity),
                **fields,
            )
            severity, effect = error_if(held.is_exact, blamed, capacity.value), _excess(amount, capacity, subject=True)
            yield plan.TENSION.finding(
                message,
                [blamed, *twins],
                [capacity.value],
                severity=severity,
                effect=effect,
                request=_STRONGER,
                group=f"{group.pile.shaft} {held.level}",
            )
    elif not advised.may_give_tension and not is_mentioned:
        message = say(
            "{source} belast {piles} met {load} trek; het advies geeft geen trekweerstand.",
            "{source} puts {load} of tension on {piles}; the advice gives no tension resistance.",
            **fields,
        )
        yield plan.TENSION.finding(
            message,
            [blamed, *twins],
            severity=error_if(bool(group.pile.shaft), blamed),
            effect=Effect("unsafe", subject="load"),
            request=request,
            group="none",
        )
    elif advised.is_whole and advised.tension and held.is_exact and held.level is not None:
        message = say(
            "{source} belast {piles} met {load} trek; voor deze paal op {level} geeft het advies geen trekweerstand.",
            "{source} puts {load} of tension on {piles}; for this pile at {level} the advice gives no resistance.",
            level=nap(held.level),
            **fields,
        )
        yield plan.TENSION.finding(message, [blamed, *twins], severity="warning", request=request, group="other")
    else:
        reason = Text(
            "Trekbelasting van {load} niet getoetst: de bijbehorende trekweerstand is niet gevonden.",
            "Tension load of {load} not checked: its resistance was not found.",
        )
        yield gap(group, reason.format(load=kn(amount)))
