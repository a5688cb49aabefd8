"""Type, size, level and length of each planned pile."""

from collections.abc import Iterator, Sequence

from paaltoets.application.capacities import SAME_LEVEL, Advised, Capacity, codes, is_same_size
from paaltoets.application.stated import Stated
from paaltoets.application.wording import error_if, listed, metres, nap, piles, say
from paaltoets.model import Effect, Finding, Gap, Text, cpt_keys
from paaltoets.rules import plan
from paaltoets.rules.arithmetic.wording import pile_size

_SLACK = 0.051  # m, on a length
_ORDERED_LONGER = 0.5  # m: piles are made in steps
_UNSAFE = Effect("unsafe")
_EXTEND = Text(
    "Breng het palenplan in overeenstemming met het funderingsadvies, of laat het advies voor deze palen aanvullen.",
    "Bring the pile plan in line with the foundation advice, or have the advice extended to these piles.",
)


def gap(group: Stated, reason: Text, *, blocking: bool = True) -> Gap:
    return Gap("check", reason, *group.place, blocking=blocking, document=group.document)


def pile_type(group: Stated, advised: Sequence[str]) -> Iterator[Finding | Gap]:
    known = [name for name in advised if codes(name)]
    if not codes(group.pile.type) or not known:
        reason = Text(
            "Paaltype niet vergeleken: het is in het palenplan of het advies niet herkend.",
            "Pile type not compared: it was not recognised in the pile plan or the advice.",
        )
        yield Gap("check", reason, document=group.document)
    elif not any(codes(name) & codes(group.pile.type) for name in known):
        message = say(
            "Het palenplan noemt als paaltype ‘{planned}’; het advies is opgesteld voor ‘{advised}’.",
            "The pile plan gives the pile type ‘{planned}’; the advice was written for ‘{advised}’.",
            planned=str(group.pile.type),
            advised=known[0],
        )
        kind = " ".join(sorted(codes(group.pile.type)))
        yield plan.TYPE.finding(message, request=_EXTEND, place=group.type_place, group=kind)


def size(group: Stated, advised: Advised) -> Iterator[Finding | Gap]:
    own, shaft, base = advised.of_pile(group.pile, advised.net), group.pile.shaft, group.pile.base
    sizes = sorted((c for c in advised.net if c.pile.shaft), key=lambda capacity: capacity.pile.shaft or 0)
    if shaft is None or not sizes:
        reason = Text(
            "Paalafmeting niet vergeleken: zij is in het palenplan of het advies niet gevonden.",
            "Pile size not compared: it was not found in the pile plan or the advice.",
        )
        yield gap(group, reason)
        return
    is_base_smaller = (
        base and own and all(c.pile.base and base < c.pile.base and not is_same_size(base, c.pile.base) for c in own)
    )
    if own and not is_base_smaller:
        return
    if not advised.is_whole or len(sizes) < len([c for c in advised.net if c.pile.shaft or c.value.table]):
        yield _not_found(group, pile_size(group.pile))
        return
    blamed = group.values["base" if own else "size"]
    is_smaller = bool(own) or shaft < (sizes[0].pile.shaft or 0)
    message = say(
        "Het palenplan geeft palen {planned}; het advies geeft alleen draagkrachten voor {advised}.",
        "The pile plan has {planned} piles; the advice gives capacities only for {advised}.",
        planned=pile_size(group.pile),
        advised=listed(pile_size(capacity.pile) for capacity in sizes),
    )
    severity, effect = error_if(is_smaller, blamed), _UNSAFE if is_smaller else None
    yield plan.SIZE.finding(message, [blamed], severity=severity, effect=effect, request=_EXTEND, group=f"{shaft}")


def _not_found(group: Stated, what: Text) -> Gap:
    reason = Text(
        "Geen draagkracht gevonden voor {what}: het advies is niet volledig gelezen.",
        "No capacity found for {what}: the advice was not read in full.",
    )
    return gap(group, reason.format(what=what))


def _candidates(group: Stated, advised: Advised) -> list[Capacity]:
    own = advised.of_pile(group.pile, advised.net) or advised.net
    named = advised.keys_of(group.cpts)
    return [c for c in own if not named or not c.cpt or named & cpt_keys(c.cpt)] or own


def meant_level(group: Stated, advised: Advised, calculated: Sequence[Stated]) -> float | None:
    """The advised level that this one would be with the other datum, if only that fits."""
    if group.tip is None or group.level is None or group.peil is None or abs(group.peil.amount) < 2 * SAME_LEVEL:
        return None
    printed = group.tip.value.amount
    other = printed if group.tip.datum == "peil" else printed + group.peil.amount
    options = [other] if group.tip.datum == "peil" else [other, printed - group.peil.amount]
    candidates = _candidates(group, advised)
    twins = [one.level for one in twins_of(group, calculated) if one.level is not None]
    if any(abs(level - group.level) < SAME_LEVEL for level in twins) and any(
        c.holds_at(group.level) for c in candidates
    ):
        return None
    for option in options:
        is_calculated = any(abs(level - option) < SAME_LEVEL for level in twins)
        if any(c.holds_at(option) for c in candidates) and (
            (is_calculated and group.tip.datum == "peil" and group.level > option)
            or not any(c.holds_at(group.level) for c in candidates)
        ):
            return round(option, 4)
    return None


def tip(
    group: Stated, advised: Advised, calculated: Sequence[Stated], may_interpolate: bool
) -> Iterator[Finding | Gap]:
    level = group.level
    if group.tip is None or level is None or not advised.is_to_nap:
        reason = Text(
            "Paalpuntniveau van {piles} niet vergeleken: het is niet gevonden, of niet aan NAP gekoppeld.",
            "Tip level of {piles} not compared: it was not found, or is not tied to NAP.",
        )
        yield gap(group, reason.format(piles=piles(group)))
        return
    meant, candidates, blamed = meant_level(group, advised, calculated), _candidates(group, advised), group.tip.value
    if meant is not None and group.tip.datum is None:
        reason = Text(
            "Paalpuntniveau van {piles} niet vergeleken: er staat niet bij of het ten opzichte van peil of NAP is.",
            "Tip level of {piles} not compared: nothing says whether it is to peil or to NAP.",
        )
        yield gap(group, reason.format(piles=piles(group)))
    elif meant is not None:
        yield _datum(group, level, meant, calculated)
    elif not any(capacity.holds_at(level) for capacity in candidates):
        highest = max(candidates, key=lambda capacity: capacity.level)
        lowest = min(c.level if c.value.scope.deepest_tip is None else c.value.scope.deepest_tip for c in candidates)
        is_above = level > highest.level
        if not advised.is_whole:
            yield _not_found(group, nap(level))
        elif is_above or level < lowest or not may_interpolate:
            if is_above:
                why = Text("het hoogste niveau in het advies is {level}", "the highest level in the advice is {level}")
            elif level < lowest:
                why = Text("het diepste niveau in het advies is {level}", "the deepest level in the advice is {level}")
            else:
                why = Text("dat ligt tussen de berekende niveaus in", "that lies between the calculated levels")
            message = say(
                "Het palenplan zet {piles} op {level}; {why}.",
                "The pile plan sets {piles} at {level}; {why}.",
                piles=piles(group),
                level=nap(level),
                why=why.format(level=nap(highest.level if is_above else lowest)),
            )
            yield plan.TIP.finding(
                message,
                [blamed],
                severity=error_if(is_above and group.tip.datum is not None, blamed),
                effect=_UNSAFE if is_above else None,
                request=_EXTEND,
                group=f"{level}",
            )


def _datum(group: Stated, level: float, meant: float, calculated: Sequence[Stated]) -> Finding:
    assert group.tip and group.peil
    how = (
        Text("ten opzichte van peil", "to peil")
        if group.tip.datum == "peil"
        else Text("ten opzichte van NAP", "to NAP")
    )
    message = say(
        "Het palenplan geeft voor {piles} puntniveau {printed} {how}, met peil op {peil}. De punt komt zo op "
        "{level}, {off} {way} dan het niveau {meant} uit het advies.",
        "The pile plan gives {piles} a tip level of {printed} {how}, with peil at {peil}. That puts the tip at "
        "{level}, {off} {way} than the advice's level of {meant}.",
        piles=piles(group),
        printed=f"{group.tip.value.text} {group.tip.value.unit or 'm'}",
        how=how,
        peil=nap(group.peil.amount),
        level=nap(level),
        off=metres(abs(level - meant)),
        way=Text("hoger", "higher") if level > meant else Text("dieper", "deeper"),
        meant=nap(meant),
    )
    return plan.DATUM.finding(
        message,
        [group.tip.value],
        [group.peil],
        severity=error_if(level > meant, group.tip.value, group.peil),
        effect=_UNSAFE if level > meant else None,
        cause=Text("peil en NAP zijn verwisseld", "peil and NAP were mixed up"),
        request=Text(
            "Verbeter de paalpuntniveaus en de paallengten, en vermeld het nulpunt.",
            "Correct the tip levels and the pile lengths, and state the datum.",
        ),
        group="datum",
    )


def length(group: Stated) -> Iterator[Finding | Gap]:
    if "length" not in group.values:
        return
    tip, head, stated = group.tip, group.head, group.values["length"]
    if tip and head and tip.datum == head.datum:
        between = head.value.amount - tip.value.amount
    elif tip and head and tip.nap is not None and head.nap is not None:
        between = head.nap - tip.nap
    else:
        between = 0.0
    if not tip or not head or between <= 0:
        reason = Text(
            "Paallengte niet getoetst: het niveau van kop of punt is niet gevonden.",
            "Pile length not checked: the level of the head or the tip was not found.",
        )
        yield gap(group, reason, blocking=False)
        return
    extra = group.amount("extra") or 0.0
    slack = max(_SLACK, min(stated.step * stated.scale, 0.5) / 2)
    needed = between + (extra if group.includes_extra else 0.0)
    if needed - slack <= stated.amount <= between + extra + _ORDERED_LONGER + 0.001:
        return
    is_short = stated.amount < between - slack
    message = say(
        "Het palenplan geeft voor {piles} een lengte van {stated}; uit kop- en puntniveau{extra} volgt {right}.",
        "The pile plan gives {piles} a length of {stated}; the levels of head and tip{extra} give {right}.",
        piles=piles(group),
        stated=metres(stated.amount),
        extra=Text(" en {x} overlengte", " and {x} of extra length").format(x=metres(extra)) if extra else "",
        right=metres(between + extra),
    )
    yield plan.LENGTH.finding(
        message,
        [stated],
        [tip.value, head.value, *([group.values["extra"]] if extra else [])],
        severity=error_if(is_short, stated, tip.value, head.value),
        effect=_UNSAFE if is_short else None,
        request=Text(
            "Breng de paallengte en de niveaus met elkaar in overeenstemming.", "Make the length and the levels agree."
        ),
        group=f"{stated.amount}",
    )


def twins_of(group: Stated, others: Sequence[Stated]) -> list[Stated]:
    """The same piles in the other file: they carry the same load."""
    load = group.amount("load")
    return [other for other in others if load and other.amount("load") == load]


def against_calculation(group: Stated, calculated: Sequence[Stated]) -> Iterator[Finding]:
    """For a pile that the advice does cover."""
    twins = [one for one in twins_of(group, calculated) if one.pile.shaft and one.level is not None]
    if not twins or group.pile.shaft is None or group.level is None:
        return
    is_smaller = all((one.pile.shaft or 0) > group.pile.shaft + 0.002 for one in twins)
    is_higher = all((one.level or 0) < group.level - SAME_LEVEL for one in twins)
    if is_smaller or is_higher:
        names = [name for name, differs in (("size", is_smaller), ("tip", is_higher)) if differs]
        message = say(
            "Het palenplan geeft {size} op {level}; de constructieberekening gaat bij dezelfde belasting uit van "
            "{other} op {deeper}.",
            "The pile plan has {size} at {level}; for the same load the calculation uses {other} at {deeper}.",
            size=pile_size(group.pile),
            level=nap(group.level),
            other=pile_size(twins[0].pile),
            deeper=nap(twins[0].level or 0),
        )
        yield plan.CALCULATION.finding(
            message,
            [group.values[name] for name in names],
            [twins[0].values[name] for name in names],
            request=Text(
                "Breng het palenplan en de berekening met elkaar in overeenstemming.",
                "Make the pile plan and the calculation agree.",
            ),
        )
