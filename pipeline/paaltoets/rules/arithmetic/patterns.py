"""Differences that come in a pattern. Slips strike at random, so a pattern points at the reading."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from paaltoets.model import Text, Value
from paaltoets.rules.arithmetic.blame import Mistake
from paaltoets.rules.arithmetic.checks import Check
from paaltoets.rules.arithmetic.ledger import Column, Ledger
from paaltoets.rules.arithmetic.terms import Node
from paaltoets.rules.scopes import type_of

_RUN = 4  # rows in succession
_MOST = 0.6
_SIZES = ("shaft_size", "base_size", "long_side")

_A_RUN = Text(
    "In deze tabel wijken veel regels na elkaar af; mogelijk zijn ze met de verkeerde paal of kolom gelezen.",
    "Many rows in succession differ in this table; they may have been read with the wrong pile or column.",
)
_ALL_ALIKE = Text(
    "De meeste getallen met deze aanduiding wijken af; mogelijk is er iets anders mee bedoeld.",
    "Most numbers with this label differ; it may mean something else.",
)
_NOT_FOLLOWED = Text(
    "Een verwante berekening is evenmin gereproduceerd; mogelijk is de paal of de methode verkeerd begrepen.",
    "A related calculation was not reproduced either; the pile or the method may have been misunderstood.",
)


def in_a_pattern(ledger: Ledger, mistakes: Sequence[Mistake], not_understood: Sequence[Column]) -> dict[Check, Text]:
    """For the check at which each such mistake shows, why it is in doubt."""
    loose = [mistake.check for mistake in mistakes if mistake.slip is None or not mistake.slip.telling]
    unexplained = [m.check for m in mistakes if m.slip is None or m.slip.code == "neighbour"]
    dropped = [column.misses[0] for column in not_understood if len(column.checks) == 1]
    return (
        dict.fromkeys(_beside_a_failure(loose, not_understood), _NOT_FOLLOWED)
        | dict.fromkeys(_most_of_their_kind(ledger, [*unexplained, *dropped]), _ALL_ALIKE)
        | dict.fromkeys(_in_a_run([*unexplained, *loose]), _A_RUN)
    )


def _in_a_run(checks: Sequence[Check]) -> Iterator[Check]:
    """Those of the rows in a run, which may be broken by a row that fails in another way."""
    rows = {(check.value.table, check.value.row) for check in checks}
    starts = {
        (table, row) for table, row in rows if row is not None and all((table, row + n) in rows for n in range(_RUN))
    }
    for check in checks:
        table, row = check.value.table, check.value.row
        if row is not None and any((table, start) in starts for start in range(row - _RUN - 1, row + 3)):
            yield check


def _kind(value: Value) -> object:
    return value.quantity, value.table or re.sub(r"[\d\W]+|\b\w\b", "", value.label)


def _most_of_their_kind(ledger: Ledger, checks: Sequence[Check]) -> Iterator[Check]:
    failing: defaultdict[object, list[Check]] = defaultdict(list)
    for check in checks:
        failing[_kind(check.value)].append(check)
    if any(len(alike) > 2 for alike in failing.values()):
        checked = Counter(_kind(own[0].value) for own in ledger.own.values() if own)
        for kind, alike in failing.items():
            if len(alike) > 2 and len(alike) >= _MOST * checked[kind]:
                yield from alike


def _ties(check: Check) -> set[object]:
    """What two checks may have misread alike: one formula for one kind of pile, or the pile's size."""
    value = check.value
    ties: set[object] = {(check.term.formula.code, type_of(value.scope))} if isinstance(check.term, Node) else set()
    if any(leaf.quantity in _SIZES for leaf in check.term.leaves):
        ties.add(value.scope.pile)
    return ties


def _beside_a_failure(checks: Sequence[Check], not_understood: Sequence[Column]) -> Iterator[Check]:
    failed = {tie for column in not_understood if len(column.misses) > 1 for tie in _ties(column.misses[0])}
    return (check for check in checks if failed & _ties(check))
