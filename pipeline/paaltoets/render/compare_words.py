"""A comparison of two versions as lines of text, and as JSON."""

import json
from collections.abc import Iterator
from typing import Any

from paaltoets.model import Finding, Lang, Text, Value
from paaltoets.render import wording
from paaltoets.render.compare import FATES, Comparison, Fate

FATE: dict[Fate, Text] = {
    "new": Text("nieuw", "new"),
    "changed": Text("blijft (gewijzigd)", "remains (changed)"),
    "remains": Text("blijft", "remains"),
    "unconfirmed": Text("niet vast te stellen", "not established"),
    "resolved": Text("opgelost", "resolved"),
}


def lines(comparison: Comparison, lang: Lang, most: int | None = None) -> Iterator[str]:
    """`most` cuts each list of numbers short; findings are always given in full."""
    for label, result in ((Text("Oud:  ", "Old:"), comparison.old), (Text("Nieuw:", "New:"), comparison.new)):
        yield f"{label(lang)} {result.source.name}: {wording.VERDICT[result.verdict](lang).lower()}"
    yield ""
    counts = ", ".join(f"{len(comparison.with_fate(fate))} {FATE[fate](lang)}" for fate in FATES)
    yield f"{Text('Bevindingen', 'Findings')(lang)}: {counts}"
    for fate in FATES:
        if changes := comparison.with_fate(fate):
            yield from ("", f"{FATE[fate](lang).capitalize()}: {len(changes)}")
        for change in changes:
            finding = change.new or change.old
            assert finding is not None
            yield f"  {_page(finding.page, lang)}{wording.SEVERITY[finding.severity](lang)}: {finding.message(lang)}"
            if change.reason:
                yield f"    {change.reason(lang)}"
    sections = (
        (
            Text("Gewijzigde getallen", "Changed numbers"),
            [
                f"{_named(new, lang)}{wording.printed(old)(lang)} → {_number(new, lang)}"
                for old, new in comparison.changed
            ],
        ),
        (
            Text("Alleen gelezen in de nieuwe versie", "Read only in the new version"),
            [f"{_named(value, lang)}{_number(value, lang)}" for value in comparison.added],
        ),
        (
            Text("Alleen gelezen in de oude versie", "Read only in the old version"),
            [f"{_named(value, lang)}{_number(value, lang)}" for value in comparison.removed],
        ),
    )
    for title, entries in sections:
        if entries or title is sections[0][0]:
            yield from ("", f"{title(lang)}: {len(entries)}", *entries[:most])
        if most is not None and len(entries) > most:
            more = Text("  en nog {count}; --all toont ze alle", "  and {count} more; --all shows them")
            yield more.format(count=len(entries) - most)(lang)


def _page(page: int | None, lang: Lang) -> str:
    return f"{Text('blz.', 'page')(lang)} {page}, " if page else ""


def _named(value: Value, lang: Lang) -> str:
    return f"  {_page(value.page, lang)}{wording.joined([wording.quantity(value), wording.scope(value.scope)])(lang)}: "


def _number(value: Value, lang: Lang) -> str:
    return f"{wording.printed(value)(lang)} ({wording.STATUS[value.status](lang)})"


def as_json(comparison: Comparison, lang: Lang) -> str:
    def finding(found: Finding | None) -> dict[str, Any] | None:
        if found is None:
            return None
        facts = {name: getattr(found, name) for name in ("id", "rule", "severity", "page", "blamed")}
        return {**facts, "message": found.message(lang)}

    def value(found: Value) -> dict[str, Any]:
        facts = {name: getattr(found, name) for name in ("id", "page", "text", "value", "unit", "quantity", "status")}
        return {**facts, "scope": {"cpt": found.scope.cpt, "tip_level": found.scope.tip_level}}

    sides = {
        side: {"name": result.source.name, "sha256": result.source.sha256, "verdict": result.verdict}
        for side, result in (("old", comparison.old), ("new", comparison.new))
    }
    findings = [
        {"fate": c.fate, "old": finding(c.old), "new": finding(c.new), "reason": c.reason and c.reason(lang)}
        for c in comparison.findings
    ]
    values = {
        "changed": [{"old": value(old), "new": value(new)} for old, new in comparison.changed],
        "added": [value(added) for added in comparison.added],
        "removed": [value(removed) for removed in comparison.removed],
    }
    return json.dumps({"format": 1, **sides, "findings": findings, "values": values}, indent=1)
