"""What a rule may ask about a report."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from paaltoets.core.interval import Interval
from paaltoets.model import QUANTITIES, Edition, Effect, Reading, Statement, Status, Trace, Value
from paaltoets.proof.lookup.facts import Facts
from paaltoets.proof.routes.terms import Doubt, Env, evaluate
from paaltoets.proof.sums.ledger import Ledger
from paaltoets.rules.arithmetic import effects
from paaltoets.rules.arithmetic.blame import Blame
from paaltoets.rules.arithmetic.evidence import Unexplained, unexplained
from paaltoets.rules.outcome import Outcome
from paaltoets.rules.policy import Policy

# What an author chooses or measures. Any other number is a result, which is unchecked until it is recomputed.
_MEASURED = """qc qc_I qc_II qc_III qc_shaft qc_reduction delta_L thickness pile_length surcharge
    surcharge_total delta K0 k_nk gamma_eff F_d F_net Ft_d Ft_max Ft_min"""
_GIVEN = frozenset(_MEASURED.split()) | {key for key, known in QUANTITIES.items() if known.precision != "rounded"}


class Context:
    """Amounts and intervals are in the quantity's own unit; negative friction and tension are always positive."""

    def __init__(
        self,
        reading: Reading,
        traces: Sequence[Trace] = (),
        policy: Policy | None = None,
        edition: Edition | None = None,
    ) -> None:
        self.facts = Facts(reading)
        self.reading, self.traces = self.facts.reading, tuple(traces)
        self.policy, self.edition = policy or Policy(), edition
        self.outcomes: dict[str, Outcome] = {}

    @cached_property
    def _sifted(self) -> tuple[Ledger, list[Unexplained]]:
        ledger = Ledger(self.facts)
        found = unexplained(ledger)
        ledger.drop(check for column in found for check in column.misses)
        return ledger, found

    @property
    def ledger(self) -> Ledger:
        return self._sifted[0]

    @property
    def unexplained(self) -> list[Unexplained]:
        return self._sifted[1]

    @cached_property
    def blame(self) -> Blame:
        return Blame(self.ledger)

    @cached_property
    def _put_right(self) -> Env:
        return Env(self.blame.get, known={})

    def all(self, *quantities: str) -> list[Value]:
        """The values of these quantities, in reading order."""
        values = [value for quantity in quantities for value in self.facts.by_quantity.get(quantity, ())]
        # A factor that only its place in a sentence or a formula names may be another one.
        values = [
            value
            for value in values
            if value.use not in ("implied", "operand") or QUANTITIES[str(value.quantity)].unit != "-"
        ]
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
        spans = [span for term in firm if (span := evaluate(term, self._put_right)) is not None]
        return Interval(min(span.low for span in spans), max(span.high for span in spans)) if spans else None

    def status(self, value: Value) -> Status:
        if value.id in self.outcomes:
            return self.outcomes[value.id].status
        return (
            "input" if value.quantity in _GIVEN and value.reading != "guessed" and not value.doubtful else "unchecked"
        )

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

    def effect(self, changes: Mapping[str, float]) -> Effect:
        """The effect on the advised capacities, if these are the right amounts and the report used the printed ones."""
        return effects.effect_of(
            self.ledger, effects.amounts_with(self.ledger, changes), map(self.facts.by_id.__getitem__, changes)
        )
