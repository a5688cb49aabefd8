"""Holds the plan and the structural calculation against the advice."""

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from paaltoets.application import load_rules, paper_rules, pile_rules, words
from paaltoets.application.capacities import SAME_LEVEL, Advised, is_same_size
from paaltoets.application.figures import cpts_of
from paaltoets.application.load_rules import Bearing, bearing
from paaltoets.application.parts import Part, advices
from paaltoets.application.passages import text_of
from paaltoets.application.pile_rules import twins_of
from paaltoets.application.stated import Sheets, Stated, read_piles
from paaltoets.application.wording import CALCULATION, PLAN, of, piles
from paaltoets.model import Correction, Finding, Gap, PlannedPile, Result, Text, Value
from paaltoets.rules import Policy
from paaltoets.rules.plan import TYPE

_NO_PLAN = Text(
    "Palen niet met het advies vergeleken: er is geen palenplan gevonden.",
    "Piles not compared with the advice: no pile plan was found.",
)
_NO_PILES = Text("In {name} zijn geen palen herkend.", "No piles were recognised in {name}.")
_NO_CAPACITIES = Text(
    "Palen niet met het advies vergeleken: er zijn geen draagkrachten per puntniveau gelezen.",
    "Piles not compared with the advice: no capacities by tip level were read.",
)
_MISCOUNTED = Text(
    "Mogelijk zijn niet alle palen gelezen: {name} noemt er {total}, en gelezen zijn er {read}.",
    "Not all piles may have been read: {name} says {total}, and {read} were read.",
)
_WHICH_CPTS = Text(
    "Belasting van {piles} alleen aan de gunstigste sonderingen getoetst: het is niet gelezen welke gelden.",
    "Load on {piles} checked only against the most favourable CPTs: it was not read which apply.",
)
_FAILED = Text(
    "Het vergelijken van de stukken is vastgelopen ({error}). Dit is een fout van paaltoets, niet van de aanvraag.",
    "Comparing the files broke down ({error}). This is a fault of paaltoets, not of the application.",
)
_TO_NAP = Text(
    "{name} noemt bij een paalpuntniveau geen nulpunt; NAP is aangenomen.",
    "{name} gives a tip level without a datum; NAP was assumed.",
)
_BORROWED = Text("Het peil van {name} is overgenomen uit {other}.", "The peil of {name} was taken from {other}.")


def compared(result: Result, parts: Sequence[Part], corrections: Sequence[Correction], policy: Policy) -> Result:
    """`result` is that of the advices, which a breakdown here must not cost the user."""
    try:
        return _compared(result, parts, corrections, policy)
    except Exception as error:
        if os.environ.get("PAALTOETS_DEBUG"):
            raise
        failed = Gap("check", _FAILED.format(error=type(error).__name__), blocking=True)
        return replace(result, gaps=(*result.gaps, failed))


def _compared(result: Result, parts: Sequence[Part], corrections: Sequence[Correction], policy: Policy) -> Result:
    files = _read([p for p in parts if p.document and p.role in ("pile_plan", "structural")], corrections)
    plans, calculations = (
        [files[p.name] for p in parts if p.name in files and p.role == role] for role in ("pile_plan", "structural")
    )
    comparison = _Comparison(result, parts, plans, calculations)
    findings: dict[str, Finding] = {}
    gaps = [gap for sheets in files.values() for gap in sheets.gaps]
    for item in comparison.run():
        if isinstance(item, Gap):
            gaps.append(item)
        elif policy.enabled(item.rule):
            findings.setdefault(item.id, replace(item, severity=policy.severity(item.rule, item.severity)))
    named = {key for finding in findings.values() for key in (*finding.blamed, *finding.related)}
    wrong = {key for finding in findings.values() if finding.severity == "error" for key in finding.blamed}
    values: dict[str, Value] = {}
    for sheets in files.values():
        loose = (value for group in sheets.loose for value in group.values.values() if value.id in named)
        for value in (*filter(None, [sheets.peil]), *(v for g in sheets.piles for v in g.values.values()), *loose):
            values.setdefault(value.id, replace(value, status="discrepant") if value.id in wrong else value)
    assumed = [_TO_NAP.format(name=g.document) for g in comparison.planned if g.tip and g.tip.datum is None]
    assumed += [
        _BORROWED.format(name=group.document, other=str(group.peil.document))
        for group in comparison.planned
        if group.peil and group.peil.document != group.document and group.tip and group.tip.datum == "peil"
    ]
    return replace(
        result,
        values=(*result.values, *values.values()),
        findings=(*result.findings, *findings.values()),
        gaps=tuple(dict.fromkeys((*result.gaps, *gaps))),
        assumptions=tuple(dict.fromkeys((*result.assumptions, *assumed))),
        planned_piles=tuple(map(_planned, comparison.held)),
    )


def _read(parts: Sequence[Part], corrections: Sequence[Correction]) -> dict[str, Sheets]:
    files = {part.name: read_piles(part, corrections) for part in parts}
    peils = [sheets.peil for sheets in files.values() if sheets.peil]
    if len({round(peil.amount, 3) for peil in peils}) == 1:
        for part in parts:
            if any(group.tip and group.tip.nap is None for group in files[part.name].piles):
                files[part.name] = read_piles(part, corrections, peils[0])
    return files


def _planned(held: Bearing) -> PlannedPile:
    group = held.group
    capacity = held.capacity if held.is_exact and held.level == group.level else None
    return PlannedPile(
        round(group.pile.shaft * 1000, 1) if group.pile.shaft else None,
        group.level,
        group.amount("load"),
        group.count,
        group.document,
        *group.place,
        type=group.pile.type,
        base_mm=round(group.pile.base * 1000, 1) if group.pile.base else None,
        head_level=group.head.nap if group.head else None,
        length=group.amount("length"),
        tension_kn=group.amount("tension") or None,
        cpts=group.cpts,
        capacity_kn=capacity.kn if capacity else None,
        capacity=capacity.value.id if capacity else None,
        values=tuple(value.id for value in group.values.values()),
    )


def _merged(groups: Sequence[Stated]) -> list[Stated]:
    """A schedule with a row for each pile gives one group for equal piles."""
    found: dict[object, Stated] = {}
    for group in groups:
        amounts = tuple(group.amount(name) for name in ("load", "tension", "length", "capacity", "head"))
        key = group.document, group.pile, group.level, group.cpts, amounts
        known = found.get(key)
        found[key] = replace(known, count=(known.count or 0) + (group.count or 0) or None) if known else group
    return list(found.values())


def _strongest(options: Sequence[Bearing]) -> Bearing:
    """Where the files leave a choice of CPTs, only the most favourable is evidence."""
    return max(options, key=lambda one: one.capacity.kn if one.capacity else 0)


class _Comparison:
    def __init__(self, result: Result, parts: Sequence[Part], plans: list[Sheets], calculations: list[Sheets]) -> None:
        self.result, self.parts, self.plans, self.calculations = result, parts, plans, calculations
        self.advices, self.advised = advices(parts), Advised(result)
        self.text = " ".join(text_of(part.document.pages) for part in self.advices if part.document)
        self.planned = _merged([group for sheets in plans for group in sheets.piles])
        self.calculated = _merged([group for sheets in calculations for group in sheets.piles])
        self.calculated = [self._completed(group) for group in self.calculated]
        self.is_tension_mentioned = words.has("paper.tension_capacity", self.text)
        self.held = [self._bearing(group) for group in self.planned]

    def _bearing(self, group: Stated) -> Bearing:
        meant = pile_rules.meant_level(group, self.advised, self.calculated)
        level = group.level if meant is None else meant
        return _strongest([bearing(group, PLAN, cpts, level, self.advised) for cpts in self._cpts(group)])

    def _cpts(self, group: Stated) -> list[tuple[str, ...]]:
        """The CPTs that may hold for a planned pile. A note on the plan, or the advice, may divide the site."""
        if group.cpts:
            return [group.cpts]
        noted = [zone for sheets in self.plans for zone in sheets.zones if self.advised.keys_of(zone)]
        dividing = " ".join(text for text in re.split(r"\.\s", self.text) if words.has("pile.zone", text))
        advised = [cpts_of(m[1] or m[2]) for m in words.pattern("pile.cpts").finditer(" ".join(dividing.split()))]
        zones = [keys for zone in (*noted, *advised) if (keys := self.advised.keys_of(zone))]
        chosen = [one.cpts for one in twins_of(group, self.calculated) if one.cpts]
        return [cpts for cpts in chosen if self.advised.keys_of(cpts) in zones] or noted or [()]

    def _completed(self, group: Stated) -> Stated:
        """A calculation may leave the size or level of a pile to the plan, which has the same load."""
        twins = [
            twin
            for twin in twins_of(group, self.planned)
            if (group.pile.shaft is None or is_same_size(group.pile.shaft, twin.pile.shaft))
            and group.level in (None, twin.level)
        ]
        if (group.pile.shaft and group.tip) or len({(twin.pile, twin.level) for twin in twins}) != 1:
            return group
        placed = {name: value for name, value in twins[0].values.items() if name in ("size", "tip")}
        return replace(group, pile=twins[0].pile, tip=twins[0].tip, values=placed | group.values)

    def run(self) -> Iterator[Finding | Gap]:
        yield from self._what_was_read()
        if not self.advices:
            return
        if self.advised.net:
            for held in self.held:
                yield from self._owned(held.group.document, self._planned(held))
            for group in self.calculated:
                yield from self._owned(group.document, self._calculated(group))
            yield from self._loose()
        elif self.planned or self.calculated:
            yield Gap("check", _NO_CAPACITIES, blocking=True)
        citing = [(PLAN, sheets.passages) for sheets in self.plans]
        citing += [(CALCULATION, sheets.passages) for sheets in self.calculations]
        others = [part for role in ("pile_plan", "structural", "other") for part in self.parts if part.role == role]
        for advice in self.advices:
            yield from self._owned(advice.name, paper_rules.missing_cpts(advice, self.parts, self.result))
            if citing:
                yield from self._owned(advice.name, paper_rules.address(advice, others))
                yield from self._owned(advice.name, paper_rules.revision(advice, citing))

    @staticmethod
    def _owned(document: str, items: Iterator[Finding | Gap]) -> Iterator[Finding | Gap]:
        return (item if isinstance(item, Gap) else of(document, item) for item in items)

    def _what_was_read(self) -> Iterator[Gap]:
        if not self.plans:
            yield Gap("check", _NO_PLAN)
        for sheets in (*self.plans, *self.calculations):
            read = sum(group.count or 0 for group in sheets.piles)
            if not sheets.piles:
                is_needed = sheets in self.plans and not self.planned
                yield Gap("check", _NO_PILES.format(name=sheets.name), blocking=is_needed, document=sheets.name)
            elif sheets in self.plans and sheets.total and sheets.total > read:
                reason = _MISCOUNTED.format(name=sheets.name, total=sheets.total, read=read)
                yield Gap("check", reason, blocking=True, document=sheets.name)

    def _planned(self, held: Bearing) -> Iterator[Finding | Gap]:
        group, advised = held.group, self.advised
        readings = [part.reading for part in self.advices if part.reading]
        types = [name for reading in readings for name in reading.about.pile_types]
        types = types or [said.meaning for one in readings for said in one.statements if said.topic == "pile_type"]
        found = [
            *pile_rules.pile_type(group, types),
            *pile_rules.size(group, advised),
            *pile_rules.tip(group, advised, self.calculated, words.has("paper.interpolation", self.text)),
        ]
        is_covered = not any(isinstance(item, Finding) and item.rule != TYPE.code for item in found)
        twins = twins_of(group, self.calculated)
        yield from found
        yield from pile_rules.against_calculation(group, self.calculated) if is_covered else ()
        yield from pile_rules.length(group)
        same = [twin.values["load"] for twin in twins if self._is_same_pile(twin, held)]
        if held.is_exact or not twins:  # else the calculation has this load on another pile, and is checked itself
            yield from load_rules.load(held, advised, same, is_certain=True)
        yield from load_rules.coverage(held, advised)
        if len({frozenset(cpts) for cpts in self._cpts(group)}) > 1:
            yield pile_rules.gap(group, _WHICH_CPTS.format(piles=piles(group)))
        yield from load_rules.assumed(held, advised, is_certain=True)
        pulled = [
            one.values["tension"]
            for one in self.calculated
            if one.amount("tension") == group.amount("tension") and "tension" in one.values
        ]
        yield from load_rules.tension(held, advised, pulled, self.is_tension_mentioned)

    @staticmethod
    def _is_same_pile(group: Stated, held: Bearing) -> bool:
        is_level = group.level is not None and held.level is not None and abs(group.level - held.level) < SAME_LEVEL
        return is_level and is_same_size(group.pile.shaft, held.group.pile.shaft)

    def _calculated(self, group: Stated) -> Iterator[Finding | Gap]:
        """The plan says which CPTs hold for a pile, so the calculation cannot choose a better one."""
        same = [held.group for held in self.held if self._is_same_pile(group, held)]
        on_plan = twins_of(group, same) or same or twins_of(group, self.planned)
        options = [cpts for one in on_plan for cpts in self._cpts(one)] or [group.cpts]
        held = _strongest([bearing(group, CALCULATION, cpts, group.level, self.advised) for cpts in options])
        is_certain = bool(on_plan) and (not group.cpts or self.advised.keys_of(group.cpts) == held.cpts)
        is_certain &= group.tip is not None and group.tip.datum is not None
        yield from load_rules.assumed(held, self.advised, is_certain)
        load, assumed = group.amount("load") or 0, group.amount("capacity")
        is_shared = (group.count or 1) > 1 and (assumed is None or load > assumed)  # it may be that of a whole cap
        if held.is_exact and not twins_of(group, same) and not is_shared:
            planned = [twin.values["load"] for twin in twins_of(group, self.planned)]
            yield from load_rules.load(
                held, self.advised, planned, is_certain and assumed is not None and load <= assumed
            )
        if all(one.amount("tension") != group.amount("tension") for one in self.planned):
            yield from load_rules.tension(held, self.advised, (), self.is_tension_mentioned)

    def _loose(self) -> Iterator[Finding | Gap]:
        """Capacities and tension that a note or a table gives to no pile in particular."""
        for group in (self._completed(group) for sheets in self.calculations for group in sheets.loose):
            if "capacity" in group.values and group.pile.shaft:  # a column may carry that load too: ask for a cause
                found = (one for one in self._calculated(group) if isinstance(one, Finding) and one.cause)
                yield from self._owned(group.document, found)
        known = max((group.amount("tension") or 0 for group in (*self.planned, *self.calculated)), default=0)
        for source, files in ((PLAN, self.plans), (CALCULATION, self.calculations)):
            groups = [group for sheets in files for group in sheets.loose if group.names_piles]
            worst = max(groups, key=lambda group: group.amount("tension") or 0, default=None)
            if worst and (worst.amount("tension") or 0) > known:
                known = worst.amount("tension") or 0
                held = Bearing(worst, source, None, None, None, is_exact=False)
                yield from self._owned(
                    worst.document, load_rules.tension(held, self.advised, (), self.is_tension_mentioned)
                )
