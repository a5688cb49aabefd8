"""Names what the words leave open, round by round: each name that is proven may let the next sum be tried."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from paaltoets.meaning.candidates import LEAD, NONE_OF_OURS, Candidate
from paaltoets.meaning.cases import Case
from paaltoets.meaning.fields import OURS, SIZES, Entry, Field, Proposal, Table
from paaltoets.model import CAPACITIES, QUANTITIES, PageGuard, Reading
from paaltoets.proof.lookup.facts import Facts, Place
from paaltoets.proof.lookup.printed import UNSIGNED
from paaltoets.proof.lookup.scopes import RESULTS
from paaltoets.proof.naming.names import Name, Names, by_words, cases_of, echoed_operands, lead, open_candidates
from paaltoets.proof.naming.ties import ENOUGH, Tie, best_reading, ties_of
from paaltoets.proof.naming.ways import Way, Ways
from paaltoets.proof.routes.resolver import Resolver
from paaltoets.proof.routes.table import resolver_for
from paaltoets.proof.sums.filled_in import redone

_ROUNDS = 4
_ROWS = 8  # enough to decide by; every row is checked afterwards
_FILLED_IN = 5.0  # bits
_MOST_UNSURE = 14
_TIED = frozenset(
    {
        *RESULTS,
        "Fnk_d",
        "Fnk_k",
        "Fnk_layer",
        "fnk_layer",
        "Rs_layer",
        "Rt_layer",
        "sigma_bottom",
        "sigma_mean",
        "qc_shaft",
        "qs",
    }
)
_UNITS = ("kN", "MN", "MPa", "N/mm²", "MN/m²")


@dataclass(frozen=True)
class _Group:
    """Fields that may be tied to each other, with their entries in a sample of rows."""

    fields: list[Field]
    rows: list[dict[Field, Entry]]
    table: Table | None
    result: Field | None = None  # of a filled-in formula, whose operands the others are


def choose(proposal: Proposal, reading_under: Callable[[Names], Reading], guard: PageGuard) -> tuple[Names, Reading]:
    names = by_words(proposal)
    names |= echoed_operands(proposal, names)
    # A symbol in a table of layers may be of one layer or of all so far. The sums get the first word on that.
    of_layers = (one for table in proposal.tables if table.kind == "layers" for one in table.fields if one in names)
    held_back = {
        one: names[one]
        for one in of_layers
        if names[one].sure and one.best and one.best[0] == "R" and lead(one, names[one]) < LEAD
    }
    names |= {one: replace(name, standing="guessed") for one, name in held_back.items()}
    groups = list(_groups(proposal))
    reading = reading_under(names)
    for _ in range(_ROUNDS):
        resolver, found = resolver_for(Facts(reading)), Names()
        for group in groups:
            with guard(group.fields[0].entries[0].span.page.number):
                found |= _decided(group, names, resolver)
        found, held_back = held_back | found, {}
        changed = any(name.sure != names[one].sure for one, name in found.items())
        names |= found
        reading = reading_under(names) if found else reading
        groups = [group for group in groups if not all(names[one].sure for one in group.fields)]
        if not changed:
            break
    if not any(name.sure in ("pile_weight", "Rt_cone", "Rt_d") for name in names.values()):
        # Where no weight is added and no other tension capacity is given, the friction is the capacity.
        in_layers = {one for table in proposal.tables if table.kind == "layers" for one in table.fields}
        for one, name in names.items():
            if name.candidate and name.sure == "Rt_friction" and one not in in_layers:
                names[one] = replace(name, candidate=replace(name.candidate, quantity="Rt_d"))
                reading = reading_under(names)
    return names, reading


def _groups(proposal: Proposal) -> Iterator[_Group]:
    for table in (table for table in proposal.tables if table.role in OURS):
        cases = list(cases_of(table))
        for own in cases:
            shared = [
                one
                for fields in cases
                if fields is not own and not fields[0].case and fields[0].side == own[0].side
                for one in fields
            ]
            fields = sorted([*own, *shared], key=lambda one: one.column or 0)
            rows: defaultdict[object, dict[Field, Entry]] = defaultdict(dict)
            for one in (*own, *shared):
                for entry in (e for e in one.entries if e.record and not e.record.case.statistic):
                    rows[entry.record].setdefault(one, entry)
            full = [row for row in rows.values() if 2 * len(row) > len(fields) and any(one in row for one in own)]
            if full:
                yield _Group(fields, full[:: -(-len(full) // _ROWS)], table)
    for sheet in (sheet for sheet in proposal.sheets if sheet.role in OURS):
        lone: defaultdict[Case, list[Field]] = defaultdict(list)
        for one in sheet.fields:
            if one.use != "operand" and one.best not in ("tip_level", *SIZES):
                lone[one.case].append(one)
            if one.operands and one.arithmetic:
                fields = [*one.operands, one]
                yield _Group(fields, [{other: other.entries[0] for other in fields}], None, one)
        yield from (_Group(fields, [{one: one.entries[0] for one in fields}], None) for fields in lone.values())


def _column(one: Field, candidate: Candidate, group: _Group, is_claim: bool) -> Way:
    entries = [row.get(one) for row in group.rows]
    middle = np.array([one.value(entry) * candidate.scale if entry else np.nan for entry in entries])
    half = np.array([entry.number.step * candidate.scale / 2 if entry else np.nan for entry in entries])
    middle = np.abs(middle) if candidate.quantity in UNSIGNED else middle
    if candidate.quantity in CAPACITIES and len(one.entries) > 2:  # advice is often rounded down to round figures
        step = next(
            (
                n
                for n in (50, 25, 10, 5)
                if all(entry.number.value * candidate.scale % n < 1e-6 for entry in one.entries)
            ),
            0,
        )
        middle, half = (middle + step / 4, half * 0 + 0.75 * step) if step else (middle, half)
    half = half * (QUANTITIES[candidate.quantity].precision != "exact")
    return Way(candidate.quantity, middle, half, frozenset({(one, candidate.quantity)} if is_claim else ()))


def _as_filled_in(result: Field, column: Way) -> Way:
    """What the line comes to, so that its operands get their names also where its printed result is wrong."""
    printed = result.entries[0].number.value
    spans = redone(str(result.arithmetic), printed, result.unit)
    if spans is None:
        return column
    middle = np.array([spans[0].mid * abs(column.middle[0] / printed)])
    return replace(column, middle=middle, half=middle * 1e-4)


def _places(group: _Group, facts: Facts, names: Names) -> list[Place]:
    """Of the field in each row that says most about its case."""
    places = []
    for row in group.rows:
        known = [one for one in row if row[one].id in facts.by_id]
        if not known:
            return []
        one = max(reversed(known), key=lambda one: (bool(one.case), not names[one].sure, one.unit in ("kN", "MN")))
        place = facts.place(facts.by_id[row[one].id])
        places.append(
            place._replace(
                scope=replace(place.scope, statistic=None, variant=place.scope.variant if group.table else None)
            )
        )
    return places


def _decided(group: _Group, names: Names, resolver: Resolver) -> Names:
    unsure = [one for one in group.fields if not names[one].sure and _may_matter(one, group)][-_MOST_UNSURE:]
    results = {one: name.candidate for one in group.fields if (name := names[one]).sure in _TIED and name.candidate}
    leads = {
        one: lead(one, name)
        for one in group.fields
        if (name := names[one]).standing == "labelled" and (one in results or one.best == "F_d")
    }
    if group.table is None:  # one number cannot outweigh a symbol
        leads = {one: bits for one, bits in leads.items() if one.in_prose and not one.candidates[0].by_symbol}
    if not (unsure or min(leads.values(), default=math.inf) < math.inf) or not (
        places := _places(group, resolver.facts, names)
    ):
        return {}
    ways = Ways(resolver, places)
    printed = {
        one: _column(one, candidate, group, False) for one, candidate in results.items() if not candidate.statistic
    }
    if group.result is not None:
        printed = {one: _as_filled_in(one, column) for one, column in printed.items() if one is group.result}
    holds = {one: ways.holds(column) and group.result is None for one, column in printed.items()}
    used = {one for row in group.rows for one, entry in row.items() if entry.id in ways.used}
    # A label that may be used loosely is questioned only where something does not come out.
    unsure += [
        one
        for one, bits in leads.items()
        if (
            bits < LEAD
            or (
                bits < math.inf
                and False in holds.values()
                and not holds.get(one)
                and (one not in used or holds.get(one) is False)
            )
        )
        and one is not group.result
    ]
    taken = {names[one].sure for one in group.fields if one not in unsure and (group.table or holds.get(one))}
    displaced = [one for one in unsure if names[one].sure in taken and group.table is None]
    is_pulled = places[0].scope.direction == "tension" or (
        places[0].scope.direction is None and "alpha_t" in resolver.facts.by_quantity
    )
    options = {one: open_candidates(one, group.table, is_pulled, taken if one in displaced else ()) for one in unsure}
    claims = {
        (one, candidate.quantity): candidate
        for one in unsure
        for candidate in options[one]
        if candidate.quantity not in taken or candidate.weight > NONE_OF_OURS + 2
    }
    columns = [(one, _column(one, candidate, group, True)) for (one, _), candidate in claims.items()]
    for _, column in columns:
        ways.offer(column)
    order = {one: at for at, one in enumerate(group.fields)}
    ties = [
        tie for one, column in columns if not group.result for tie in ties_of(one, column, ways.checks(column), order)
    ]
    own = [(one, _as_filled_in(one, column)) for one, column in columns if one is group.result]
    targets = [
        *(own if group.result else columns),
        *((one, column) for one, column in printed.items() if one not in unsure and (group.table or not holds[one])),
    ]
    ties += [tie for one, column in targets for tie in ties_of(one, column, ways.derived(column.quantity), order)]
    if group.result:  # a line is followed as a whole, or not at all
        least = min(sum(one.use == "operand" for one in unsure), 3)
        ties = [tie for tie in ties if len(tie.way.claims) >= least]
    if group.result:  # the line itself says that they are tied; but a sum alone does not say of what
        ties = [
            replace(tie, bits=tie.bits + _FILLED_IN)
            for tie in ties
            if len({other.quantity for other in ties if other.bits > tie.bits - 1}) == 1
        ]
    priors = {
        (one, q): 0.0 if one.use == "operand" else c.weight - max(options[one][0].weight, NONE_OF_OURS) + _head_start(c)
        for (one, q), c in claims.items()
    }
    sums: defaultdict[tuple[Field, str], list[Tie]] = defaultdict(list)
    for tie in best_reading(ties, priors):
        for claim in tie.claims:
            sums[claim].append(tie)
    if "Rc_net_d" in {*taken, *(quantity for _, quantity in sums)}:  # a second friction and net would add up as well
        for claim in [claim for claim in sums if claim[1] in ("Rb_d", "Rs_d") and not claim[0].best]:
            del sums[claim]
    # A label that was questioned and confirmed stays a label; whether its sums hold shows later, row by row.
    return {
        one: Name(claims[one, quantity], "labelled" if names[one].sure == quantity else "proven", tuple(map(str, own)))
        for (one, quantity), own in sums.items()
    }


def _head_start(candidate: Candidate) -> float:
    """What the words already give a name over `none of ours`."""
    return min(max(candidate.weight - NONE_OF_OURS, 0.0), ENOUGH)


def _may_matter(one: Field, group: _Group) -> bool:
    """A number on its own needs a unit or a hint of a result."""
    return (
        group.table is not None
        or one.use == "operand"
        or (one.use == "stated" and (one.best in _TIED or one.unit in _UNITS or not (one.label or one.in_prose)))
    )
