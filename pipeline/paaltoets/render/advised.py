"""Which printed capacities are a report's advice, and how many of them were recomputed."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace

from paaltoets.model import CAPACITIES, Result, Value, Working, cpt_keys


@dataclass(frozen=True, slots=True)
class Advice:
    """The capacities that a report advises, by what became of them."""

    values: tuple[Value, ...]
    left: tuple[Value, ...]  # not recomputed
    discrepant: int
    unread: int  # numbers that were not understood, and may be capacities
    blocked: bool  # a gap may hold a calculation

    @property
    def is_counted(self) -> bool:
        """Whether `total` is all that the report prints, and not only what was understood."""
        return not self.unread and not self.blocked

    @property
    def is_whole(self) -> bool:
        return self.is_counted and 0 < self.total == self.recomputed

    @property
    def total(self) -> int:
        return len(self.values)

    @property
    def recomputed(self) -> int:
        return self.total - len(self.left)

    @property
    def verified(self) -> int:
        return self.recomputed - self.discrepant


def of_the_advice(result: Result) -> Result:
    """What the other files of an application leave open hides no capacity."""
    others = {each.name for each in result.documents if each.role != "advice"}
    if not others:
        return result
    values = tuple(value for value in result.values if value.document not in others)
    return replace(result, values=values, gaps=tuple(gap for gap in result.gaps if gap.document not in others))


def advice(result: Result) -> Advice:
    """Net and tension capacities, and the design capacity where no net capacity is printed for the same pile."""
    result = of_the_advice(result)
    candidates = [
        value
        for value in result.values
        if value.quantity in CAPACITIES
        and value.page
        and value.reading != "guessed"
        and value.use not in ("operand", "old")
        and value.scope.layer is None
        and value.scope.statistic not in ("deviation", "variation")
    ]
    nets = {_pile_in_ground(value) for value in candidates if value.quantity == "Rc_net_d"}
    rows = {(value.table, value.row) for value in candidates if value.quantity == "Rc_net_d" and value.table}
    sheets = {value.sheet for value in candidates if value.quantity == "Rc_net_d" and not value.table}

    def superseded(value: Value) -> bool:
        beside = (value.table, value.row) in rows if value.table else value.sheet in sheets
        return value.quantity == "Rc_d" and (beside or _pile_in_ground(value) in nets)

    advised = tuple(value for value in candidates if not superseded(value))
    by_id = {value.id: value for value in result.values}
    left = tuple(value for value in advised if not is_recomputed(value, by_id))
    # That nothing could be recomputed is a blocking gap too, but it hides no number.
    blocked = any(gap.blocking and gap.kind != "no_calculation" for gap in result.gaps)
    hidden = sum(map(may_be_a_capacity, unread(result)))
    return Advice(advised, left, sum(value.status == "discrepant" for value in advised), hidden, blocked)


def unread(result: Result) -> list[Value]:
    """A bound or a round figure in a sentence states no result."""
    unnamed = (value for value in result.values if value.quantity is None or value.reading == "guessed")
    return [value for value in unnamed if value.status == "unchecked" and value.use != "about"]


def may_be_a_capacity(value: Value) -> bool:
    """Of a number that was not understood."""
    return value.use != "operand" and (value.unit in ("kN", "MN") or (value.unit is None and value.table is not None))


def copied_from(working: Working | None) -> str | None:
    """The id of the other place, when a working does no more than compare two places."""
    return working.operands[0] if working and working.operands and working.formula.endswith(".repeat") else None


def is_recomputed(value: Value, by_id: Mapping[str, Value]) -> bool:
    """A summary that only agrees with its detail table is as recomputed as that table is."""
    seen = set()
    while value.status == "verified" and (source := copied_from(value.working)):
        if source in seen or source not in by_id:
            return False
        seen.add(source)
        value = by_id[source]
    return value.status in ("verified", "discrepant")


def _pile_in_ground(value: Value) -> Hashable:
    scope = value.scope
    return scope.cpt and cpt_keys(scope.cpt), scope.tip_level, scope.pile and scope.pile.shaft, scope.statistic
