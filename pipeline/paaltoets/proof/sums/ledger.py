"""Every check that a report allows, and what is known of each number through them."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import groupby

from paaltoets.core.interval import Interval
from paaltoets.model import Value
from paaltoets.proof.lookup.facts import Facts
from paaltoets.proof.lookup.printed import amount, is_exact
from paaltoets.proof.lookup.scopes import DEPENDS, GEOMETRY
from paaltoets.proof.routes.factors import QS_HOLDS_QC
from paaltoets.proof.routes.table import resolver_for, ways_to_check
from paaltoets.proof.routes.terms import Choice, Doubt, Term
from paaltoets.proof.sums import repeats
from paaltoets.proof.sums.checks import Check, Fixed, Get, Offer, Role, choose, column_of, solve, target_of

# A guess becomes a fact about a column when this share of it, and at least two different numbers, bear it out.
_BORNE_OUT = 0.6
_REFUTED = 0.75
_FAR = 12  # so many unprinted results on the way say nothing about a last digit
_A_RUN = 4  # so many misses in a row are of a case that was not read


@dataclass(frozen=True)
class Column:
    checks: list[Check]
    misses: list[Check]

    def bears_out(self, guess: Check) -> bool:
        """Whether the rows that rest on the same guesses show those to be right."""
        guesses = {choice for choice in guess.term.choices if choice.doubt}
        alike = [check for check in self.checks if guesses <= check.term.choices]
        hits = [check for check in alike if check not in self.misses]
        enough = min((_REFUTED if guesses else _BORNE_OUT) * len(alike), len(alike) - 1)
        return len({check.value.value for check in hits}) >= 2 and len(hits) >= enough

    def chance_hits(self) -> list[Check]:
        """The few rows that fit a guess which the rest of the column refutes."""
        if len(self.misses) < max(3, _REFUTED * len(self.checks)):
            return []
        refuted = {choice for check in self.misses for choice in check.term.choices if choice.doubt}
        return [check for check in self.checks if check not in self.misses and refuted & check.term.choices]

    @property
    def fails_as_a_whole(self) -> bool:
        return len(self.misses) >= 2 and len(self.misses) > _BORNE_OUT * len(self.checks)

    def blocks(self) -> list["Column"]:
        """The rows of one pile or one CPT that all miss are judged apart from the rest."""
        if len(self.misses) < 2 or self.fails_as_a_whole:
            return [self]
        blocks, rest, missed = [], self.checks, set(self.misses)
        keys: tuple[Callable[[Value], object], ...] = (
            lambda v: v.scope.pile,
            lambda v: v.sheet,
            lambda v: (v.scope.pile, v.scope.cpt),
        )
        for key in keys:
            groups: defaultdict[object, list[Check]] = defaultdict(list)
            for check in rest:
                groups[key(check.value)].append(check)
            parts = [Column(group, [check for check in group if check in missed]) for group in groups.values()]
            apart = [
                part for part in parts if part.fails_as_a_whole and (len(part.misses) > 2 or len(part.checks) == 2)
            ]
            blocks += apart
            rest = [check for part in parts if part not in apart for check in part.checks]
        for run in [list(run) for is_miss, run in groupby(rest, missed.__contains__) if is_miss]:
            if len(run) >= _A_RUN:
                blocks.append(Column(run, run))
                rest = [check for check in rest if check not in run]
        return [*blocks, Column(rest, [check for check in rest if check in missed])]


class Ledger:
    def __init__(self, facts: Facts) -> None:
        self.facts = facts
        self.resolver = resolver_for(facts)
        self._as_printed = {value.id: facts.printed.interval(value) for value in facts.reading.values}
        self._printed = Fixed(lambda value: self._as_printed[value.id])
        self.get = Fixed(self._bounded)  # what a value may be as an operand
        self.bounds: dict[str, Interval] = {}
        self.depth: dict[str, int] = {}
        self.own: dict[str, list[Check]] = {}
        self.users: defaultdict[str, list[Check]] = defaultdict(list)
        self._proven: set[Choice] = set()
        self._holds: dict[Check, bool] = {}  # under the present bounds
        self._indexed: list[Check] | None = None
        self.columns = [block for column in self._select() for block in column.blocks()]
        self._column = {check: column for column in self.columns for check in column.checks}
        self.supports = list(repeats.supports(self.resolver))
        self.drop(check for column in self.columns for check in column.chance_hits())

    def column(self, check: Check) -> Column:
        return self._column[check]

    def _bounded(self, value: Value) -> Interval:
        return self.bounds.get(value.id) or self._as_printed[value.id]

    def holds(self, check: Check) -> bool:
        if check not in self._holds:
            self._holds[check] = check.holds(self.get, target_of(self.facts, check.value))
        return self._holds[check]

    def solve(self, check: Check, operand: Value, get: Get) -> Interval | None:
        return solve(check, operand, get, target_of(self.facts, check.value))

    def checks(self) -> Iterator[Check]:
        return (check for checks in self.own.values() for check in checks)

    def drop(self, checks: Iterable[Check]) -> None:
        if (dropped := set(checks)) or not all(self.own.values()):
            self._index([check for check in self.checks() if check not in dropped])

    def _select(self) -> list[Column]:
        offers: list[Offer] = [
            (value, terms)
            for value in self.facts.reading.values
            if value.quantity
            and not repeats.echoed(self.facts, value)
            and (
                terms := [
                    t
                    for t in ways_to_check(self.resolver, value.quantity, self.facts.place(value))
                    if all(leaf.id != value.id for leaf in t.leaves)
                ]
            )
        ]
        offers = [(value, own) for value, terms in offers if (own := self._usable(value, terms))]
        formulas = self._choose(offers, "formula")
        chosen = {check.value.id: check for _, checks in formulas for check in checks}
        copies: list[Offer] = [
            (v, terms) for v in self.facts.reading.values if (terms := repeats.sources(self.facts, v, chosen))
        ]
        copied = self._choose(copies, "repeat")
        # A summary repeats its detail table; it does not compute from that table's operands.
        repeated = {c.value.id for _, checks in copied for c in checks if not c.term.doubt or self.holds(c)}
        kept = [
            (v, terms)
            for v, terms in offers
            if v.id not in repeated or repeats.is_worked_out(self.facts, chosen.get(v.id))
        ]
        mislabelled = {
            leaf.id
            for c in chosen.values()
            if QS_HOLDS_QC in c.term.choices
            for leaf in c.term.leaves
            if leaf.quantity == "qs"
        }
        keep = {value.id for value, _ in kept} - mislabelled
        groups = [
            ([o for o in group if o[0].id in keep], [c for c in checks if c.value.id in keep])
            for group, checks in formulas
        ]
        groups += copied
        self._index([check for _, checks in groups for check in checks])
        # The tighter intervals may tell two readings apart that the printed ones could not.
        columns = [
            checks
            if all(map(self.holds, checks))
            else choose(self.facts, group, checks[0].role, self.get, self._proven)
            for group, checks in groups
        ]
        self._index([check for checks in columns for check in checks])
        # The same line in each of several worked examples is a column too.
        alike: defaultdict[object, list[Check]] = defaultdict(list)
        for at, checks in enumerate(filter(None, columns)):
            value = checks[0].value
            is_a_line = value.table is None and value.label and not value.in_prose
            alike[(value.label, value.quantity, checks[0].role) if is_a_line else at] += checks
        return [Column(checks, [check for check in checks if not self.holds(check)]) for checks in alike.values()]

    def _usable(self, value: Value, terms: Sequence[Term]) -> Sequence[Term]:
        """A row whose case is not known can only be held to its own numbers."""
        if value.id not in self.facts.indistinct or self.facts.in_settlement(value):
            return terms
        place = self.facts.place(value)
        return [
            term
            for term in terms
            if value.quantity not in GEOMETRY
            and all(
                self.facts.is_local(leaf, place) or "cpt" not in DEPENDS.get(leaf.quantity or "", ())
                for leaf in term.leaves
            )
        ]

    def _choose(self, offers: list[Offer], role: Role) -> list[tuple[list[Offer], list[Check]]]:
        groups: defaultdict[object, list[Offer]] = defaultdict(list)
        for offer in offers:
            groups[column_of(self.facts, offer[0])].append(offer)
        # Long columns first: a factor that they prove may then serve a single number.
        ordered = sorted(groups.values(), key=lambda group: -len(group))
        return [(group, choose(self.facts, group, role, self._printed, self._proven)) for group in ordered]

    def _index(self, checks: list[Check]) -> None:
        if checks == self._indexed:
            return
        self._indexed, self._holds = checks, {}
        self.own, self.users, self.bounds, self.depth = {}, defaultdict(list), {}, {}
        self.get = Fixed(self._bounded)
        for check in checks:
            self.own.setdefault(check.value.id, []).append(check)
        for value in self.facts.reading.values:
            self._settle(value)
        for check in self.checks():
            for leaf in check.term.leaves:
                self.users[leaf.id].append(check)

    def _settle(self, value: Value) -> None:
        """Narrow a value to what its operands allow, operands first."""
        if value.id in self.depth:
            return
        self.depth[value.id] = -1
        if not (checks := self.own.get(value.id)):
            self.depth[value.id] = 0
            return
        for leaf in (leaf for check in checks for leaf in check.term.leaves):
            self._settle(leaf)
        # Two numbers that only vouch for each other prove nothing.
        checks[:] = [check for check in checks if all(self.depth[leaf.id] >= 0 for leaf in check.term.leaves)]
        self.depth[value.id] = 1 + max((self.depth[leaf.id] for c in checks for leaf in c.term.leaves), default=-1)
        printed = self._printed(value)
        if checks and not is_exact(value) and (computed := checks[0].computed(self.get)) and computed.meets(printed):
            # The author worked on with either the full number or the printed one.
            self.bounds[value.id] = (
                (computed & printed) | Interval.of(amount(value))
                if checks[0].term.doubt < Doubt.INFERRED and checks[0].term.steps < _FAR
                else printed
            )

    def downstream(self, start: Iterable[str], changed: Mapping[str, object] | None = None) -> Iterator[Value]:
        """The values computed from these, each after its operands. With `changed`, only on from those in it."""
        queue: list[tuple[int, int, str]] = []
        seen = set(start)

        def visit(identity: str) -> None:
            for check in self.users.get(identity, ()):
                if check.value.id not in seen:
                    seen.add(check.value.id)
                    heappush(queue, (self.depth[check.value.id], self.facts.order[check.value.id], check.value.id))

        for identity in list(seen):
            visit(identity)
        while queue:
            identity = heappop(queue)[2]
            yield self.facts.by_id[identity]
            if changed is None or identity in changed:
                visit(identity)

    def getter(self, changes: Mapping[str, Interval]) -> Get:
        return lambda value: changes.get(value.id) or self._bounded(value)
