"""β and s against the geometry of the pile's base."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from paaltoets.core import tables
from paaltoets.model import Text, Value, number
from paaltoets.rules.context import Context
from paaltoets.rules.norm.common import (
    clearest_first,
    edition_at,
    grouped,
    not_checked,
    open_values,
    say,
    shown,
)
from paaltoets.rules.norm.costs import factor_cost, priced
from paaltoets.rules.norm.piles import PileTypes, equivalent_diameter, foot_height, sizes
from paaltoets.rules.registry import Rule, Yield, rule

# The lowest friction angle of a bearing sand, which gives the highest s; and how far s is read off its graph.
_LOW_PHI, _S_LATITUDE = 30.0, 0.03


@dataclass(frozen=True, slots=True)
class _Foot:
    area_ratio: float
    height_ratio: float | None
    protrusion: float  # m


def _foot(ctx: Context, factor: Value) -> _Foot | None:
    if not (pile := sizes(ctx, factor)):
        return None
    shaft, base = pile
    printed = ctx.find("area_ratio", factor)
    area_ratio = printed.amount if printed and printed.sheet == factor.sheet else (base / shaft) ** 2
    height = foot_height(ctx, factor) if area_ratio > 1 else None
    diameter = equivalent_diameter(ctx, factor) or base
    protrusion = shaft * (math.sqrt(max(area_ratio, 0)) - 1) / 2 if base == shaft else (base - shaft) / 2
    return _Foot(round(area_ratio, 2), None if height is None else round(height / diameter, 2), round(protrusion, 4))


@rule(
    "norm-beta",
    Text("β past niet bij de paalvoet", "β does not suit the pile's foot"),
    "7.6.2.3(g), figuur 7.i",
    "warning",
    Text(
        "Leest β af bij de verbreding en de hoogte van de voet, met 0,05 marge omdat de figuur verschillend wordt "
        "afgelezen. Een hogere β is een waarschuwing; een lagere, of een hogere bij een voetplaat die ten hoogste 10 "
        "mm uitsteekt, is een opmerking.",
        "Reads β for the enlargement and the height of the foot, with 0.05 of latitude since the figure is read in "
        "different ways. A higher β is a warning; a lower one, or a higher one for a foot plate that sticks out 10 mm "
        "at most, is a note.",
    ),
)
def beta(rule: Rule, ctx: Context) -> Iterator[Yield]:
    types, unknown = PileTypes(ctx), False
    groups = grouped(open_values(ctx, "beta"), lambda value: (value.amount, _foot(ctx, value)))
    used = {key for key, values in groups.items() if ctx.downstream(values)}
    for (amount, foot), values in groups.items():
        first, *rest = clearest_first(values)
        if (amount, foot) not in used and foot and any(foot == other for _, other in used):
            continue  # the calculation has another β; that is a contradiction, and the arithmetic's to report
        if amount > 1:
            right, where = 1.0, Text("β is ten hoogste 1", "β is at most 1")
        elif foot is None or foot.area_ratio <= 1:
            continue
        else:
            fact = tables.beta(foot.area_ratio, foot.height_ratio or 0.0)
            rows = types.likely(first)
            # The concrete of a pile that is cast in the ground fills the hole that its lost tip made.
            cast = bool(rows) and all(row.material == "in_situ" for row in rows)
            if fact is None or foot.height_ratio is None:
                unknown |= not cast and (fact is None or amount > fact.value + tables.BETA_LATITUDE)
                continue
            right = round(fact.value, 2)
            if abs(amount - fact.value) <= tables.BETA_LATITUDE + ctx.interval(first).width / 2:
                continue
            where = say(
                "bij Deq²/deq² = {x} en H/Deq = {y} geeft de figuur ongeveer {right}",
                "at Deq²/deq² = {x} and H/Deq = {y} the figure gives about {right}",
                x=number(foot.area_ratio, 2),
                y=number(foot.height_ratio, 2),
                right=number(right, 2),
            )
        effect = factor_cost(ctx, values, right, "unsafe" if amount > right else "safe")
        message = say(
            "Het rapport rekent met {b}; {where}.", "The report uses {b}; {where}.", b=shown(first), where=where
        )
        plate = tables.constant("foot_protrusion", edition_at(ctx, first))
        if amount < right:
            message += Text("Dat is aan de veilige kant.", "That is on the safe side.")
            yield rule.finding(message, [first], rest, severity="note", effect=effect)
        elif amount <= 1 and foot and plate and foot.protrusion <= plate.value:
            message += Text(
                "De voet steekt ten hoogste 10 mm uit en geldt dan vaak niet als verbreed.",
                "The foot sticks out 10 mm at most, and is then often not taken as enlarged.",
            )
            yield rule.finding(message, [first], rest, severity="note", effect=effect)
        else:
            request = say(
                "Laat met de maten van de voet zien hoe β uit figuur 7.i volgt, of reken met β = {right}.",
                "Show with the sizes of the foot how β follows from figure 7.i, or calculate with β = {right}.",
                right=number(right, 2),
            )
            yield rule.finding(priced(message, effect), [first], rest, effect=effect, request=request)
    if unknown:
        yield not_checked(
            "β van de verbrede voet is niet getoetst: de voethoogte ontbreekt, of de voet valt buiten figuur 7.i.",
            "β of the enlarged foot was not checked: its height was not found, or the foot lies outside figure 7.i.",
        )


@rule(
    "norm-beta-order",
    Text("Hogere β bij de bredere voet", "Higher β for the wider foot"),
    "7.6.2.3(g), figuur 7.i",
    "warning",
    Text(
        "β daalt als de voet verder uitsteekt. De regel waarschuwt als een paal met een grotere verbreding en een "
        "niet hogere voet toch een hogere β heeft dan een andere paal in het rapport.",
        "β falls as the foot sticks out further. The rule warns when a pile with a larger enlargement and a foot that "
        "is no higher still has a higher β than another pile in the report.",
    ),
)
def beta_order(rule: Rule, ctx: Context) -> Iterator[Yield]:
    types = PileTypes(ctx)
    groups = grouped(open_values(ctx, "beta"), lambda value: (value.amount, _foot(ctx, value)))
    feet = [
        (foot, foot.height_ratio, values)
        for (_, foot), values in groups.items()
        if foot and foot.height_ratio is not None
    ]
    for wide, height, values in feet:
        first, *rest = clearest_first(values)
        lower = [
            (foot, others)
            for foot, other_height, others in feet
            if foot.area_ratio < wide.area_ratio and other_height >= height
            if ctx.interval(others[0]).high < ctx.interval(first).low and types.named(others[0]) == types.named(first)
        ]
        if not lower:
            continue
        narrow, others = min(lower, key=lambda pair: pair[1][0].amount)
        message = say(
            "De voet met de grootste verbreding (Deq²/deq² = {x}) heeft {high}, en die met de kleinste ({other}) heeft "
            "{low}. Volgens de figuur daalt β juist bij een grotere verbreding.",
            "The foot with the larger enlargement (Deq²/deq² = {x}) has {high}, and that with the smaller ({other}) "
            "has {low}. By the figure β falls as the enlargement grows.",
            x=number(wide.area_ratio, 2),
            high=shown(first),
            other=number(narrow.area_ratio, 2),
            low=shown(others[0]),
        )
        request = Text("Lees β voor beide palen op dezelfde wijze af.", "Read β in the same way for both piles.")
        effect = factor_cost(ctx, values, others[0].amount, "unsafe")
        yield rule.finding(message, [first, others[0]], [*rest, *others], effect=effect, request=request)


@rule(
    "norm-shape-factor",
    Text("s past niet bij de doorsnede", "s does not suit the cross-section"),
    "7.6.2.3(h)",
    "warning",
    Text(
        "s is 1 voor een ronde of vierkante voet en lager voor een rechthoekige. De regel waarschuwt bij een hogere s.",
        "s is 1 for a round or square foot and lower for a rectangular one. The rule warns of a higher s.",
    ),
)
def shape_factor(rule: Rule, ctx: Context) -> Iterator[Yield]:
    def highest(factor: Value) -> float:
        pile, sine = factor.scope.pile, math.sin(math.radians(_LOW_PHI))
        if pile and pile.shaft and pile.long_side and pile.base in (None, pile.shaft) and pile.long_side > pile.shaft:
            return round((1 + sine * pile.shaft / pile.long_side) / (1 + sine), 2)
        return 1.0

    for (amount, right), values in grouped(open_values(ctx, "s_shape"), lambda v: (v.amount, highest(v))).items():
        first, *rest = clearest_first(values)
        if amount <= 1 and ctx.interval(first).low <= right + _S_LATITUDE:
            continue
        effect = factor_cost(ctx, values, right, "unsafe")
        message = say(
            "Het rapport rekent met {factor}; bij deze doorsnede is s ten hoogste ongeveer {right}.",
            "The report uses {factor}; for this cross-section s is at most about {right}.",
            factor=shown(first),
            right=right,
        )
        request = say(
            "Laat zien hoe s uit de zijden van de voet volgt, of reken met s = {right}.",
            "Show how s follows from the foot's sides, or calculate with s = {right}.",
            right=right,
        )
        yield rule.finding(priced(message, effect), [first], rest, effect=effect, request=request)
