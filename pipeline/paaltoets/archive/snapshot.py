"""What a regression holds a result to, and the text file in which a baseline can live under version control.

Wording, versions and places on the page are left out: they change without any number having changed.
"""

import json
import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from paaltoets.archive import history
from paaltoets.archive.history import Entry, Run
from paaltoets.archive.inventory import shown
from paaltoets.model import InputError, Text
from paaltoets.store.database import Store

FORMAT = 1
DIGITS = 7  # significant; the last ones of a float differ between processors

Facts = dict[str, Any]

_KIND = "paaltoets baseline"
_UNREADABLE = Text("De referentie {path} kan niet worden gelezen.", "The baseline {path} cannot be read.")
_DAMAGED = Text(
    "{path} is geen referentiebestand van paaltoets, of is beschadigd (regel {line}).",
    "{path} is not a paaltoets baseline, or is damaged (line {line}).",
)
_NEWER = Text(
    "De referentie {path} komt van een nieuwere paaltoets. Werk paaltoets bij.",
    "The baseline {path} was made by a newer paaltoets. Update paaltoets.",
)


@dataclass(slots=True)
class Snapshot:
    """Each by its id."""

    values: dict[str, Facts] = field(default_factory=dict)
    findings: dict[str, Facts] = field(default_factory=dict)
    gaps: dict[str, Facts] = field(default_factory=dict)
    messages: dict[str, Text] = field(default_factory=dict)  # of the findings; shown, never compared


class Subject(NamedTuple):
    """A file on one side of a comparison."""

    sha256: str | None
    verdict: str
    result: str | None  # equal keys are equal results, which then need not be loaded
    load: Callable[[], Snapshot]


def of_run(store: Store, run: Run) -> dict[str, Subject]:
    def load(entry: Entry) -> Snapshot:
        text = history.result_text(store, entry)
        return take(json.loads(text)) if text else Snapshot()

    return {
        entry.path: Subject(entry.sha256, entry.verdict, entry.result, partial(load, entry))
        for entry in history.entries(store, run.require_finished())
    }


def take(result: Mapping[str, Any]) -> Snapshot:
    """From a parsed result.json."""
    snapshot = Snapshot()
    capacities = {item["value"]: item.get("capacity") for item in result.get("under_edition", ())}
    for value in result["values"]:
        working = value.get("working") or {}
        facts = {key: value.get(key) for key in ("page", "text", "value", "unit", "quantity", "scope", "status")}
        facts |= {key: working.get(key) for key in ("formula", "low", "high")}
        snapshot.values[value["id"]] = _tidy(facts | {"under_edition": capacities.get(value["id"])})
    for finding in result["findings"]:
        effect = finding.get("effect") or {}
        facts = {key: finding.get(key) for key in ("rule", "severity", "page", "blamed")}
        snapshot.findings[finding["id"]] = _tidy(facts | {key: effect.get(key) for key in ("side", "kn", "percent")})
        snapshot.messages[finding["id"]] = Text(**finding["messages"])
    for gap in result.get("gaps", ()):
        facts = _tidy({key: gap.get(key) for key in ("kind", "page", "header", "blocking")})
        name = " ".join(str(facts[key]) for key in ("kind", "page", "header") if key in facts)
        count = snapshot.gaps.get(name, {}).get("count", 0) + 1
        snapshot.gaps[name] = snapshot.gaps.get(name, {}) | {k: v for k, v in facts.items() if v} | {"count": count}
    return snapshot


def lines(subjects: Mapping[str, Subject]) -> Iterator[str]:
    """A line of JSON for each file, value, finding and gap, so that a change reads well in a diff of the text."""
    yield _line({"kind": _KIND, "format": FORMAT, "files": len(subjects)})
    for path, subject in sorted(subjects.items()):
        snapshot = subject.load()
        yield _line({"file": path, "sha256": subject.sha256, "verdict": subject.verdict})
        for kind, items in (("finding", snapshot.findings), ("gap", snapshot.gaps), ("id", snapshot.values)):
            yield from (_line({kind: name, **facts}) for name, facts in items.items())


def of_file(path: Path) -> dict[str, Subject]:
    try:
        data = path.read_bytes()
    except OSError:
        raise InputError(_UNREADABLE.format(path=shown(str(path)))) from None
    # PowerShell and Notepad may have saved it again.
    encoding = "utf-16" if data.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig"
    return _parsed(
        data.decode(encoding, "replace").replace("\r", "\n" * (b"\n" not in data)).split("\n"), shown(str(path))
    )


def _parsed(text: Iterable[str], name: str) -> dict[str, Subject]:
    subjects: dict[str, Subject] = {}
    head: Facts = {}
    snapshot = None
    number = 0
    try:
        for number, line in enumerate(text, 1):  # noqa: B007 (the refusal names it)
            if not line.strip():
                continue
            facts = {**json.loads(line)}
            if not head:
                head = facts
                if head["kind"] != _KIND:
                    raise ValueError
                if head["format"] > FORMAT:
                    raise InputError(_NEWER.format(path=name))
            elif "file" in facts:
                snapshot = Snapshot()
                load = partial(_itself, snapshot)
                subjects[str(facts["file"])] = Subject(facts["sha256"], str(facts["verdict"]), None, load)
            elif snapshot is None:
                raise ValueError
            else:
                kinds = {"id": snapshot.values, "finding": snapshot.findings, "gap": snapshot.gaps}
                kind = next(kind for kind in kinds if kind in facts)
                kinds[kind][str(facts.pop(kind))] = facts
        if head["files"] != len(subjects):
            raise ValueError
    except (ValueError, KeyError, TypeError, StopIteration, RecursionError):
        raise InputError(_DAMAGED.format(path=name, line=number)) from None
    return subjects


def _itself(snapshot: Snapshot) -> Snapshot:
    return snapshot


def _tidy(item: Any) -> Any:
    if isinstance(item, dict):
        tidied = {key: _tidy(part) for key, part in item.items()}
        return {key: part for key, part in tidied.items() if part not in (None, {}, [])}
    if isinstance(item, float):
        return float(f"{item:.{DIGITS}g}") + 0.0 if math.isfinite(item) else None
    return item


def _line(facts: Facts) -> str:
    return json.dumps(facts, separators=(",", ":")) + "\n"
