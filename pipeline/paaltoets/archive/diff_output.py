"""A comparison for a person, for a program and for a build server."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree

from paaltoets.archive.diff import Change, Comparison, Kind
from paaltoets.archive.snapshot import Facts
from paaltoets.archive.wording import VERDICT
from paaltoets.model import Lang, Text, localised
from paaltoets.render import wording

KINDS: dict[Kind, Text] = {
    "file_added": Text("bestand nieuw", "file new"),
    "file_removed": Text("bestand verdwenen", "file gone"),
    "file_moved": Text("bestand verplaatst", "file moved"),
    "file_changed": Text("bestand gewijzigd", "file changed"),
    "verdict": Text("andere uitkomst", "verdict changed"),
    "coverage_lost": Text("dekking verloren", "coverage lost"),
    "finding_new": Text("bevinding nieuw", "finding new"),
    "finding_gone": Text("bevinding vervallen", "finding gone"),
    "finding_changed": Text("bevinding gewijzigd", "finding changed"),
    "value_new": Text("getal nieuw gelezen", "value newly read"),
    "value_gone": Text("getal niet meer gelezen", "value no longer read"),
    "value_read": Text("getal anders gelezen", "value read differently"),
    "value_recomputed": Text("getal anders nagerekend", "value recomputed differently"),
    "gap_new": Text("nu niet getoetst", "now not checked"),
    "gap_gone": Text("niet langer overgeslagen", "no longer left out"),
}
_FIELDS = {
    "page": Text("pagina", "page"),
    "text": Text("tekst", "text"),
    "value": Text("waarde", "value"),
    "unit": Text("eenheid", "unit"),
    "quantity": Text("grootheid", "quantity"),
    "scope": Text("hoort bij", "scope"),
    "formula": Text("formule", "formula"),
    "low": Text("van", "from"),
    "high": Text("tot", "to"),
    "under_edition": Text("volgens andere uitgave", "under other edition"),
    "severity": Text("ernst", "severity"),
    "blamed": Text("getallen", "blamed"),
    "side": Text("gevolg", "effect"),
    "kn": Text("kN", "kN"),
    "percent": Text("%", "%"),
    "count": Text("aantal", "count"),
    "blocking": Text("blokkerend", "blocking"),
}
_WORDS: dict[str, dict[Any, Text]] = {
    "status": {**wording.STATUS},
    "severity": {**wording.SEVERITY},
    "side": {**wording.SIDE},
    "verdict": {**VERDICT},
}
_LOST = Text(
    "{lost} niet meer nagerekend (in totaal {before} → {after})",
    "{lost} no longer recomputed ({before} → {after} in all)",
)
_MORE = Text("… en nog {count} × {kind} (--all toont alles)", "… and {count} more × {kind} (--all shows them)")
_SAME = Text("Geen verschillen in {files} bestanden.", "No differences in {files} files.")
_DIFFERENT = Text("Verschillen in {changed} van {files} bestanden:", "Differences in {changed} of {files} files:")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def as_lines(comparison: Comparison, lang: Lang, most: int | None = None) -> Iterator[str]:
    """`most` is the number of changes of one kind that are shown for a file."""
    changed = comparison.changed
    for path, changes in changed.items():
        yield path
        seen: Counter[Kind] = Counter()
        for change in changes:
            seen[change.kind] += 1
            if most is None or seen[change.kind] <= most:
                yield f"  {describe(change, lang)}"
        for kind, count in seen.items():
            if most is not None and count > most:
                yield f"  {_MORE.format(count=count - most, kind=KINDS[kind])(lang)}"
        yield ""
    yield (_DIFFERENT if changed else _SAME).format(changed=len(changed), files=len(comparison.files))(lang)
    counts = comparison.counts
    yield from (f"{counts[kind]:>7}  {words(lang)}" for kind, words in KINDS.items() if counts[kind])


def as_json(comparison: Comparison) -> dict[str, Any]:
    changes = (
        {"path": path, "kind": change.kind, "id": change.id, "fields": change.fields}
        | {"before": change.before, "after": change.after}
        for path, changes in comparison.files.items()
        for change in changes
    )
    return {"format": 1, "files": len(comparison.files), "counts": comparison.counts, "changes": list(changes)}


def as_junit(comparison: Comparison, lang: Lang) -> bytes:
    """A test case for each file, which fails when anything in it differs."""
    counts = {"tests": str(len(comparison.files)), "failures": str(len(comparison.changed)), "errors": "0"}
    suites = ElementTree.Element("testsuites", counts)
    suite = ElementTree.SubElement(suites, "testsuite", counts, name="paaltoets archive diff", skipped="0")
    for path, changes in comparison.files.items():
        case = ElementTree.SubElement(suite, "testcase", classname="archive", name=_NOT_XML.sub("?", path))
        if changes:
            kinds = Counter(change.kind for change in changes)
            message = ", ".join(f"{count} × {KINDS[kind](lang)}" for kind, count in kinds.items())
            failure = ElementTree.SubElement(case, "failure", message=message, type="difference")
            failure.text = _NOT_XML.sub("?", "\n".join(describe(change, lang) for change in changes))
    ElementTree.indent(suites)
    xml: bytes = ElementTree.tostring(suites, "utf-8", xml_declaration=True)
    return xml + b"\n"


def describe(change: Change, lang: Lang) -> str:
    before, after = change.before, change.after
    if change.kind == "coverage_lost":
        detail = _LOST.format(lost=after["lost"], before=before["recomputed"], after=after["recomputed"])(lang)
    elif change.kind == "file_changed":
        detail = f"SHA-256 {before[:12]} → {after[:12]}"
    elif change.id is None:
        field = "path" if change.kind == "file_moved" else "verdict"
        detail = " → ".join(_shown(field, side, lang) for side in (before, after) if side)
    else:
        differences = (_difference(name, before.get(name), after.get(name), lang) for name in change.fields)
        message = change.message(lang) if change.message and not change.fields else ""
        detail = "; ".join(filter(None, (_identity(change.id, after or before, lang), message, *differences)))
    return " ".join(f"{KINDS[change.kind](lang)}: {detail}".split())


def _identity(name: str, facts: Facts, lang: Lang) -> str:
    page = f"p. {facts['page']} " if "page" in facts else ""
    if "rule" in facts:
        return f"{page}{_shown('severity', facts.get('severity'), lang)} [{name}]"
    if "text" in facts:
        return f"{page}{facts.get('quantity', '?')} = {facts['text']} [{name}]"
    return f"{page}{facts.get('kind', '')} {facts.get('header', '')}"


def _difference(name: str, before: Any, after: Any, lang: Lang) -> str:
    if isinstance(before, dict) and isinstance(after, dict):
        keys = [key for key in before | after if before.get(key) != after.get(key)]
        before, after = ({key: side.get(key) for key in keys} for side in (before, after))
    label = _FIELDS[name](lang) if name in _FIELDS else name
    return f"{label} {_shown(name, before, lang)} → {_shown(name, after, lang)}"


def _shown(name: str, item: Any, lang: Lang) -> str:
    if isinstance(item, dict):
        return "(" + ", ".join(f"{key} {_shown(key, part, lang)}" for key, part in item.items()) + ")"
    if isinstance(item, list):
        return " ".join(map(str, item))
    if isinstance(item, float):
        return localised(f"{item:.7g}")(lang)
    if item in _WORDS.get(name, ()):
        return _WORDS[name][item](lang).lower()
    return "–" if item is None else str(item)
