"""What became of each trace and each of the report's CPTs."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress

from paaltoets.core.arrays import floats
from paaltoets.core.bearing import qc_III_limit
from paaltoets.core.cpt import NotComputable
from paaltoets.core.koppejan import lowest_means
from paaltoets.model import CptUse, Gap, Text, TipZones, Working, cpt_keys
from paaltoets.proof.lookup.printed import by_digits
from paaltoets.proof.lookup.scopes import RESULTS
from paaltoets.rules.context import Context
from paaltoets.rules.from_cpt import shaft, tip
from paaltoets.rules.from_cpt.cases import Case, cases_of
from paaltoets.rules.from_cpt.comparison import Unknown
from paaltoets.rules.from_cpt.matching import Match, Matches, source_of
from paaltoets.rules.from_cpt.sounding import nap
from paaltoets.rules.norm.common import grouped, listed, say
from paaltoets.rules.registry import Outcome, Rule, Yield

_MOST_LISTED = 8
_BASES = {
    "number": Text("alleen het nummer is gelijk", "only the number is the same"),
    "ground": Text(
        "de naam verschilt, maar het maaiveld is gelijk", "the name differs, but the ground level is the same"
    ),
    "only": Text("het is de enige sondering", "it is the only CPT"),
}


def uses(ctx: Context, matches: Matches) -> Iterator[Yield]:
    values = [v for v in ctx.all(*RESULTS) if v.scope.tip_level is not None and v.scope.direction != "tension"]
    cases = grouped(cases_of(ctx, matches, values), lambda case: case.match)
    for match in matches.by_key.values():
        by_tip = grouped(cases.get(match, ()), lambda case: case.tip)
        widest = [max(same, key=_size) for same in by_tip.values()]
        zones = sorted(_zones(match, widest), key=lambda one: -one.tip_level)
        yield CptUse(match.trace, match.name or match.trace.name, tuple(zones))
        if match.basis in _BASES:
            yield say(
                "‘{trace}’ ({source}) is gebruikt als sondering {name} van het rapport: {why}.",
                "‘{trace}’ ({source}) was used as the report's CPT {name}: {why}.",
                trace=match.trace.name,
                source=source_of(match.trace),
                name=match.name or match.trace.name,
                why=_BASES[match.basis],
            )
    yield from (CptUse(trace, None) for trace in matches.unused if not matches.is_second_copy(trace))


def _size(case: Case) -> float:
    pile = case.value.scope.pile
    return (pile and (pile.base or pile.shaft)) or 0.0


def _zones(match: Match, cases: list[Case]) -> Iterator[TipZones]:
    alike = defaultdict(list)
    for case in cases:
        with suppress(NotComputable, Unknown):
            match.bands.cpt.require(*tip.stretch(case))
            alike[case.feet[0].D_eq, qc_III_limit(tip.must_cap(case), "2017")].append(case)
    for (D_eq, start), same in alike.items():
        bottoms = lowest_means(match.bands.cpt, floats([case.tip for case in same]), D_eq, start)[1]
        for case, bottom in zip(same, bottoms.tolist(), strict=True):
            try:
                friction_top = round(shaft.friction_zone(case)[0], 3)
            except Unknown:
                friction_top = None
            top, drag = tip.stretch(case)[0], case.ctx.find("nsf_bottom", case.value)
            yield TipZones(case.tip, round(top, 3), round(bottom, 3), friction_top, drag.amount if drag else None)


def unmatched(ctx: Context, matches: Matches) -> Iterator[Gap]:
    for key, traces in matches.ambiguous.items():
        if key not in matches.by_key:
            yield _gap(
                'Sondering {name} kan {sources} zijn. Kies met --cpt "{name}=BESTAND".',
                'CPT {name} may be {sources}. Choose with --cpt "{name}=FILE".',
                name=matches.names[key],
                sources=listed(map(source_of, traces), Text("of", "or")),
            )
    missing = [
        name
        for key, name in matches.names.items()
        if key not in {*matches.by_key, *matches.aliases, *matches.ambiguous}
    ]
    if missing:
        yield _gap(
            "Voor sondering {names} is geen bestand of leesbare grafiek gevonden; qc is daar niet getoetst.",
            "No file or readable plot was found for CPT {names}; qc was not checked there.",
            names=_some([Text(name, name) for name in missing]),
        )
    if spare := [trace for trace in matches.unused if not matches.is_second_copy(trace)]:
        yield _gap(
            "Niet gekoppeld aan een berekening in het rapport: {traces}. Koppel zo nodig met --cpt NAAM=BESTAND.",
            "Not matched to a calculation in the report: {traces}. If need be, match with --cpt NAME=FILE.",
            traces=_some(
                [say("{name} ({source})", "{name} ({source})", name=t.name, source=source_of(t)) for t in spare]
            ),
        )
    loose = [v for v in ctx.all("qc_I", "qb_max", "Rb_cal") if not v.scope.statistic and ctx.status(v) == "input"]
    if loose := [v for v in loose if not matches.of(v) and (not v.scope.cpt or len(cpt_keys(v.scope.cpt)) > 1)]:
        reason = Text(
            "Een berekening die niet bij één sondering hoort, is niet met de sonderingen vergeleken.",
            "A calculation that does not belong to one CPT was not compared with the CPTs.",
        )
        yield Gap("cpt", reason, loose[0].page, loose[0].bbox)


def _gap(nl: str, en: str, **fields: Text | str) -> Gap:
    return Gap("cpt", say(nl, en, **fields))


def _some(items: list[Text]) -> Text:
    rest = len(items) - _MOST_LISTED
    return listed([*items[:_MOST_LISTED], say("{n} andere", "{n} more", n=rest)] if rest > 1 else items)


def ground_level(rule: Rule, ctx: Context, match: Match, numbers_agree: bool) -> Iterator[Yield]:
    level = match.trace.ground_level
    if level is None:
        return
    line = say("maaiveld van {cpt} = {level}", "ground level of {cpt} = {level}", cpt=match.title, level=nap(level))
    for value in match.same_ground:
        if by_digits(value).low - 0.005 <= level <= by_digits(value).high + 0.005 and match.basis != "ground":
            ends = sorted((level - half) / value.scale for half in (0.005, -0.005))
            yield Outcome(value.id, "verified", Working("ground_level.cpt", None, ends[0], ends[1], line))
    stated = [value for value in match.stated_ground if ctx.status(value) != "discrepant"]
    if not match.other_ground or not stated:
        return
    message = say(
        "Het rapport geeft als maaiveld {stated}; {cpt} geeft {level}.",
        "The report gives the ground level as {stated}; {cpt} gives {level}.",
        stated=nap(stated[0].amount),
        cpt=match.title,
        level=nap(level),
    )
    if numbers_agree:
        ending = Text("De berekening past verder bij deze sondering.", "The calculation otherwise fits this CPT.")
        yield rule.finding(message + ending, stated[:1], stated, severity="note", group="ground")
        return
    ending = Text(
        "Dit kan een andere sondering of een ander peil zijn, of het terrein is afgegraven of opgehoogd.",
        "This may be another CPT or another datum, or the site was dug off or raised.",
    )
    request = Text(
        "Geef aan met welke sondering en welk maaiveld is gerekend.",
        "State which CPT and which ground level were used.",
    )
    yield rule.finding(message + ending, stated[:1], stated, request=request, group="ground")
