"""The capacities of the advice, by pile, level and CPT."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from paaltoets.application import words
from paaltoets.core.tables.pile_names import recognise
from paaltoets.model import Pile, Result, Value, cpt_key, cpt_keys

SAME_LEVEL = 0.026  # m: a plan to peil may round to 5 cm
SAME_SIZE = 0.0016  # m: a tube of 323.9 mm is called 324


@dataclass(frozen=True, slots=True)
class Capacity:
    value: Value
    kn: float  # the recomputed one where the printed one is wrong and higher
    is_sure: bool = True

    @property
    def cpt(self) -> str | None:
        return self.value.scope.cpt

    @property
    def level(self) -> float:
        return self.value.scope.tip_level or 0.0

    @property
    def pile(self) -> Pile:
        return self.value.scope.pile or Pile()

    @property
    def most(self) -> float:
        """Before it was rounded."""
        return self.kn + min(self.value.step * self.value.scale, 1.0) / 2

    def holds_at(self, level: float) -> bool:
        deepest = self.value.scope.deepest_tip
        return (self.level if deepest is None else deepest) - SAME_LEVEL <= level <= self.level + SAME_LEVEL


class Advised:
    def __init__(self, result: Result) -> None:
        sure = [value for value in result.values if _is_stated(value)]
        placed = [value for value in sure if value.scope.tip_level is not None]
        self.gross, self.tension, self.net = (
            [_capacity(value) for value in placed if value.quantity == name] for name in ("Rc_d", "Rt_d", "Rc_net_d")
        )
        nets = {_case(capacity.value)[1:] for capacity in self.net}
        drags = {_case(value): abs(value.amount) for value in sure if value.quantity == "Fnk_d"}
        for capacity in self.gross:
            cpt, shaft, level = _case(capacity.value)
            if (shaft, level) not in nets:
                drag = drags.get((cpt, shaft, level), drags.get((cpt, shaft, None)))
                is_sure = drag is not None or not any(value.quantity in ("Fnk_d", "Fnk_k") for value in sure)
                self.net.append(Capacity(capacity.value, capacity.kn - (drag or 0.0), is_sure))
        self.cpts = {key: c.cpt for c in (*self.net, *self.tension) if c.cpt for key in cpt_keys(c.cpt)}
        hidden = any(gap.blocking and gap.kind in ("page", "table") for gap in result.gaps)
        unplaced = any(v.table and v.scope.tip_level is None and v.scope.cpt for v in sure if v.quantity == "Rc_net_d")
        guessed = {
            v.table
            for v in result.values
            if v.table and v.reading == "guessed" and v.unit in ("kN", "MN") and v.scope.tip_level is not None
        }
        self.is_whole = not (hidden or unplaced or guessed - {c.value.table for c in (*self.net, *self.tension)})
        captions = [text for table in result.tables for text in (table.caption, *(c.header for c in table.columns))]
        self.may_give_tension = (
            hidden
            or any((value.quantity or "").startswith("Rt_") for value in result.values)
            or any(words.has("pile.tension", text) for text in captions)
        )
        self.is_to_nap = not result.about.below_ground

    def of_pile(self, pile: Pile, capacities: Sequence[Capacity]) -> list[Capacity]:
        """Those of this size; of the same type and base, where the advice gives several."""
        if pile.shaft is None:
            return []
        if not any(capacity.pile.shaft for capacity in capacities):
            return list(capacities)
        found = [c for c in capacities if is_same_size(pile.shaft, c.pile.shaft)]
        found = found or [c for c in capacities if not pile.base and is_same_size(pile.shaft, c.pile.base)]
        found = found or [c for c in capacities if not c.pile.base and is_same_size(pile.base, c.pile.shaft)]
        found = [c for c in found if is_same_size(pile.base, c.pile.base)] or found
        found = [c for c in found if pile.shape and c.pile.shape == pile.shape] or found
        return [c for c in found if codes(c.pile.type) & codes(pile.type)] or found

    def keys_of(self, names: Sequence[str]) -> set[str] | None:
        """`sondering 2` is DKM2 when no other has that number. None when one of them is not in the advice."""
        keys = set()
        for key in map(cpt_key, names):
            number = re.findall(r"\d+", key)[-1:]
            fitting = [key] if key in self.cpts else [k for k in self.cpts if re.findall(r"\d+", k)[-1:] == number]
            if len(fitting) != 1:
                return None
            keys.add(fitting[0])
        return keys


def governing(capacities: Sequence[Capacity], level: float, cpts: set[str] | None) -> Capacity | None:
    """That of the weakest CPT. A table that gives one capacity for all CPTs together has decided that itself."""
    here = [capacity for capacity in capacities if capacity.holds_at(level)]
    best: dict[str, Capacity] = {}
    for capacity in sorted(here, key=lambda one: (bool(one.value.table), one.kn)):  # of two variants, the higher
        for key in cpt_keys(capacity.cpt) if capacity.cpt else ("",):
            best[key] = capacity
    overall = best.pop("", None)
    weakest = min((best[key] for key in best if not cpts or key in cpts), key=lambda one: one.kn, default=None)
    if overall and weakest and not cpts and overall.value.table and overall.value.scope.statistic is None:
        return overall
    return weakest or overall


def codes(name: str | None) -> set[str]:
    return {row.code for row in recognise(name or "")}


def is_same_size(a: float | None, b: float | None) -> bool:
    return a is not None and b is not None and abs(a - b) < SAME_SIZE


def _is_stated(value: Value) -> bool:
    return (
        value.reading != "guessed"
        and value.use not in ("operand", "old", "about")
        and not value.in_passing
        and value.scope.layer is None
        and value.scope.limit_state != "sls"
        and value.scope.statistic in (None, "min")
    )


def _case(value: Value) -> tuple[frozenset[str], float | None, float | None]:
    scope = value.scope
    return cpt_keys(scope.cpt or ""), scope.pile.shaft if scope.pile else None, scope.tip_level


def _capacity(value: Value) -> Capacity:
    kn = abs(value.amount) if value.quantity == "Rt_d" else value.amount
    if value.status == "discrepant" and value.working:
        kn = min(kn, round(abs(value.working.low + value.working.high) / 2 * value.scale, 0))
    return Capacity(value, kn, not value.doubtful)
