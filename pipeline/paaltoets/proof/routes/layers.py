"""Quantities that run down a table of layers: levels and sums."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import cast

from paaltoets.model import Value
from paaltoets.proof.lookup.facts import Place
from paaltoets.proof.lookup.scopes import DEPENDS, Match, same_cpt, same_size, same_tip
from paaltoets.proof.routes.resolver import Provider, Resolver
from paaltoets.proof.routes.terms import Aggregate, Choice, Doubt, Leaf, Term, compatible

_START = {
    "nsf_layers": ("nsf_top", "future_ground_level", "ground_level", "head_level", "excavation_level"),
    "shaft_layers": ("friction_top", "sand_top", "nsf_bottom"),
    "tension_layers": ("friction_top", "sand_top", "excavation_level", "ground_level", "head_level"),
    "soil_profile": ("ground_level",),
}
_LAYER_FORCE = {"shaft_layers": "Rs_layer", "nsf_layers": "Fnk_layer", "tension_layers": "Rt_layer"}


@dataclass(frozen=True)
class Stack:
    """A table of layers over all of its pages."""

    kind: str
    rows: list[list[Value]]
    totals: list[Value]

    def prints(self, quantity: str) -> bool:
        return quantity in self._quantities

    @cached_property
    def _quantities(self) -> set[str | None]:
        return {value.quantity for row in self.rows for value in row}

    def index(self, place: Place) -> int:
        return next(i for i, row in enumerate(self.rows) if (row[0].table, row[0].row) == (place.table, place.row))


def _stacks(resolver: Resolver) -> dict[str, list[Stack]]:
    """By table. One table may hold the layers of several CPTs or piles below each other."""
    if "stacks" not in resolver.shared:
        stacks: defaultdict[str, list[Stack]] = defaultdict(list)
        for table in resolver.facts.reading.tables:
            if table.kind not in _START or table.continues is not None:
                continue
            for row in resolver.facts.rows(table.id):
                own = [value for value in row if value.scope.layer is not None]
                if own and (own[0].scope.layer == 1 or not stacks[table.id]):
                    stacks[table.id].append(Stack(table.kind, [], []))
                if own:
                    stacks[table.id][-1].rows.append(own)
                if stacks[table.id]:
                    stacks[table.id][-1].totals.extend(value for value in row if value.scope.statistic == "total")
        resolver.shared["stacks"] = dict(stacks)
    return cast(dict[str, list[Stack]], resolver.shared["stacks"])


def own_stack(resolver: Resolver, place: Place) -> Stack | None:
    if place.table is None:
        return None
    if "stack at" not in resolver.shared:
        resolver.shared["stack at"] = {
            (value.table, value.row): stack
            for stacks in _stacks(resolver).values()
            for stack in reversed(stacks)
            for value in (*(row[0] for row in stack.rows), *stack.totals)
        }
    return cast(dict[object, Stack], resolver.shared["stack at"]).get((place.table, place.row))


def _place(resolver: Resolver, row: list[Value], variant: str | None) -> Place:
    value = next((value for value in row if value.scope.variant == variant), row[0])
    place = resolver.facts.place(value)
    return place if value.scope.variant == variant else place._replace(scope=replace(value.scope, variant=variant))


def neighbour(resolver: Resolver, place: Place, offset: int) -> Place | None:
    stack = own_stack(resolver, place) if place.scope.layer is not None else None
    if stack is None or not 0 <= stack.index(place) + offset < len(stack.rows):
        return None
    return _place(resolver, stack.rows[stack.index(place) + offset], place.scope.variant)


def outside(place: Place) -> Place:
    return place._replace(scope=replace(place.scope, layer=None), row=None)


def layer_top(resolver: Resolver, place: Place) -> Iterable[Term]:
    stack = own_stack(resolver, place)
    if stack is None or place.scope.layer is None:
        return []
    if above := neighbour(resolver, place, -1):
        return resolver.printed("layer_bottom", above)
    # The first layer starts at one of several levels, and the report seldom says which.
    return [
        term.with_choice(Choice("first layer from", quantity, Doubt.ASSUMED))
        for quantity in _START[stack.kind]
        for term in resolver.printed(quantity, outside(place))
    ]


def layer_bottom(resolver: Resolver, place: Place) -> Iterable[Term]:
    stack = own_stack(resolver, place)
    if stack is None or place.scope.layer is None or not stack.prints("layer_top"):
        return []
    if below := neighbour(resolver, place, 1):
        return resolver.printed("layer_top", below)
    end = resolver.options("nsf_bottom" if stack.kind == "nsf_layers" else "tip_level", outside(place))
    return [term.with_choice(Choice("last layer to", "", Doubt.ASSUMED)) for term in end]


def _over(
    resolver: Resolver, stack: Stack, rows: list[list[Value]], quantity: str, variant: str | None
) -> list[list[Term]]:
    """For each consistent reading, a term for each of these layers."""
    # Of lists that stand side by side, one may be the longer.
    rows = [row for row in rows if any(value.scope.variant in (variant, None) for value in row)] or rows
    places = [_place(resolver, row, variant) for row in rows]
    if stack.prints(quantity):  # a blank cell adds nothing
        places = [place for place in places if resolver.facts.in_row(quantity, place)]
    elif places and not resolver.options(quantity, places[0]) and len(rows[0]) < max(map(len, stack.rows)):
        places = places[1:]  # a first row that only gives the level to start from
    options = [resolver.options(quantity, place) for place in places]
    if not options or not all(options):
        return []
    readings: dict[frozenset[Choice], list[Term]] = {}
    for seed in max(reversed(options), key=len):
        chosen, terms = seed.choices, []
        for layer in options:
            if (term := next((term for term in layer if compatible(chosen, term.choices)), None)) is None:
                break
            chosen |= term.choices
            terms.append(term)
        else:
            readings.setdefault(chosen, terms)
    return list(readings.values())


def total(quantity: str, of: str, kind: str) -> Provider:
    """`quantity` as the sum of `of`: down to this layer, under the table, or elsewhere for the same case."""

    def provide(resolver: Resolver, place: Place) -> Iterable[Term]:
        if (stack := own_stack(resolver, place)) is not None:
            rows = stack.rows if place.scope.layer is None else stack.rows[: stack.index(place) + 1]
            above = neighbour(resolver, place, -1)
            so_far = resolver.printed(quantity, above) if above and not stack.prints(of) else []
            if so_far:
                yield from (Aggregate("sum", [so_far[0], term]) for term in resolver.options(of, place))
            yield from (Aggregate("sum", terms) for terms in _over(resolver, stack, rows, of, place.scope.variant))
        elif place.scope.layer is None and place.scope.statistic is None:
            for stack, rows, sure in _serving(resolver, place, quantity, kind):
                sure = sure and (stack.prints(of) or stack.prints(quantity) or stack.prints("k_nk"))
                doubt = [] if sure else [Choice("layers of this case", "", Doubt.ASSUMED)]
                yield from (term.with_choice(*doubt) for term in _sums(resolver, stack, rows, quantity, of))

    return provide


def _sums(resolver: Resolver, stack: Stack, rows: list[list[Value]], quantity: str, of: str) -> Iterable[Term]:
    printed = [value for value in (stack.totals if len(rows) == len(stack.rows) else ()) if value.quantity == quantity]
    printed = printed or [value for value in rows[-1] if value.quantity == quantity]
    variants = list(dict.fromkeys(value.scope.variant for value in rows[0] if value.scope.variant))
    for variant in variants if variants else (None,):
        choice = [Choice("which layers", variant)] if variant else []
        if own := [value for value in printed if value.scope.variant == variant]:
            yield Leaf(own[0], *choice)
        else:
            for terms in _over(resolver, stack, rows, of, variant):
                yield Aggregate("sum", terms).with_choice(*choice)


def _serving(
    resolver: Resolver, place: Place, quantity: str, kind: str
) -> Iterable[tuple[Stack, list[list[Value]], bool]]:
    """The layer tables worked out for this case, the rows that count, and whether that is certain."""
    facts, depends = resolver.facts, DEPENDS[quantity]
    found = []
    for stack in (
        stack
        for stacks in _stacks(resolver).values()
        for stack in stacks
        if stack.kind == kind or stack.prints(_LAYER_FORCE[kind])
    ):
        first = stack.rows[0][0]
        match = facts.match(depends - {"tip"}, first.scope, place.scope)
        if match == Match.OTHER:
            continue
        beside = first.sheet == place.sheet and place.table is None
        rows, sure = stack.rows, match == Match.SAME or beside
        if "tip" in depends and not (beside and same_tip(first.scope, place.scope)):
            ends = [
                i
                for i, row in enumerate(rows)
                for value in row
                if value.quantity == "layer_bottom" and value.amount == place.scope.tip_level
            ]
            if ends:
                rows, sure = rows[: ends[0] + 1], sure and ends[0] == len(rows) - 1
            elif same_tip(first.scope, place.scope) != Match.SAME:
                continue
        if "size" not in depends and not beside and same_size(first.scope.pile, place.scope.pile, False) != Match.SAME:
            sure = False  # another pile may be rougher
        if sure or (first.scope.cpt is None) <= (place.scope.cpt is None) or match == Match.SAME or place.table is None:
            found.append((not beside, not sure, abs(facts.order[first.id] - place.order), stack, rows, sure))
    return [item[3:] for item in sorted(found, key=lambda item: item[:3])[:1]]


def under_the_table(quantity: str) -> Provider:
    """In a totals row a thickness is the sum, and a perimeter, factor or stress the mean over the thickness."""

    def provide(resolver: Resolver, place: Place) -> Iterable[Term]:
        if place.scope.statistic != "total" or (stack := own_stack(resolver, place)) is None:
            return
        variant = place.scope.variant
        for terms in _over(resolver, stack, stack.rows, quantity, variant)[:1]:
            if quantity == "thickness":
                yield Aggregate("sum", terms)
                continue
            for weights in _over(resolver, stack, stack.rows, "thickness", variant)[:1]:
                if len(weights) == len(terms):
                    yield Aggregate("mean", terms, weights)

    return provide


def mean_cone(resolver: Resolver, place: Place) -> Iterable[Term]:
    """The mean cone resistance along the shaft, stated beside its layers."""
    if place.table is not None:
        return
    for stack, rows, _ in _serving(resolver, place, "Rs_cal", "shaft_layers"):
        cones, weights = (_over(resolver, stack, rows, name, None) for name in ("qc_cut", "thickness"))
        if cones and weights and len(cones[0]) == len(weights[0]):
            yield Aggregate("mean", cones[0], weights[0]).with_choice(Choice("mean of layers", "", Doubt.ASSUMED))


def friction_in_profile(resolver: Resolver, place: Place) -> Iterable[Term]:
    """A program may print only the soil that it was given, and how deep the negative friction goes."""
    end = resolver.printed("nsf_bottom", place) if place.scope.cpt and place.scope.layer is None else []
    key = "profile", place.scope.cpt, end[0].leaves[0].amount if end else None
    if end and key not in resolver.shared:
        resolver.shared[key] = list(_friction_down_to(resolver, place, end[0].leaves[0].amount))
    return cast(list[Term], resolver.shared.get(key, []))


def _friction_down_to(resolver: Resolver, place: Place, level: float) -> Iterable[Term]:
    for stack in (stack for stacks in _stacks(resolver).values() for stack in stacks if stack.kind == "soil_profile"):
        if not stack.rows or same_cpt(stack.rows[0][0].scope, place.scope) != Match.SAME:
            continue
        bottoms = [resolver.options("layer_bottom", _place(resolver, row, None))[:1] for row in stack.rows]
        levels = [leaf.amount if own and (leaf := next(iter(own[0].leaves), None)) else None for own in bottoms]
        if level in levels:
            for terms in _over(resolver, stack, stack.rows[: levels.index(level) + 1], "fnk_layer", None):
                yield Aggregate("sum", terms).with_choice(Choice("from the profile", "", Doubt.ASSUMED))
