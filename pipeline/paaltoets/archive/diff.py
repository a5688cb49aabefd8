"""What differs between two runs, file by file."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from paaltoets.archive.snapshot import DIGITS, Facts, Snapshot, Subject
from paaltoets.model import Text

Kind = Literal[
    "file_added",
    "file_removed",
    "file_moved",
    "file_changed",
    "verdict",
    "coverage_lost",
    "finding_new",
    "finding_gone",
    "finding_changed",
    "value_new",
    "value_gone",
    "value_read",
    "value_recomputed",
    "gap_new",
    "gap_gone",
]

_READ = ("page", "text", "value", "unit", "quantity", "scope")
_RECOMPUTED = ("verified", "discrepant")


@dataclass(frozen=True, slots=True)
class Change:
    kind: Kind
    id: str | None = None
    before: Any = None
    after: Any = None
    fields: tuple[str, ...] = ()  # that differ, when there is both a before and an after
    message: Text | None = None


@dataclass(slots=True)
class Comparison:
    files: dict[str, list[Change]] = field(default_factory=dict)  # every file, also those without a change

    @property
    def changed(self) -> dict[str, list[Change]]:
        return {path: changes for path, changes in self.files.items() if changes}

    @property
    def counts(self) -> Counter[Kind]:
        return Counter(change.kind for changes in self.files.values() for change in changes)


def compare(before: Mapping[str, Subject], after: Mapping[str, Subject]) -> Comparison:
    comparison = Comparison()
    left: dict[str | None, list[str]] = {}
    for path in sorted(before.keys() - after.keys()):
        left.setdefault(before[path].sha256, []).append(path)
    for path, now in after.items():
        if path in before:
            comparison.files[path] = list(_changes(before[path], now))
        elif now.sha256 and left.get(now.sha256):
            old = left[now.sha256].pop(0)
            comparison.files[path] = [Change("file_moved", before=old, after=path), *_changes(before[old], now)]
        else:
            comparison.files[path] = [Change("file_added", after=now.verdict)]
    for path in (path for paths in left.values() for path in paths):
        comparison.files[path] = [Change("file_removed", before=before[path].verdict)]
    comparison.files = dict(sorted(comparison.files.items()))
    return comparison


def _changes(then: Subject, now: Subject) -> Iterator[Change]:
    if then.verdict != now.verdict:
        yield Change("verdict", before=then.verdict, after=now.verdict)
    if then.result and then.result == now.result:
        return
    if then.sha256 and now.sha256 and then.sha256 != now.sha256:
        yield Change("file_changed", before=then.sha256, after=now.sha256)
    old, new = then.load(), now.load()
    if lost := _recomputed(old) - _recomputed(new):
        facts = ({"recomputed": len(_recomputed(snapshot))} for snapshot in (old, new))
        yield Change("coverage_lost", None, next(facts), next(facts) | {"lost": len(lost)})
    messages = old.messages | new.messages
    for name, a, b, fields in _pairs(old.findings, new.findings):
        kind: Kind = "finding_changed" if a and b else "finding_new" if b else "finding_gone"
        yield Change(kind, name, a, b, fields, messages.get(name))
    if "failed" in (then.verdict, now.verdict):
        return  # every value came or went with the verdict
    for name, a, b, fields in _pairs(old.values, new.values):
        kind = "value_read" if set(fields) & set(_READ) else "value_recomputed"
        yield Change(kind if a and b else "value_new" if b else "value_gone", name, a, b, fields)
    for name, a, b, fields in _pairs(old.gaps, new.gaps):
        yield Change("gap_new" if _weight(b) > _weight(a) else "gap_gone", name, a, b, fields)


def _recomputed(snapshot: Snapshot) -> set[str]:
    return {name for name, facts in snapshot.values.items() if facts.get("status") in _RECOMPUTED}


def _weight(gap: Facts | None) -> tuple[bool, int]:
    return (bool(gap.get("blocking")), gap.get("count", 1)) if gap else (False, 0)


def _pairs(
    old: Mapping[str, Facts], new: Mapping[str, Facts]
) -> Iterator[tuple[str, Facts | None, Facts | None, tuple[str, ...]]]:
    """What is on one side only, or differs."""
    for name in {**old, **new}:
        a, b = old.get(name), new.get(name)
        if a is None or b is None:
            yield name, a, b, ()
        elif a != b and (fields := tuple(key for key in a | b if not _same(a.get(key), b.get(key)))):
            yield name, a, b, fields


def _same(a: object, b: object) -> bool:
    """A number may have been rounded either way in its last kept digit."""
    if isinstance(a, int | float) and isinstance(b, int | float):
        return math.isclose(a, b, rel_tol=2 * 10.0 ** (1 - DIGITS), abs_tol=1e-9)
    return a == b
