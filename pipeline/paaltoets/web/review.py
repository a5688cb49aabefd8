"""A version of a report as the reviewer has it before them: the stored result with the decisions laid over it."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain

from paaltoets.model import (
    QUANTITIES,
    ROLE_NAMES,
    Box,
    Correction,
    Finding,
    Gap,
    PlannedPile,
    Result,
    Table,
    Text,
    Value,
    Verdict,
)
from paaltoets.render import wording
from paaltoets.render.compare import Comparison, Fate
from paaltoets.store.checks import Member
from paaltoets.store.dossiers_state import Decision, Dossier, Revision, Ruling
from paaltoets.web import corrections, words

Placed = Value | Finding | Gap | Table | PlannedPile  # on a page of a document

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

    @property
    def is_application(self) -> bool:
        """More was checked than the advice and its CPTs."""
        return any(member.role in ("pile_plan", "structural") for member in self.revision.members)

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

    def member(self, document: str | None) -> Member:
        return next((each for each in self.revision.members if each.name == document), self.revision.report)

    @cached_property
    def _sheets(self) -> dict[tuple[str, int], int]:
        return {(member.name, page): at for at, (member, page) in enumerate(self.revision.sheets, 1)}

    def sheet(self, item: Placed) -> int:
        """Its page, counted through all the files as the viewer shows them; 0 without one."""
        return self._sheets.get((self.member(item.document).name, item.page or 0), 0)

    @property
    def numbered_sheets(self) -> set[int]:
        return set(map(self.sheet, self.one_a_page(self.result.values)))

    def one_a_page(self, items: Iterable[Placed]) -> list[Placed]:
        firsts: dict[int, Placed] = {}
        for item in (item for item in items if item.page):
            firsts.setdefault(self.sheet(item), item)
        return list(firsts.values())

    def spots(self, finding: Finding) -> list[Value | Finding]:
        """Where to look; nowhere for a finding about the report as a whole."""
        spots: list[Value | Finding] = [value for value in self.blamed(finding) if value.page]
        return spots or ([finding] if finding.page else [])

    def places(self, finding: Finding) -> list[tuple[int, Box | None]]:
        """For the viewer. A finding about a whole file shows its first page, where there are several files."""
        first = self._sheets.get((finding.document or "", 1))
        return [(self.sheet(spot), spot.bbox) for spot in self.spots(finding)] or ([(first, None)] if first else [])

    def called(self, document: str | None) -> Text:
        """A file of an application by its role, or by its name where that would not tell which."""
        member, members = self.member(document), self.revision.check.members
        if member.role != "other" and sum(each.role == member.role for each in members) == 1:
            return ROLE_NAMES[member.role]
        return wording.same(f"‘{member.name.rpartition('/')[2]}’" if members else "")

    def where(self, items: Iterable[Placed]) -> Text:
        """`blz. 2, 5`; in an application `palenplan, blz. 1; funderingsadvies, blz. 2, 5`."""
        pages = defaultdict(list)
        for item in (item for item in items if item.page or item.document):
            pages[self.member(item.document).name].append(item.page)
        return wording.joined((wording.joined([self.called(n), words.pages(pages[n])]) for n in pages), "; ")

    def pages(self, findings: Iterable[Finding]) -> Text:
        return self.where(spot for finding in findings for spot in self.spots(finding) or [finding])

    def short_name(self, value: Value, seen_from: Placed) -> Text:
        """With its page, when that is another."""
        quantity = QUANTITIES.get(value.quantity or "") if value.reading != "guessed" else None
        name = wording.joined([wording.same(quantity.symbol if quantity else ""), wording.printed(value)], " ")
        name = wording.same("✎") + name if value.corrected_by else name
        if value.page and value.document != seen_from.document:
            return wording.joined([name, self.where([value])])
        return wording.joined([name, words.pages([value.page] if value.page != seen_from.page else [])])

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

    def is_advice(self, item: Placed) -> bool:
        return self.member(item.document).role == "advice"

    def not_understood(self) -> list[Value]:
        """Numbers of the advice whose meaning is unknown or a guess; of a column, the first."""
        firsts: dict[str, Value] = {}
        for value in self.result.values:
            if value.page and not corrections.is_understood(value) and self.is_advice(value):
                firsts.setdefault(corrections.column_of(value) or value.id, value)
        return sorted(firsts.values(), key=lambda value: value.table is None)

    def corrected(self, correction: Correction) -> Value | None:
        """The number, the column's first number or the supplied factor; None when the correction found no hold."""
        if correction.kind == "factor":
            supplied = (value for value in self.result.values if not value.page)
            return next(
                (v for v in supplied if (v.quantity, v.scope.pile) == (correction.quantity, correction.pile)), None
            )
        if correction.kind != "column" or correction.target in self.values:
            return self.values.get(correction.target or "")
        # 0.1.0 named the table, whose id may have changed since.
        named = (v for v in self.result.values if v.corrected_by and v.quantity == correction.quantity and v.table)
        near = (v for v in named if str(correction.target).startswith(f"t{v.page}-"))
        return next(chain((v for v in self.result.values if corrections.column_of(v) == correction.target), near), None)

    def corrections_on(self, values: Iterable[Value]) -> list[Correction]:
        touched = [value for value in values if value.corrected_by]
        return [
            item
            for item in self.revision.check.corrections
            if touched and (hold := self.corrected(item)) and any(corrections.reaches(item, hold, v) for v in touched)
        ]

    def corrections_behind(self, finding: Finding) -> list[Correction]:
        """The reviewer's corrections to the numbers that a finding names or computes with."""
        return self.corrections_on((*self.blamed(finding), *self.related(finding), *self.operands(finding)))

    def describe(self, correction: Correction) -> Text:
        value = self.corrected(correction)
        return corrections.describe(correction, value, self.where([value]) if value else words.pages([correction.page]))


def _named(findings: Iterable[Finding]) -> set[str]:
    errors = (finding for finding in findings if finding.severity == "error")
    return {identity for finding in errors for identity in (*finding.blamed, *finding.related)}


def standard_request(finding: Finding) -> Text:
    is_prudent = finding.severity == "note" and finding.effect.side == "safe"
    return finding.request or (wording.same("") if is_prudent else _REQUESTS[finding.severity])
