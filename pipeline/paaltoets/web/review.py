"""A version of a report as the reviewer has it before them: the stored result with the decisions laid over it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain

from paaltoets.model import QUANTITIES, Box, Correction, Finding, Gap, Result, Table, Text, Value, Verdict
from paaltoets.render import wording
from paaltoets.render.compare import Comparison, Fate
from paaltoets.store.dossiers_state import Decision, Dossier, Revision, Ruling
from paaltoets.web import words

_CORRECT = Text(
    "Corrigeer dit en werk de uitkomsten bij die ervan afhangen, of licht toe hoe het getal is bepaald.",
    "Correct this and update the results that depend on it, or explain how the number was determined.",
)
_DISMISSED = Text("de toetser heeft de bevinding hierover afgewezen", "the reviewer dismissed the finding on it")
_REQUESTS = {
    "error": _CORRECT,
    "warning": Text("Onderbouw dit, of pas het advies aan.", "Substantiate this, or amend the report."),
    "note": Text(
        "Verwerk dit in een volgende versie van het advies.", "Address this in the next version of the report."
    ),
}


@dataclass(frozen=True, slots=True)
class Point:
    """Findings with one cause, which are judged together unless the reviewer picks some out."""

    title: Text
    findings: tuple[Finding, ...]

    @property
    def first(self) -> Finding:
        return self.findings[0]


@dataclass(frozen=True)
class Review:
    dossier: Dossier
    revision: Revision
    result: Result
    comparison: Comparison | None = None

    @property
    def editable(self) -> bool:
        return self.revision is self.dossier.latest

    @cached_property
    def values(self) -> dict[str, Value]:
        return {value.id: value for value in self.result.values}

    @cached_property
    def judged(self) -> Result:
        """The result without what the reviewer dismissed. A number that was cleared so is not thereby recomputed."""
        result = self.result
        live = tuple(finding for finding in result.findings if self.ruling(finding) != "dismissed")
        if len(live) == len(result.findings):
            return result
        cleared = _named(result.findings) - _named(live)
        values = tuple(
            replace(value, status="unchecked", reason=_DISMISSED)
            if value.id in cleared and value.status == "discrepant"
            else value
            for value in result.values
        )
        verdict: Verdict = "incomplete" if any(gap.blocking for gap in result.gaps) else "consistent"
        if any(finding.severity == "error" for finding in live):
            verdict = "discrepancies"
        return replace(result, verdict=verdict, findings=live, values=values)

    @cached_property
    def tables(self) -> dict[str, Table]:
        return {table.id: table for table in self.result.tables}

    @cached_property
    def points(self) -> list[Point]:
        findings = {finding.id: finding for finding in self.result.findings}
        causes = (tuple(findings[identity] for identity in cause) for cause in self.revision.check.causes)
        return [Point(self.title(cause[0]), cause) for cause in causes]

    @cached_property
    def fates(self) -> dict[str, Fate]:
        changes = self.comparison.findings if self.comparison else ()
        return {change.new.id: change.fate for change in changes if change.new}

    @cached_property
    def corrected_numbers(self) -> set[str | None]:
        return {correction.target for correction in self.revision.check.corrections if correction.kind == "number"}

    @property
    def previous(self) -> Revision | None:
        return self.dossier.revisions[self.revision.number - 2] if self.revision.number > 1 else None

    def title(self, finding: Finding) -> Text:
        return self.revision.check.titles.get(finding.rule) or wording.same(finding.rule)

    def decision(self, finding: Finding) -> Decision | None:
        return self.revision.decision(finding.id)

    def ruling(self, finding: Finding) -> Ruling | None:
        decision = self.decision(finding)
        return decision.ruling if decision else None

    def decisions(self, point: Point) -> list[Decision]:
        return list({d.event.id: d for finding in point.findings if (d := self.decision(finding))}.values())

    def lapsed(self, finding: Finding) -> Decision | None:
        """The decision on the previous version that did not carry over."""
        if self.decision(finding) or self.comparison is None or self.previous is None:
            return None
        old = next(
            (change.old for change in self.comparison.findings if change.new and change.new.id == finding.id), None
        )
        decision = self.previous.decision(old.id) if old else None
        return decision if self.fates.get(finding.id) == "changed" else None

    def state(self, point: Point) -> str:
        """`open` while any of its findings is, else `confirmed`, `dismissed` or `mixed`."""
        rulings = {self.ruling(finding) or "open" for finding in point.findings}
        return "open" if "open" in rulings else rulings.pop() if len(rulings) == 1 else "mixed"

    def with_state(self, *states: str) -> list[Point]:
        return [point for point in self.points if self.state(point) in states]

    def request(self, finding: Finding) -> Text:
        """What the letter asks."""
        decision = self.decision(finding)
        return wording.same(decision.request) if decision and decision.request else standard_request(finding)

    def blamed(self, finding: Finding) -> list[Value]:
        return [self.values[identity] for identity in finding.blamed if identity in self.values]

    def related(self, finding: Finding) -> list[Value]:
        return [self.values[identity] for identity in finding.related if identity in self.values]

    def downstream(self, finding: Finding) -> list[Value]:
        """The numbers that are wrong only because an error is carried into them."""
        related = self.related(finding) if finding.severity == "error" else []
        return [v for v in related if v.page and v.status == "discrepant" and v.id not in self._all_blamed]

    @cached_property
    def _all_blamed(self) -> set[str]:
        return {identity for finding in self.result.findings for identity in finding.blamed}

    def operands(self, finding: Finding) -> list[Value]:
        named = (*finding.blamed, *finding.related)
        operands = finding.working.operands if finding.working else ()
        return [self.values[identity] for identity in operands if identity in self.values and identity not in named]

    def places(self, finding: Finding) -> list[tuple[int, Box | None]]:
        """Where to look; nowhere for a finding about the report as a whole."""
        places: list[tuple[int, Box | None]] = [(v.page, v.bbox) for v in self.blamed(finding) if v.page]
        return places or ([(finding.page, finding.bbox)] if finding.page else [])

    def pages(self, findings: Iterable[Finding]) -> Text:
        return words.pages(page for finding in findings for page, _ in self.places(finding))

    def unchecked(self) -> list[tuple[Text, list[Value]]]:
        """The numbers that were not recomputed, by reason, the commonest first."""
        groups = defaultdict(list)
        for value in self.judged.values:
            if value.status == "unchecked":
                groups[value.reason or wording.STATUS_MEANING["unchecked"]].append(value)
        return sorted(groups.items(), key=lambda group: -len(group[1]))

    def gaps(self) -> list[tuple[Text, list[Gap]]]:
        """By reason; those that may hide a calculation first."""
        groups = defaultdict(list)
        for gap in sorted(self.result.gaps, key=lambda gap: not gap.blocking):
            groups[gap.reason].append(gap)
        return list(groups.items())

    def unknown_columns(self) -> list[Value]:
        """The first number of each."""
        firsts: dict[tuple[str, int], Value] = {}
        for value in self.result.values:
            table = self.tables.get(value.table or "")
            if table and value.column is not None and table.columns[value.column].unknown:
                firsts.setdefault((table.id, value.column), value)
        return list(firsts.values())

    def corrected(self, correction: Correction) -> Value | None:
        """The number, the column's first number or the supplied factor; None when the correction found no hold."""
        if correction.kind == "number":
            return self.values.get(correction.target or "")
        if correction.kind == "column":
            named = (v for v in self.result.values if v.corrected_by and v.quantity == correction.quantity)
            from_before = (v for v in named if str(correction.target).startswith(f"t{v.page}-"))  # an earlier release
            return next(
                chain((v for v in self.result.values if column_target(v) == correction.target), from_before), None
            )
        return next((v for v in self.result.values if not v.page and v.quantity == correction.quantity), None)

    def corrections_behind(self, finding: Finding) -> list[Correction]:
        """The reviewer's corrections to the numbers that a finding names or computes with."""
        used = [v for v in (*self.blamed(finding), *self.related(finding), *self.operands(finding)) if v.corrected_by]
        keys = {f"number:{value.id}" for value in used} | {f"column:{column_target(value)}" for value in used}
        keys |= {f"factor:{value.quantity}" for value in used if not value.page}
        return [correction for correction in self.revision.check.corrections if correction_key(correction) in keys]

    def describe(self, correction: Correction) -> Text:
        """What was read, beside what the reviewer made of it."""
        value, quantity = self.corrected(correction), QUANTITIES.get(correction.quantity or "")
        fields: dict[str, Text | str] = {
            "number": words.figure(correction.number or 0),
            "page": words.pages([value.page if value else None]),
            "read": (value.text if correction.kind == "number" else value.label) if value else "?",
            "name": quantity.name + wording.same(quantity.symbol)
            if quantity
            else wording.quantity(value)
            if value
            else "",
        }
        unit = correction.unit or (quantity.unit if quantity and correction.kind == "factor" else "-")
        fields["unit"] = "" if unit == "-" else f" {unit}" if correction.kind == "factor" else f" in {unit}"
        return {
            "number": Text(
                "{name} op {page}: gelezen {read}, moet zijn {number}",
                "{name} on {page}: read {read}, should be {number}",
            ),
            "column": Text("kolom ‘{read}’ op {page} is {name}{unit}", "column ‘{read}’ on {page} is {name}{unit}"),
            "factor": Text("aangevuld: {name} = {number}{unit}", "supplied: {name} = {number}{unit}"),
        }[correction.kind].format(**fields)


def _named(findings: Iterable[Finding]) -> set[str]:
    errors = (finding for finding in findings if finding.severity == "error")
    return {identity for finding in errors for identity in (*finding.blamed, *finding.related)}


def standard_request(finding: Finding) -> Text:
    is_prudent = finding.severity == "note" and finding.effect.side == "safe"
    return finding.request or (wording.same("") if is_prudent else _REQUESTS[finding.severity])


def short_name(value: Value, seen_from: int | None) -> Text:
    """With its page, when that is another."""
    quantity = QUANTITIES.get(value.quantity or "")
    name = wording.joined([wording.same(quantity.symbol if quantity else ""), wording.printed(value)], " ")
    name = wording.same("✎") + name if value.corrected_by else name
    return wording.joined([name, words.pages([value.page] if value.page != seen_from else [])])


def column_target(value: Value) -> str | None:
    return None if value.table is None or value.column is None else f"{value.table}/{value.column}"


def replacing(corrections: Sequence[Correction], new: Correction) -> list[Correction]:
    return [*(old for old in corrections if correction_key(old) != correction_key(new)), new]


def correction_key(correction: Correction) -> str:
    return f"{correction.kind}:{correction.quantity if correction.kind == 'factor' else correction.target}"
