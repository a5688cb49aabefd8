"""From the checks that fail to the fewest mistakes that explain them."""

from collections import ChainMap, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from paaltoets.core.interval import Interval
from paaltoets.model import Value
from paaltoets.proof.lookup.printed import amount, is_exact
from paaltoets.proof.sums.checks import Check, target_of
from paaltoets.proof.sums.ledger import Ledger
from paaltoets.rules.arithmetic import slips

_MOST_BLAMED = 3


@dataclass
class Trial:
    """What follows if one value is wrong."""

    suspect: Value
    changes: dict[str, Interval]  # the right value of the suspect and of all that was carried on from it
    mended: list[Check] = field(default_factory=list)
    carried: list[Value] = field(default_factory=list)
    slip: slips.Slip | None = None


@dataclass(frozen=True)
class Mistake:
    check: Check  # where it shows first
    blamed: list[Value]
    carried: list[Value]
    also_possible: list[Value]  # suspects beyond those blamed
    right: Mapping[str, Interval]
    slip: slips.Slip | None
    stated_factor: Value | None = None  # a whole column was computed with another value than this


class Blame:
    def __init__(self, ledger: Ledger) -> None:
        self.ledger, self.facts = ledger, ledger.facts
        self.right: dict[str, Interval] = {}
        self.get = ledger.getter(self.right)
        self._supports: defaultdict[str, list[Check]] = defaultdict(list)
        for check in ledger.supports:
            for value in (check.value, *check.term.leaves):
                self._supports[value.id].append(check)
        self.mistakes: list[Mistake] = []
        self.conflicts: list[Check] = []  # two calculations that each hold, with different outcomes
        failing = [check for check in ledger.checks() if not ledger.holds(check)]
        failing.sort(
            key=lambda check: (ledger.depth[check.value.id], check.role != "formula", self.facts.order[check.value.id])
        )
        for check in failing:
            if check.value.id not in self.right and not self.holds(check, self.right):
                self._explain(check)

    def holds(self, check: Check, changes: Mapping[str, Interval]) -> bool:
        target = changes.get(check.value.id) or target_of(self.facts, check.value)
        return check.holds(self.ledger.getter(changes) if changes else self.ledger.get, target)

    def _explain(self, check: Check) -> None:
        value, computed = check.value, check.computed(self.get)
        if computed is None:
            return
        if check.role == "repeat" and self._is_founded(value) and self._is_founded(check.term.leaves[0]):
            self.conflicts += [check] if value.use != "operand" else []
            return
        own = self._try(value, computed, check)
        method = slips.method_slip(self.facts, self._as_worked_out(check), self.get)
        typing = slips.typing_slip(self.facts, value, computed)
        own.slip = (
            (method if method and method.telling else None)
            or typing
            or slips.borrowed_number(self.facts, value)
            or method
        )
        rivals = [trial for leaf in check.term.leaves[:40] if (trial := self._try_operand(leaf, check))]
        most = max(len(trial.mended) for trial in (own, *rivals))
        leading = [trial for trial in rivals if len(trial.mended) == most]
        if len(own.mended) < most and (factor := self._misstated(leading, own)):
            self._blame_factor(check, factor, own)
            return
        if len(own.mended) == most:
            # Factors, sizes and levels are chosen, so it takes more than one sum to doubt them.
            leading = [trial for trial in leading if trial.slip or not is_exact(trial.suspect)]
            if own.slip and own.slip.telling:  # only a slip of the pen in an operand is as likely as one in the result
                leading = [trial for trial in leading if trial.slip and own.slip is typing]
            leading = [own, *leading]
        leading.sort(
            key=lambda trial: (trial.slip is None, not self._stands_out(trial), trial is not own, self._shift(trial))
        )
        first = leading[0]
        suspects = [trial.suspect for trial in leading]
        self._record(
            Mistake(check, suspects[:_MOST_BLAMED], first.carried, suspects[_MOST_BLAMED:], first.changes, first.slip)
        )

    def _as_worked_out(self, check: Check) -> Check:
        """A summary may go wrong in a step of the calculation that it repeats."""
        sources = self.ledger.own.get(check.term.leaves[0].id, ()) if check.role == "repeat" else ()
        return next((replace(source, value=check.value) for source in sources if source.role == "formula"), check)

    def _record(self, mistake: Mistake) -> None:
        self.right.update(mistake.right)
        self.mistakes.append(mistake)

    def _misstated(self, leading: list[Trial], own: Trial) -> Trial | None:
        """A factor or size that explains several rows. Factors that multiply explain them equally well."""
        shared = [
            trial for trial in leading if len({check.value.id for check in trial.mended if check.role != "support"}) > 1
        ]
        shared = [trial for trial in shared if is_exact(trial.suspect) or trial.suspect.quantity == "beta"]
        if not shared or any(not is_exact(trial.suspect) and trial.slip for trial in leading):
            return None
        named = {"no-xi": "xi", "inverse-xi": "xi", "no-gamma": "gamma", "shaft-for-base": "base", "no-beta": "beta"}
        code = own.slip.code if own.slip else "?"
        hint = named.get(code, code.partition("=")[0])
        return min(
            shared,
            key=lambda trial: (
                not str(trial.suspect.quantity).startswith(hint),
                trial.slip is None,
                trial.suspect.amount == 1,
            ),
        )

    def _blame_factor(self, check: Check, factor: Trial, own: Trial) -> None:
        """The stated factor is taken as meant, so the results that ignore it are the wrong numbers."""
        right: dict[str, Interval] = {}
        carried: list[Value] = []
        for mended in factor.mended:
            changes = ChainMap(right, self.right)
            if mended.role == "support" or mended.value.id in changes or self.holds(mended, changes):
                continue
            if (computed := mended.computed(self.ledger.getter(changes))) is not None:
                trial = self._try(mended.value, computed, mended, changes)
                right.update(trial.changes)
                carried += [mended.value, *trial.carried]
        slip = own.slip if own.slip and own.slip.code not in ("swapped", "neighbour") else factor.slip
        slip = slip or slips.other_xi(self.facts, check, self.get)
        self._record(Mistake(check, [check.value, factor.suspect], carried, [], right, slip, factor.suspect))

    def _shift(self, trial: Trial) -> float:
        printed = amount(trial.suspect)
        return abs(trial.changes[trial.suspect.id].mid - printed) / max(abs(printed), 1e-9)

    def _stands_out(self, trial: Trial) -> bool:
        """Printed far outside the rest of its column, and inside it once it is put right."""
        value = trial.suspect
        rows = self.facts.rows(value.table) if value.table else ()
        others = [amount(v) for row in rows for v in row if v.quantity == value.quantity and v is not value]
        if len(others) < 5:
            return False
        column = Interval(min(others), max(others))
        return abs(amount(value) - column.mid) > column.width and column.meets(trial.changes[value.id])

    def _is_founded(self, value: Value) -> bool:
        return any(c.role == "formula" and self.holds(c, self.right) for c in self.ledger.own.get(value.id, ()))

    def _try(self, suspect: Value, right: Interval, at: Check, known: Mapping[str, Interval] | None = None) -> Trial:
        before = self.right if known is None else known
        trial = Trial(suspect, {suspect.id: right})
        after = ChainMap(trial.changes, before)  # type: ignore[arg-type]
        touched = [*self.ledger.own.get(suspect.id, ()), *self._supports[suspect.id]]
        trial.mended += [check for check in touched if not self.holds(check, before) and self.holds(check, after)]
        for value in self.ledger.downstream([suspect.id], trial.changes):
            for check in self.ledger.own[value.id]:
                held, holds = self.holds(check, before), self.holds(check, after)
                if holds and not held:
                    trial.mended.append(check)
                elif held and not holds and (computed := check.computed(self.ledger.getter(after))) is not None:
                    trial.changes[value.id] = computed
                    trial.carried.append(value)
        return trial

    def _try_operand(self, suspect: Value, check: Check) -> Trial | None:
        """An operand is a suspect only if some value of it mends this check and breaks no other."""
        if suspect.id in self.right or (right := self.ledger.solve(check, suspect, self.get)) is None:
            return None
        for own in self.ledger.own.get(suspect.id, ()):
            if (computed := own.computed(self.get)) is not None and self.holds(own, self.right):
                if not computed.meets(right):
                    return None
                right &= computed
        after = ChainMap({suspect.id: right}, self.right)
        others = [*self._supports[suspect.id], *(self.ledger.users[suspect.id] if check.role == "formula" else ())]
        if any(
            not self.holds(other, after) and self.holds(other, self.right) for other in others if other.role != "repeat"
        ):
            return None
        trial = self._try(suspect, right, check)
        slip = slips.typing_slip(self.facts, suspect, right)
        trial.slip = slip if slip and slip.code != "neighbour" else None
        return trial
