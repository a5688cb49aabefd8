"""What changed between two versions of a report.

Ids follow from places on the page, which shift with every edit. So numbers are paired by what they mean, and
findings by their rule and the numbers that they blame.
"""

import hashlib
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Literal, TypeVar

from paaltoets.model import Finding, Result, Text, Value, cpt_keys

# unconfirmed: the finding is gone, but nothing shows that the report was put right.
Fate = Literal["new", "changed", "remains", "unconfirmed", "resolved"]
FATES: tuple[Fate, ...] = ("new", "changed", "remains", "unconfirmed", "resolved")

_Item = TypeVar("_Item", Value, Finding)
_PAGE_REFERENCE = re.compile(r"\b(?:pages?|pp?\.)\s*\d+(?:\s*(?:,|and|to|[-–])\s*\d+)*", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class FindingChange:
    fate: Fate
    old: Finding | None
    new: Finding | None
    reason: Text | None = None  # why it is unconfirmed


@dataclass(frozen=True, slots=True)
class Comparison:
    old: Result
    new: Result
    findings: tuple[FindingChange, ...]  # in the order of FATES
    changed: tuple[tuple[Value, Value], ...]
    added: tuple[Value, ...]
    removed: tuple[Value, ...]
    same: tuple[tuple[Value, Value], ...]

    def with_fate(self, *fates: Fate) -> list[FindingChange]:
        return [change for change in self.findings if change.fate in fates]


def compare(old: Result, new: Result, *, same_rules: bool = True) -> Comparison:
    """`same_rules` is False when release, policy or vocabulary differed, which alone can make a finding go."""
    pairs, removed, added = _pair_values(old.values, new.values)
    successors = {before.id: after for before, after in pairs}
    found, gone, fresh = _pair_findings(old, new, successors)
    old_values, new_values = _by_id(old), _by_id(new)
    changes = [FindingChange("new", None, finding) for finding in fresh]
    for before, after in found:
        unchanged = _signature(before, old_values) == _signature(after, new_values)
        changes.append(FindingChange("remains" if unchanged else "changed", before, after))
    for finding in gone:
        doubt = _why_not_resolved(finding, old, old_values, new, successors, same_rules)
        changes.append(FindingChange("unconfirmed" if doubt else "resolved", finding, None, doubt))
    return Comparison(
        old=old,
        new=new,
        findings=tuple(sorted(changes, key=lambda change: FATES.index(change.fate))),
        changed=tuple(pair for pair in pairs if _amount(pair[0]) != _amount(pair[1])),
        added=tuple(added),
        removed=tuple(removed),
        same=tuple(pair for pair in pairs if _amount(pair[0]) == _amount(pair[1])),
    )


def finding_keys(result: Result) -> dict[str, str]:
    """For each finding a key that stays the same while the finding does, wherever it moves. Decisions hang on it."""
    values = _by_id(result)
    signatures = {finding.id: _signature(finding, values) for finding in result.findings}
    twins = Counter(signatures.values())
    seen: Counter[str] = Counter()
    keys = {}
    for identity, signature in signatures.items():
        seen[signature] += 1
        # When one of two identical findings goes, nothing tells which: both must be judged afresh.
        keys[identity] = f"{signature}-{seen[signature]}of{twins[signature]}"
    return keys


def _by_id(result: Result) -> dict[str, Value]:
    return {value.id: value for value in result.values}


def _amount(value: Value) -> float:
    return float(f"{value.amount:.9g}") + 0.0


def _meaning(value: Value, *, pile: bool = True, level: bool = True) -> tuple[Hashable, ...]:
    scope = value.scope
    sizes = (scope.pile.shaft, scope.pile.base, scope.pile.long_side) if pile and scope.pile else ()
    return (
        value.quantity or " ".join(value.label.lower().split()),
        tuple(sorted(cpt_keys(scope.cpt))) if scope.cpt else (),
        tuple(round(size, 4) for size in sizes if size),
        round(scope.tip_level, 3) if level and scope.tip_level is not None else None,
        scope.layer,
        scope.limit_state,
        scope.direction,
        scope.variant,
        scope.statistic,
    )


def _pair_values(
    old: Sequence[Value], new: Sequence[Value]
) -> tuple[list[tuple[Value, Value]], list[Value], list[Value]]:
    order = {value.id: index for index, value in enumerate(old)}
    pairs: list[tuple[Value, Value]] = []
    # From strict to loose: a corrected pile size or tip level changes the scope of every number under it.
    keys: tuple[Callable[[Value], Hashable], ...] = (
        lambda value: (_meaning(value), value.table is None, value.label),
        _meaning,
        lambda value: _meaning(value, pile=False),
        lambda value: (_meaning(value, level=False), value.row, value.label),
    )
    for strictness, key in enumerate(keys):
        later = _grouped(new, key)
        for meaning, earlier in _grouped(old, key).items():
            others = later.get(meaning, [])
            if strictness < 2 or len(earlier) == len(others):
                pairs += _align(earlier, others)
        old, new = _unpaired(old, new, pairs)
    return sorted(pairs, key=lambda pair: order[pair[0].id]), list(old), list(new)


def _align(old: Sequence[Value], new: Sequence[Value]) -> list[tuple[Value, Value]]:
    """Pair numbers of one meaning in reading order; what lies between equal ones only when the counts agree."""
    if len(old) == len(new) == 1:
        return [(old[0], new[0])]
    before, after = [_amount(value) for value in old], [_amount(value) for value in new]
    if len(old) == len(new) and sum(a != b for a, b in zip(before, after, strict=True)) <= 1:
        return list(zip(old, new, strict=True))
    pairs: list[tuple[Value, Value]] = []
    for _, start, end, new_start, new_end in SequenceMatcher(None, before, after).get_opcodes():
        if end - start == new_end - new_start:
            pairs += zip(old[start:end], new[new_start:new_end], strict=True)
    return pairs


def _grouped(items: Iterable[_Item], key: Callable[[_Item], Hashable]) -> dict[Hashable, list[_Item]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return groups


def _unpaired(
    old: Sequence[_Item], new: Sequence[_Item], pairs: Sequence[tuple[_Item, _Item]]
) -> tuple[list[_Item], list[_Item]]:
    taken_old, taken_new = {pair[0].id for pair in pairs}, {pair[1].id for pair in pairs}
    return [item for item in old if item.id not in taken_old], [item for item in new if item.id not in taken_new]


def _signature(finding: Finding, values: dict[str, Value]) -> str:
    """All that a reviewer weighs, and nothing of where it stands."""
    message = _PAGE_REFERENCE.sub("", finding.message.en)
    working, effect = finding.working, finding.effect
    facts = (
        finding.rule,
        finding.severity,
        sorted(repr((_meaning(values[i]), _amount(values[i]), values[i].unit)) for i in finding.blamed if i in values),
        # The words may improve in a later release; without a blamed number they are all there is.
        re.findall(r"-?\d+(?:\.\d+)?", message) if finding.blamed else message,
        (f"{working.low:.6g}", f"{working.high:.6g}") if working else None,
        effect.side,
        None if effect.kn is None else round(effect.kn),
    )
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:16]


def _pair_findings(
    old: Result, new: Result, successors: dict[str, Value]
) -> tuple[list[tuple[Finding, Finding]], list[Finding], list[Finding]]:
    old_values, new_values = _by_id(old), _by_id(new)

    def moved(ids: Sequence[str]) -> set[str]:
        return {successors[i].id for i in ids if i in successors}

    old_signatures = {finding.id: _signature(finding, old_values) for finding in old.findings}
    new_signatures = {finding.id: _signature(finding, new_values) for finding in new.findings}

    def identical(before: Finding, after: Finding) -> bool:
        return old_signatures[before.id] == new_signatures[after.id]

    def same_number(before: Finding, after: Finding) -> bool:
        return not moved(before.blamed).isdisjoint(after.blamed)

    tests: tuple[Callable[[Finding, Finding], bool], ...] = (
        lambda before, after: identical(before, after) and same_number(before, after),
        identical,
        same_number,
        lambda before, after: not before.blamed and not after.blamed and before.group == after.group,
    )
    pairs: list[tuple[Finding, Finding]] = []
    gone, fresh = list(old.findings), list(new.findings)
    for test in tests:
        candidates = _grouped(fresh, lambda finding: finding.rule)
        for before in gone:
            options = candidates.get(before.rule, [])
            match = next((index for index, after in enumerate(options) if test(before, after)), None)
            if match is not None:
                pairs.append((before, options.pop(match)))
        gone, fresh = _unpaired(gone, fresh, pairs)
    order = {finding.id: index for index, finding in enumerate(new.findings)}
    return sorted(pairs, key=lambda pair: order[pair[1].id]), gone, fresh


def _why_not_resolved(
    finding: Finding,
    old: Result,
    old_values: dict[str, Value],
    new: Result,
    successors: dict[str, Value],
    same_rules: bool,
) -> Text | None:
    if not new.values:
        return Text("In de nieuwe versie is geen berekening gelezen.", "No calculation was read in the new version.")
    blamed = [old_values[i] for i in finding.blamed if i in old_values]
    for before in blamed:
        after = successors.get(before.id)
        if after is None:
            return Text(
                "Het getal is in de nieuwe versie niet teruggevonden: het is geschrapt of niet gelezen.",
                "The number was not found in the new version: it was removed, or not read.",
            )
        if after.status == "discrepant":
            return Text(
                "Het getal wijkt in de nieuwe versie nog af.", "The number is still discrepant in the new version."
            )
        edited = (_amount(before), before.unit) != (_amount(after), after.unit)
        recomputed_before = before.working is not None or before.status == "verified"
        lost_check = after.status != "verified" and after.working is None and recomputed_before
        if lost_check or (after.status == "unchecked" and (before.status != "unchecked" or edited)):
            lost = Text(
                "Het getal wordt in de nieuwe versie niet meer nagerekend.",
                "The number is no longer recomputed in the new version.",
            )
            return lost + after.reason if after.reason else lost
    if any(_amount(before) != _amount(successors[before.id]) for before in blamed):
        return None
    if not same_rules:
        return Text("De nieuwe versie is met andere regels getoetst.", "The new version was checked under other rules.")
    # The blamed numbers stand as they stood, so the cure must lie in what they were compared with.
    if blamed and all(successors[before.id].status == "verified" != before.status for before in blamed):
        return None
    if any(i in old_values and i not in successors for i in finding.related):
        return Text(
            "Een getal waarmee is vergeleken, is in de nieuwe versie niet teruggevonden.",
            "A number that it was compared with was not found in the new version.",
        )
    if any(use.cpt for use in old.cpts) and not any(use.cpt for use in new.cpts) and finding.rule.startswith("cpt"):
        return Text("Bij de nieuwe versie zijn geen sonderingen gelezen.", "No CPTs were read with the new version.")
    if sum(gap.blocking for gap in new.gaps) > sum(gap.blocking for gap in old.gaps):
        return Text(
            "Van de nieuwe versie is minder gelezen dan van de vorige.",
            "Less of the new version was read than of the previous one.",
        )
    if old.source.sha256 == new.source.sha256:
        return Text("Het rapport zelf is niet gewijzigd.", "The report itself has not changed.")
    return None
