"""Runs the rules over a reading and draws the verdict."""

import importlib
import os
import pkgutil
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

from paaltoets.model import (
    CptUse,
    Edition,
    EditionCapacity,
    Finding,
    Gap,
    Reading,
    Result,
    Text,
    Trace,
    Value,
    Verdict,
)
from paaltoets.rules.context import Context
from paaltoets.rules.policy import Policy
from paaltoets.rules.registry import RULES, Check, Opined, Outcome, Rule, Yield, between_files
from paaltoets.rules.shortfalls import (
    NO_WORKING,
    indistinct_tables,
    missing_calculation,
    not_followed,
)
from paaltoets.version import VERSION

_FIRST = ("calc", "agree", "read")  # later rules leave alone what these found wrong
_SEVERITIES = ("error", "warning", "note")
_SIDES = ("unsafe", "unknown", "safe", "none")

_NOT_UNDERSTOOD = Text("de betekenis is niet herkend", "its meaning was not recognised")
_DOUBTFUL = Text("twee lezingen van de scan verschillen", "two readings of the scan differ")
_FAILED = Text(
    "De controle ‘{title}’ is vastgelopen ({error}) en is niet uitgevoerd. Dit is een fout van paaltoets, niet van "
    "het rapport.",
    "The check ‘{title}’ broke down ({error}) and was not done. This is a fault of paaltoets, not of the report.",
)


@cache
def load_rules() -> None:
    package = importlib.import_module("paaltoets.rules")
    for module in pkgutil.walk_packages(package.__path__, "paaltoets.rules."):
        importlib.import_module(module.name)


def check(
    reading: Reading, traces: Sequence[Trace] = (), policy: Policy | None = None, edition: Edition | None = None
) -> Result:
    ctx = Context(reading, traces, policy, edition)
    findings: dict[str, Finding] = {}
    gaps, assumptions = list(reading.gaps), list(ctx.policy.remarks())
    cpts, capacities, opinions = [], [], {}
    completed: list[str] = []
    for item in _run(ctx, completed):
        if isinstance(item, Finding):
            findings.setdefault(item.id, _under_policy(ctx, item))
            for identity in item.blamed if item.severity == "error" else ():
                if identity not in ctx.outcomes or ctx.outcomes[identity].status != "discrepant":
                    worked = item.working if identity == item.blamed[0] else None
                    ctx.record(Outcome(identity, "discrepant", worked))
        elif isinstance(item, Outcome):
            known = ctx.outcomes.get(item.value)
            if known and known.status == item.status == "discrepant" and known.working is None:
                ctx.outcomes[item.value] = item
            ctx.record(item)
        elif isinstance(item, Opined):
            opinions[item.value] = item.opinion
        elif isinstance(item, Gap):
            gaps.append(item)
        elif isinstance(item, CptUse):
            cpts.append(item)
        elif isinstance(item, EditionCapacity):
            capacities.append(item)
        else:
            assumptions.append(item)
    proven = _proven(ctx)
    values = tuple(_judged(ctx, value, value.id in proven) for value in reading.values)
    values = tuple(replace(v, second_opinion=opinions[v.id]) if v.id in opinions else v for v in values)
    gaps += [*indistinct_tables(ctx, values), *not_followed(ctx, values), *missing_calculation(values)]
    ordered = tuple(sorted(findings.values(), key=gravity))
    return Result(
        verdict_of(ordered, gaps),
        VERSION,
        reading.source,
        reading.about,
        values,
        ordered,
        reading.tables,
        tuple(dict.fromkeys(gaps)),
        tuple(dict.fromkeys(assumptions)),
        tuple(cpts),
        tuple(capacities),
        completed_rules=tuple(completed),
    )


def _run(ctx: Context, completed: list[str]) -> Iterator[Yield]:
    load_rules()

    def turn(entry: tuple[Rule, Check]) -> tuple[int, str]:
        topic = entry[0].code.partition("-")[0]
        return _FIRST.index(topic) if topic in _FIRST else len(_FIRST), entry[0].code

    for rule, function in sorted(RULES.values(), key=turn):
        if function is between_files or not ctx.policy.enabled(rule.code):
            continue
        try:
            whole = True
            for item in function(rule, ctx):
                whole &= not isinstance(item, Gap)
                yield item
            completed += [rule.code] if whole else []
        except Exception as error:  # one broken rule must not cost the user the others
            if os.environ.get("PAALTOETS_DEBUG"):
                raise
            message = _FAILED.format(title=rule.title, error=type(error).__name__)
            yield rule.finding(message, severity="warning", group="failed")
            yield Gap("check", message, blocking=True)


def _under_policy(ctx: Context, finding: Finding) -> Finding:
    """No policy turns doubt about a reading, or a breakdown of our own, into the author's error."""
    severity = ctx.policy.severity(finding.rule, finding.severity)
    in_doubt = finding.group in ("failed", "doubt") or any(
        ctx.facts.by_id[identity].doubtful for identity in finding.blamed
    )
    return finding if severity == "error" and in_doubt else replace(finding, severity=severity)


def _proven(ctx: Context) -> set[str]:
    """The numbers in a sum that holds, and those in a column whose other rows hold."""
    sums = [outcome for outcome in ctx.outcomes.values() if outcome.status == "verified" and outcome.working]
    ids = {identity for outcome in sums if outcome.working for identity in (outcome.value, *outcome.working.operands)}
    columns = Counter((v.table, v.column) for v in ctx.reading.values if v.table and v.id in ids)
    return ids | {value.id for value in ctx.reading.values if value.table and columns[value.table, value.column] > 1}


def _judged(ctx: Context, value: Value, is_proven: bool) -> Value:
    outcome = ctx.outcomes.get(value.id) or Outcome(value.id, ctx.status(value))
    reason = outcome.reason
    if outcome.status == "unchecked" and reason is None:
        reason = value.reason or (
            _NOT_UNDERSTOOD
            if value.reading == "guessed" or value.quantity is None
            else _DOUBTFUL
            if value.doubtful
            else NO_WORKING
        )
    standing = "proven" if is_proven and value.reading == "labelled" else value.reading
    return replace(value, status=outcome.status, working=outcome.working, reason=reason, reading=standing)


def gravity(finding: Finding) -> tuple[object, ...]:
    top = finding.bbox.top if finding.bbox else 0.0
    size = abs(finding.effect.percent or 0.0)
    return (
        _SEVERITIES.index(finding.severity),
        _SIDES.index(finding.effect.side),
        -size,
        finding.page or 0,
        top,
        finding.id,
    )


def verdict_of(findings: Sequence[Finding], gaps: Sequence[Gap]) -> Verdict:
    if any(finding.severity == "error" for finding in findings):
        return "discrepancies"
    return "incomplete" if any(gap.blocking for gap in gaps) else "consistent"
