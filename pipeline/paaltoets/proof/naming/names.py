"""What the words alone make of each field."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from paaltoets.meaning.candidates import HINT, LEAD, Candidate, completed, fitted, is_labelled, ranked
from paaltoets.meaning.cases import Case
from paaltoets.meaning.fields import Field, Proposal, Table
from paaltoets.meaning.lexicon import has
from paaltoets.model import Standing

_OPEN_SETS = {"layers": "open_layers", "settlement": "open_settlement", "capacity": "open", "text": "open"}


@dataclass(frozen=True)
class Name:
    candidate: Candidate | None
    standing: Standing
    sums: tuple[str, ...] = ()  # those that decided it

    @property
    def sure(self) -> str | None:
        return self.candidate.quantity if self.candidate and self.standing != "guessed" else None


Names = dict[Field, Name]


def by_words(proposal: Proposal) -> Names:
    names = {one: _name(one, ()) for sheet in proposal.sheets for one in sheet.fields}
    for table in proposal.tables:
        for fields in cases_of(table):
            names |= _each_once(fields, table)
    return names


def cases_of(table: Table) -> Iterable[list[Field]]:
    """Its columns, parted by the case that their header names."""
    groups: defaultdict[tuple[int, Case], list[Field]] = defaultdict(list)
    for one in table.fields:
        if one.entries:
            groups[one.side, one.case].append(one)
    return groups.values()


def _name(one: Field, taken: Iterable[str]) -> Name:
    free = [candidate for candidate in one.candidates if candidate.quantity not in taken]
    if not free or free[0].weight < (HINT - 1 if one.column is not None else HINT):
        return Name(None, "guessed")
    return Name(free[0], "labelled" if is_labelled(free, free[0]) else "guessed")


def _each_once(fields: Sequence[Field], table: Table) -> Iterator[tuple[Field, Name]]:
    """A vague header does not mean what a plainer one beside it means."""
    taken: dict[tuple[object, ...], Field] = {}
    for one in sorted(
        fields, key=lambda one: sum(c.weight * w for c, w in zip(one.candidates, (-1, 0.01), strict=False))
    ):
        name = _name(one, ())
        has_equals = len(one.candidates) > 1 and one.candidates[1].weight > one.candidates[0].weight - LEAD
        if name.standing == "guessed" or has_equals:
            plainer = {
                str(key[0])
                for key, other in taken.items()
                if other.title in (one.title, "") and other.label != one.label
            }
            name = _name(one, plainer)
        if name.sure and name.candidate:
            taken.setdefault((name.sure, name.candidate.statistic, name.candidate.variant), one)
        yield one, name


def echoed_operands(proposal: Proposal, names: Names) -> Names:
    """A number that is filled into a formula is what it was called where it last stood."""
    found: Names = {}
    seen: dict[tuple[str, float], int] = {}
    for at, one in enumerate(one for sheet in proposal.sheets for one in sheet.fields):
        name, number = names[one], abs(one.value(one.entries[0]))
        if name.sure and name.candidate:
            seen[name.sure, round(number * name.candidate.scale, 9)] = at
        elif one.use == "operand" and number != 1:
            known = {seen[key]: c for c in one.candidates if (key := (c.quantity, round(number * c.scale, 9))) in seen}
            found |= {one: Name(known[max(known)], "proven", (f"= {number:g} (↑)",))} if known else {}
    return found


def lead(one: Field, name: Name) -> float:
    """By how many bits the words favour its name over the next; infinite when nothing else could be meant."""
    assert name.candidate is not None
    others = [c.weight for c in completed(one.candidates, "open") if c.quantity != name.sure]
    return name.candidate.weight - max(others, default=-math.inf)


def open_candidates(
    one: Field, table: Table | None, is_pulled: bool, without: Collection[str | None]
) -> list[Candidate]:
    """All that the sums may make of it, the likeliest first."""
    if one.use == "operand":
        return one.candidates
    known = {candidate.quantity: candidate for candidate in one.candidates if candidate.quantity not in without}
    open_set = _OPEN_SETS[table.kind] if table else None if one.in_prose and one.unit is None else "open"
    found = [
        c
        for c in completed(list(known.values()), open_set)
        if c.quantity in known or is_pulled or not c.quantity.startswith(("Rt", "pile_w", "qc_d"))
    ]
    if (
        has("sentence.says_its_stage", one.label)
        and one.best in ("Rb_cal", "Rs_cal", "Rc_cal")
        and one.candidates[0].by_symbol
    ):
        found = [
            c for c in found if not c.quantity.endswith(("_d", "_k"))
        ]  # or a forgotten factor would come out right
    numbers = [one.value(entry) for entry in one.entries]
    new = fitted([replace(c, scale=1.0) for c in found if c.quantity not in (*known, *without)], one.unit, numbers)
    return ranked([*(known[c.quantity] for c in found if c.quantity in known), *new])
