"""Loads and spring stiffness in a table of load steps."""

from collections.abc import Iterable

from paaltoets.core import formulas as f
from paaltoets.model import Text, Value
from paaltoets.proof.lookup.facts import Place
from paaltoets.proof.routes.resolver import Resolver
from paaltoets.proof.routes.terms import Choice, Const, Doubt, Leaf, Term

_FROM_SLS = Choice(
    "stiffness",
    "from sls",
    Doubt.ASSUMED,
    Text(
        "de veerstijfheid in de UGT is die van de BGT, gedeeld door de verhouding van de netto belastingen",
        "the ULS spring stiffness is that of the SLS, divided by the ratio of the net loads",
    ),
)
_BY_FACTOR = Choice(
    "stiffness",
    "by factor",
    Doubt.ASSUMED,
    Text("de rekenwaarde van de veerstijfheid is gedeeld door 1,3", "the design spring stiffness was divided by 1.3"),
)


def total_load(resolver: Resolver, place: Place) -> Iterable[Term]:
    design = resolver.printed("F_d", place)
    loads = resolver.printed("F_net", place) or [
        term.with_choice(Choice("load", "design", Doubt.ASSUMED)) for term in design
    ]
    if any(value.id in resolver.facts.indistinct for value in resolver.facts.in_row("F_total", place)):  # load steps
        loads = [term for term in loads if resolver.facts.is_local(term.leaves[0], place) and term.leaves[0].table]
    in_row: list[Term] = [Leaf(value) for name in ("Fnk_d", "Fnk_k") for value in resolver.facts.in_row(name, place)]
    name = "Fnk_k" if place.scope.limit_state == "sls" else "Fnk_d"
    friction = in_row or [term for quantity in (name, "Fnk_d") for term in resolver.options(quantity, place)]
    return resolver.apply(f.F_TOTAL, place, F_net=loads, Fnk=friction[:1])


def friction_in_service(resolver: Resolver, place: Place) -> Iterable[Term]:
    """A settlement table takes its negative friction from the capacity table, which may only print the design value."""
    if not resolver.facts.in_settlement(place):
        return []
    return resolver.apply(
        f.FNK_K_FROM_DESIGN, place, Choice("route Fnk_k", "design"), Fnk_d=resolver.printed("Fnk_d", place)
    )


def stiffness(resolver: Resolver, place: Place) -> Iterable[Term]:
    known = [name for name in ("F_total", "F_net", "F_d") if resolver.options(name, place)]
    # A load from outside the table may or may not hold the negative friction.
    firm = known[:1] if place.table is None or any(resolver.facts.in_row(name, place) for name in known) else []
    firm = [name for name in firm if not any(v.in_prose for term in resolver.printed(name, place) for v in term.leaves)]
    loads = [
        term.with_choice(Choice("stiffness load", name, Doubt.FIRM if name in firm else Doubt.ASSUMED))
        for name in known
        for term in resolver.options(name, place)
    ]
    yield from resolver.apply(f.K_V, place, Choice("stiffness", "single"), load=loads)
    yield from resolver.apply(f.K_V_GROUP, place, Choice("stiffness", "group"), load=loads)
    row = resolver.facts.row(place.table, place.row or 0) if place.table else []
    in_service = [Leaf(v) for v in row if v.quantity == "k_v" and v.scope.variant != place.scope.variant][:1]
    if in_service and in_service[0].value is next(value for value in row if value.quantity == "k_v"):
        yield from resolver.apply(f.K_V_DESIGN, place, _BY_FACTOR, k_v_sls=in_service, load_factor=[Const(1.3)])
    if place.scope.limit_state == "uls" and (twin := _service_row(resolver, place)):
        own = resolver.facts.in_row("F_net", place)
        service = {value.quantity: [Leaf(value)] for value in twin}
        ratio = resolver.apply(f.RATIO, place, a=[Leaf(value) for value in own], b=service.get("F_net", []))
        yield from resolver.apply(f.K_V_DESIGN, place, _FROM_SLS, k_v_sls=service.get("k_v", []), load_factor=ratio)


def tip_stiffness(resolver: Resolver, place: Place) -> Iterable[Term]:
    for name in ("F_base", "F_total", "F_net"):
        yield from resolver.apply(
            f.K_B, place, Choice("tip load", name, Doubt.ASSUMED), load=resolver.printed(name, place)
        )


def _service_row(resolver: Resolver, place: Place) -> list[Value]:
    """The same load step in the nearest serviceability table of the same case."""
    facts = resolver.facts
    if place.table is None or place.row is None:
        return []
    own = facts.tables[place.table]
    twins = [
        table
        for table in facts.reading.tables
        if table.kind == "settlement"
        and abs(table.page - own.page) <= 1
        and table.scope.limit_state == "sls"
        and (table.scope.cpt, table.scope.pile, table.scope.tip_level)
        == (own.scope.cpt, own.scope.pile, own.scope.tip_level)
        and len(table.rows) == len(own.rows)
    ]
    return facts.row(min(twins, key=lambda table: abs(table.page - own.page)).id, place.row) if twins else []
