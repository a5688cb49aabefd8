"""What a rule may ask about a report."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from paaltoets.core.interval import Interval
from paaltoets.model import CAPACITIES, Edition, Effect, Reading, Statement, Status, Text, Trace, Value
from paaltoets.rules.arithmetic import columns, effects, patterns
from paaltoets.rules.arithmetic.blame import Blame
from paaltoets.rules.arithmetic.checks import Check
from paaltoets.rules.arithmetic.ledger import Column, Ledger
from paaltoets.rules.arithmetic.terms import Doubt, Env, evaluate
from paaltoets.rules.facts import Facts
from paaltoets.rules.policy import Policy
from paaltoets.rules.registry import Outcome


class Context:
    """Amounts and intervals are in the quantity's own unit; negative friction and tension are always positive."""

    # Without a working these are not taken as given: they are what the report sets out to show.
    OUTCOMES = frozenset(
        {
            *CAPACITIES,
            "Rc_cal",
            "Rc_k",
            "Rb_k",
            "Rs_k",
            "Rb_d",
            "Rs_d",
            "Rt_k",
            "Rt_cone",
            "s_1",
            "s_total",
            "k_v",
            "unity",
            "deviation",
            "variation",
        }
    )

    def __init__(
        self,
        reading: Reading,
        traces: Sequence[Trace] = (),
        policy: Policy | None = None,
        edition: Edition | None = None,
    ) -> None:
        self.reading, self.traces, self.policy, self.edition = reading, tuple(traces), policy or Policy(), edition
        self.facts = Facts(reading)
        self.outcomes: dict[str, Outcome] = {}

    @cached_property
    def _sifted(self) -> tuple[Ledger, list[Column]]:
        ledger = Ledger(self.facts)
        failing = columns.not_understood(ledger)
        ledger.drop(check for column in failing for check in column.checks)
        return ledger, failing

    @property
    def ledger(self) -> Ledger:
        return self._sifted[0]

    @property
    def not_understood(self) -> list[Column]:
        return self._sifted[1]

    @cached_property
    def blame(self) -> Blame:
        return Blame(self.ledger)

    @cached_property
    def patterns(self) -> dict[Check, Text]:
        return patterns.in_a_pattern(self.ledger, self.blame.mistakes, self.not_understood)

    def all(self, *quantities: str) -> list[Value]:
        """The values of these quantities, in reading order."""
        values = [value for quantity in quantities for value in self.facts.by_quantity.get(quantity, ())]
        return sorted(values, key=lambda value: self.facts.order[value.id])

    def find(self, quantity: str, near: Value) -> Value | None:
        """The printed value in scope; None when there is none, or when the report leaves open which it is."""
        found = self.facts.lookup(quantity, self.facts.place(near))
        return found[0].value if found and (found[0].sure or len(found) == 1) else None

    def interval(self, value: Value) -> Interval:
        return self.facts.printed.interval(value)

    def resolve(self, quantity: str, near: Value) -> Interval | None:
        """Printed, or else derived with no factor guessed. Where readings differ, it spans them all."""
        terms = self.ledger.resolver.options(quantity, self.facts.place(near))
        firm = [term for term in terms if term.doubt == Doubt.FIRM]
        spans = [span for term in firm if (span := evaluate(term, Env(self.blame.get))) is not None]
        return Interval(min(span.low for span in spans), max(span.high for span in spans)) if spans else None

    def status(self, value: Value) -> Status:
        if value.id in self.outcomes:
            return self.outcomes[value.id].status
        return "unchecked" if value.quantity is None or value.quantity in self.OUTCOMES or value.doubtful else "input"

    def record(self, outcome: Outcome) -> None:
        known = self.outcomes.get(outcome.value)
        if known is None or (
            known.status != "discrepant" and (known.status != "verified" or outcome.status not in ("verified", "input"))
        ):
            self.outcomes[outcome.value] = outcome

    def rows(self, table: str) -> list[dict[str, Value]]:
        """Each row of this one table by quantity; of a quantity that a row holds twice, the first."""
        rows = (self.facts.row(table, index) for index in range(len(self.facts.tables[table].rows)))
        return [{value.quantity: value for value in reversed(row) if value.quantity} for row in rows]

    def statements(self, topic: str) -> list[Statement]:
        return [statement for statement in self.reading.statements if statement.topic == topic]

    def cited(self, value: Value) -> Edition | None:
        return value.scope.edition or self.reading.about.edition

    def downstream(self, values: Iterable[Value]) -> list[Value]:
        return list(self.ledger.downstream([value.id for value in values]))

    def capacities_with(self, changes: Mapping[str, float]) -> dict[str, float]:
        """The printed capacities that would change if these values had these amounts."""
        amounts = effects.amounts_with(self.ledger, changes)
        return {key: new for key, new in amounts.items() if self.facts.by_id[key].quantity in CAPACITIES}

    def effect(self, changes: Mapping[str, float]) -> Effect:
        """The effect on the advised capacities, if these are the right amounts and the report used the printed ones."""
        return effects.effect_of(
            self.ledger, effects.amounts_with(self.ledger, changes), map(self.facts.by_id.__getitem__, changes)
        )
