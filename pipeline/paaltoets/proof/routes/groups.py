"""Statistics over the CPTs at one tip level."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from typing import cast

from paaltoets.core import formulas as f
from paaltoets.model import CAPACITIES, Text, Value, cpt_key
from paaltoets.proof.lookup.facts import Place
from paaltoets.proof.lookup.scopes import RESULTS, Match, differ
from paaltoets.proof.routes.resolver import Provider, Resolver
from paaltoets.proof.routes.terms import Aggregate, Choice, Doubt, Kind, Leaf, Term, compatible

_SPREAD_OF = ("Rc_cal", "Rc_net_d", "Rc_d", "Rc_k", "Rt_d")
_ELSEWHERE = Choice("cpts from", "elsewhere", Doubt.ASSUMED)
_MOST_TO_PART = 14
_SOME = Text(
    "de groep bestaat uit een deel van de sonderingen; welk deel is uit de getallen afgeleid",
    "the group holds some of the CPTs; which ones was inferred from the numbers",
)


def _by_tip(resolver: Resolver) -> dict[float | None, list[Value]]:
    if "per cpt" not in resolver.shared:
        index: defaultdict[float | None, list[Value]] = defaultdict(list)
        for value in resolver.facts.reading.values:
            is_of_one_cpt = value.scope.cpt and value.scope.layer is None and value.scope.statistic is None
            if is_of_one_cpt and (value.quantity in RESULTS or str(value.quantity).startswith("Fnk")):
                index[value.scope.tip_level].append(value)
        resolver.shared["per cpt"] = dict(index)
    return cast(dict[float | None, list[Value]], resolver.shared["per cpt"])


def _per_cpt(resolver: Resolver, place: Place, quantity: str) -> tuple[list[Term], list[Choice]]:
    """A term for each CPT of this pile and tip level: from this table if it has them, else from the nearest."""
    facts = resolver.facts
    sources: defaultdict[str | None, dict[str, Value]] = defaultdict(dict)
    everywhere: dict[str, Value] = {}
    for value in _by_tip(resolver).get(place.scope.tip_level, ()):
        if (
            facts.match(
                RESULTS[quantity] - {"cpt"} if quantity in RESULTS else frozenset({"size"}), value.scope, place.scope
            )
            == Match.OTHER
        ):
            continue
        if value.table == place.table and differ(value.scope.variant, place.scope.variant):
            continue
        for cpts in (sources[facts.root(value.table) if value.table else None], everywhere):
            key = cpt_key(str(value.scope.cpt))
            if key not in cpts or (value.quantity == quantity and cpts[key].quantity != quantity):
                cpts[key] = value
    own = sources.get(facts.root(place.table), {}) if place.table else {}
    cpts = own if len(own) > 1 else everywhere
    is_beside = all(value.sheet == place.sheet for value in cpts.values())
    terms: list[Term] = []
    for value in cpts.values():
        options = [Leaf(value)] if value.quantity == quantity else resolver.options(quantity, facts.place(value))
        if not options or not all(compatible(term.choices, options[0].choices) for term in terms):
            return [], []
        terms.append(options[0])
    return (terms, [] if cpts is own or is_beside else [_ELSEWHERE]) if len(terms) > 1 else ([], [])


def _statistic(resolver: Resolver, place: Place, quantity: str, kind: Kind) -> list[Term]:
    terms, doubt = _per_cpt(resolver, place, quantity)
    # The CPTs of one table may be two groups, as of two buildings; or one may have been set aside.
    cuts = range(2, len(terms) - 1) if len(terms) <= _MOST_TO_PART else ()
    parts = [(f"{side} {at}", own) for at in cuts for side, own in (("to", terms[:at]), ("from", terms[at:]))]
    parts += [(f"without {at}", [*terms[:at], *terms[at + 1 :]]) for at in range(len(terms)) if cuts]
    some = (Aggregate(kind, own).with_choice(Choice("group of", name, Doubt.INFERRED, _SOME)) for name, own in parts)
    return [Aggregate(kind, terms).with_choice(*doubt), *(some if doubt else ())] if terms else []


def of_cpts(quantity: str) -> Provider:
    """The mean, lowest or highest of a quantity. A result given for no CPT is usually the lowest."""

    def provide(resolver: Resolver, place: Place) -> Iterable[Term]:
        statistic = place.scope.statistic
        if statistic in ("mean", "min", "max"):
            return _statistic(resolver, place, quantity, statistic)
        if statistic is None and place.scope.cpt is None and place.scope.layer is None:
            is_said = any(statement.topic == "governing_cpt" for statement in resolver.facts.reading.statements)
            governing = Choice("governing cpt", "", Doubt.FIRM if is_said and quantity in CAPACITIES else Doubt.ASSUMED)
            kind: Kind = "max" if quantity.startswith("Fnk") else "min"
            terms, elsewhere = _per_cpt(resolver, place, quantity)
            return (
                [Aggregate(kind, terms).with_choice(governing, *(elsewhere if governing.doubt else ()))]
                if terms
                else []
            )
        return []

    return provide


def _stated(resolver: Resolver, place: Place, quantity: str, statistic: Kind) -> list[Term]:
    """The printed mean or minimum for this pile and tip level, else the one that the CPTs give."""
    facts = resolver.facts
    if ("stated", quantity) not in resolver.shared:
        resolver.shared["stated", quantity] = [v for v in facts.by_quantity.get(quantity, ()) if v.scope.statistic]
    stated = [
        value
        for value in cast(list[Value], resolver.shared["stated", quantity])
        if value.scope.statistic == statistic
        and value.scope.tip_level == place.scope.tip_level
        and facts.match(RESULTS[quantity] - {"cpt"}, value.scope, place.scope)
        >= (Match.UNSURE if value.sheet == place.sheet else Match.SAME)
    ]
    stated.sort(key=lambda value: (not facts.is_local(value, place), abs(facts.order[value.id] - place.order)))
    return [Leaf(stated[0])] if stated else _statistic(resolver, place, quantity, statistic)


def characteristic(resolver: Resolver, place: Place) -> Iterable[Term]:
    """Rc;k of a group of CPTs: the lower of mean / ξ3 and lowest / ξ4, or one of the two where it is marked so."""
    if place.scope.cpt is not None or place.scope.layer is not None:
        return
    mean, lowest = _stated(resolver, place, "Rc_cal", "mean"), _stated(resolver, place, "Rc_cal", "min")
    xi3, xi4 = resolver.options("xi3", place), resolver.options("xi4", place)
    side = (
        place.scope.variant
        if place.scope.variant in ("xi3", "xi4")
        else {"mean": "xi3", "min": "xi4"}.get(place.scope.statistic or "")
    )
    if side == "xi3":
        yield from resolver.apply(f.RC_K, place, Choice("group", "mean"), Rc_cal=mean, xi=xi3)
    if side == "xi4":
        yield from resolver.apply(f.RC_K, place, Choice("group", "lowest"), Rc_cal=lowest, xi=xi4)
    if side is None or place.scope.statistic == "min":
        yield from resolver.apply(
            f.RC_K_GROUP, place, Choice("group", "both"), Rc_mean=mean, Rc_min=lowest, xi3=xi3, xi4=xi4
        )
    if side is None:
        # The weakest CPT on its own is never less safe than the group.
        yield from resolver.apply(f.RC_K, place, Choice("group", "weakest", Doubt.ASSUMED), Rc_cal=lowest, xi=xi3)
        yield from resolver.apply(
            f.RC_K_6743, place, Choice("group", "6743"), Rc_cal=mean, xi_6743=resolver.printed("xi_6743", place)
        )


def lower_side(quantity: str) -> Provider:
    """Beside its values under ξ3 and under ξ4, it is the lower of the two."""

    def provide(resolver: Resolver, place: Place) -> Iterable[Term]:
        row = resolver.facts.in_row(quantity, place) and resolver.facts.row(place.table or "", place.row or 0)
        sides = [Leaf(v) for v in row if v.quantity == quantity and v.scope.variant in ("xi3", "xi4")]
        is_both = len(sides) == 2 and place.scope.variant not in ("xi3", "xi4")
        return [Aggregate("min", sides).with_choice(Choice(f"route {quantity}", "lower side"))] if is_both else []

    return provide


def _spread_of(resolver: Resolver, place: Place) -> list[str]:
    """A deviation is of what the sheet gives a mean of; without one, of some capacity."""
    averaged = [
        quantity
        for quantity in (*_SPREAD_OF, "Rb_cal", "Rs_cal")
        if any(
            v.scope.statistic == "mean" and v.sheet == place.sheet for v in resolver.facts.by_quantity.get(quantity, ())
        )
    ]
    return averaged or list(_SPREAD_OF)


def _deviations(resolver: Resolver, place: Place, quantity: str) -> Iterable[Term]:
    kinds: tuple[Kind, ...] = ("sample", "population")
    for kind in kinds:
        for term in _statistic(resolver, place, quantity, kind):
            yield term.with_choice(Choice("spread of", quantity), Choice("deviation", kind))


def deviation(resolver: Resolver, place: Place) -> Iterable[Term]:
    place = place._replace(scope=replace(place.scope, statistic=None))
    for quantity in _spread_of(resolver, place):
        yield from _deviations(resolver, place, quantity)


def variation(resolver: Resolver, place: Place) -> Iterable[Term]:
    place = place._replace(scope=replace(place.scope, statistic=None))
    printed = resolver.printed("deviation", place)
    for quantity in _spread_of(resolver, place):
        mean = _stated(resolver, place, quantity, "mean")
        choice = Choice("spread of", quantity)
        yield from resolver.apply(
            f.VARIATION, place, choice, deviation=[*printed, *_deviations(resolver, place, quantity)], mean=mean
        )
