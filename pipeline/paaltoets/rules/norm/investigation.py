"""The site investigation: how many CPTs, how deep and how far apart."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from statistics import mean

from paaltoets.core import tables
from paaltoets.model import CAPACITIES, Box, Text, Value, number
from paaltoets.rules.context import Context
from paaltoets.rules.from_cpt.matching import Matches
from paaltoets.rules.norm.common import (
    and_others,
    beside,
    edition_at,
    grouped,
    not_checked,
    open_values,
    per_pile,
    say,
    with_caveat,
)
from paaltoets.rules.norm.piles import equivalent_diameter
from paaltoets.rules.norm.site import cpt_names, distinct, same_cpt
from paaltoets.rules.registry import Rule, Yield, rule

_POLICY = Text("het beleid", "the policy")
_NORM = Text("de norm", "the norm")
_TRAJECTORY_DEPTH = 4  # times Deq
_OTHER_SITE = 2000.0  # m; coordinates this far apart are not of one building site


def _capacities(ctx: Context) -> list[Value]:
    return per_pile(ctx.all(*CAPACITIES, "Rc_cal"))


def _limit(
    ctx: Context, name: tables.Constant, local: float | None, near: Value
) -> tuple[tables.Fact[float] | None, Text]:
    """The policy's limit, or else the norm's; and whose it is."""
    if local is not None:
        return tables.Fact(float(local), ""), _POLICY
    return tables.constant(name, edition_at(ctx, near)), _NORM


@rule(
    "norm-cpt-count",
    Text("Te weinig sonderingen", "Too few CPTs"),
    "3.2.3",
    "warning",
    Text(
        "Waarschuwt als het hele rapport op één sondering berust, of op minder dan het beleid vraagt. Rekenen per "
        "sondering met n = 1 is iets anders, en is gebruikelijk.",
        "Warns when the whole report rests on one CPT, or on fewer than the policy asks for. Calculating per CPT with "
        "n = 1 is something else, and usual.",
    ),
)
def cpt_count(rule: Rule, ctx: Context) -> Iterator[Yield]:
    if not (capacities := _capacities(ctx)):
        return
    least, whose = _limit(ctx, "cpt_count_min", ctx.policy.limits.min_cpts, capacities[0])
    names = cpt_names(ctx)
    # `N ≤ 3` beside the ξ for one CPT names a column of the table, and counts nothing.
    stated = [n for n in ctx.all("n_cpts") if not (xi := ctx.find("xi3", n)) or xi.amount < 1.39]
    count = max([len(names), *(int(n.amount) for n in stated)])
    if not least or count >= least.value:
        return
    if not names:
        yield not_checked(
            "Het aantal sonderingen is niet getoetst: er zijn geen sondeernummers gevonden.",
            "The number of CPTs was not checked: no CPT names were found.",
        )
        return
    message = say(
        "In het rapport is maar {found} gevonden; {whose} vraagt er ten minste {least}.",
        "Only {found} found in the report; {whose} asks for at least {least}.",
        found=say("één sondering ({name})", "one CPT ({name}) was", name=names[0]),
        whose=whose,
        least=least.value,
    )
    if count > 1:
        message = say(
            "In het rapport zijn {n} sonderingen gevonden; {whose} vraagt er ten minste {least}.",
            "{n} CPTs were found in the report; {whose} asks for at least {least}.",
            n=count,
            whose=whose,
            least=least.value,
        )
    request = say(
        "Onderbouw het advies met ten minste {least} sonderingen, voordat de palen worden aangebracht.",
        "Support the advice with at least {least} CPTs, before the piles are installed.",
        least=least.value,
    )
    yield rule.finding(with_caveat(message, least), request=request)


@dataclass(frozen=True, slots=True)
class _End:
    cpt: str | None  # None: a depth that is stated for the whole investigation
    level: float
    value: Value | None = None


@rule(
    "norm-cpt-depth",
    Text("Sondering niet diep genoeg", "CPT not deep enough"),
    "3.2.3",
    "warning",
    Text(
        "Vergelijkt het einde van elke sondering met de paalpuntniveaus. Minder dan 4·Deq onder een punt is een "
        "waarschuwing, want dan is qb;max niet te bepalen. Minder dan 5 m (of de diepte van het beleid) is een "
        "waarschuwing als het voor alle niveaus geldt, en anders een opmerking.",
        "Compares the end of each CPT with the tip levels. Less than 4·Deq below a tip is a warning, since qb;max "
        "cannot be determined then. Less than 5 m (or the policy's depth) is a warning when it holds for all levels, "
        "and otherwise a note.",
    ),
)
def cpt_depth(rule: Rule, ctx: Context) -> Iterator[Yield]:
    tips = [value for value in _capacities(ctx) if value.scope.tip_level is not None]
    if not tips:
        return
    ends = [_End(value.scope.cpt, value.amount, value) for value in open_values(ctx, "cpt_end_level")]
    matches = Matches(ctx)
    least, whose = _limit(ctx, "cpt_depth_min", ctx.policy.limits.min_cpt_depth_below_tip_m, tips[0])
    found, compared = [], False
    for name, values in grouped(tips, lambda value: value.scope.cpt).items():
        levels = {value.scope.tip_level or 0.0: value for value in values}
        own = [end for end in ends if not end.cpt or not name or same_cpt(end.cpt, name)]
        if match := matches.of(values[0]):
            own.append(_End(name or match.trace.name, match.trace.level[-1] - match.trace.level_error))
        # An end above every tip is a depth below ground, or another borehole.
        if not own or (end := min(own, key=lambda end: end.level)).level > max(levels) + 1:
            continue
        compared, deepest = True, levels[min(levels)]
        reach = _TRAJECTORY_DEPTH * (equivalent_diameter(ctx, deepest) or 0)
        short = min(levels) - end.level < reach
        if short or (least and min(levels) - end.level < least.value - 1e-6):
            everywhere = least is not None and max(levels) - end.level < least.value
            found.append((min(levels) - end.level, short, short or everywhere or whose is _POLICY, end, deepest, reach))
    if not compared:
        yield not_checked(
            "De diepte van de sonderingen is niet getoetst: hun eindniveau is niet gevonden.",
            "The depth of the CPTs was not checked: their end level was not found.",
        )
    if not found:
        return
    _, short, grave, end, deepest, reach = min(found, key=lambda case: (not case[1], not case[2], case[0]))
    message = say(
        "{cpt} eindigt op NAP {end} m, bij een diepste paalpunt van NAP {tip} m.",
        "{cpt} ends at NAP {end} m, with the deepest tip at NAP {tip} m.",
        cpt=say("Sondering {x}", "CPT {x}", x=end.cpt) if end.cpt else Text("Het onderzoek", "The investigation"),
        end=number(end.level, 2),
        tip=number(deepest.scope.tip_level or 0, 2),
    )
    if short or not least:
        message += say(
            "Voor qb;max is {reach} m (4·Deq) onder de punt nodig.",
            "qb;max needs {reach} m (4·Deq) below the tip.",
            reach=number(reach, 2),
        )
    else:
        asked = say(
            "Volgens {whose} moet een sondering tot {least} m onder de punt reiken.",
            "By {whose} a CPT reaches {least} m below the tip.",
            whose=whose,
            least=least.value,
        )
        message = with_caveat(message + asked, least)
    request = Text(
        "Toon met diepere sonderingen aan dat onder de paalpunten geen slappe laag ligt.",
        "Show with deeper CPTs that no weak layer lies below the tips.",
    )
    yield rule.finding(
        and_others(message, len(found) - 1),
        [end.value] if end.value else [],
        [case[4] for case in found],
        severity="warning" if grave else "note",
        request=request,
    )


@rule(
    "norm-cpt-spacing",
    Text("Sonderingen ver uit elkaar", "CPTs far apart"),
    "3.2.3(6)(e)",
    "warning",
    Text(
        "Waarschuwt als een sondering meer dan 25 m (of de afstand van het beleid) van de dichtstbijzijnde andere "
        "ligt. Verschilt Rc;cal op één niveau meer dan 30 of 40 % van het gemiddelde, dan is de gemiddelde afstand ten "
        "hoogste 20 of 15 m; dat is een waarschuwing als geen enkel niveau voldoet. De plattegrond van het bouwwerk "
        "wordt niet gelezen.",
        "Warns when a CPT lies more than 25 m (or the policy's distance) from the nearest other. Where Rc;cal at one "
        "level differs by more than 30 or 40 % of its mean, the mean distance is 20 or 15 m at most; that is a warning "
        "when no level complies. The plan of the structure is not read.",
    ),
)
def cpt_spacing(rule: Rule, ctx: Context) -> Iterator[Yield]:
    capacities = _capacities(ctx)
    if not capacities or len(cpt_names(ctx)) < 2:
        return
    most, whose = _limit(ctx, "cpt_spacing_max", ctx.policy.limits.max_cpt_spacing_m, capacities[0])
    points, where = _positions(ctx)
    nearest = {
        name: min(math.dist(point, other) for key, other in points.items() if key != name)
        for name, point in (points.items() if len(points) > 1 else ())
    }
    if not most:
        return
    # With one CPT's place unknown, any other may have it for a neighbour.
    used = distinct(value.scope.cpt for value in capacities if value.scope.cpt)
    complete = all(any(same_cpt(name, known) for known in points) for name in used)
    if not nearest or not complete or max(nearest.values()) > _OTHER_SITE:
        yield not_checked(
            "De afstand tussen de sonderingen is niet getoetst: hun coördinaten zijn niet (alle) gevonden.",
            "The distance between the CPTs was not checked: their coordinates were not (all) found.",
        )
        return
    request = Text(
        "Laat bijsonderen, zodat de sonderingen ten hoogste {most} m uit elkaar liggen.",
        "Have further CPTs made, so that they lie at most {most} m apart.",
    )
    if far := [name for name, distance in nearest.items() if round(distance) > most.value]:
        name = max(far, key=lambda name: nearest[name])
        message = say(
            "Sondering {name} ligt {distance} m van de dichtstbijzijnde andere; {whose} laat {most} m toe.",
            "CPT {name} lies {distance} m from the nearest other; {whose} allows {most} m.",
            name=name,
            distance=number(nearest[name]),
            whose=whose,
            most=most.value,
        )
        yield rule.finding(
            and_others(message, len(far) - 1), request=request.format(most=number(most.value)), place=where
        )
        return
    spread, grid = min(_spreads(ctx), default=0.0), mean(nearest.values())
    allowed = next((size for share, size in tables.CPT_GRID.value if spread <= share), tables.CPT_GRID.value[-1][1])
    if spread > tables.CPT_GRID.value[0][0] and round(grid) > allowed:
        message = say(
            "Op elk paalpuntniveau verschilt de draagkracht ten minste {spread} % tussen de sonderingen. Daarbij hoort "
            "een gemiddelde afstand van ten hoogste {allowed} m; hier is die {grid} m.",
            "At every tip level the capacity differs by at least {spread} % between the CPTs. That calls for a mean "
            "distance of {allowed} m at most; here it is {grid} m.",
            spread=number(100 * spread),
            allowed=allowed,
            grid=number(grid),
        )
        yield rule.finding(
            with_caveat(message, tables.CPT_GRID), request=request.format(most=number(allowed)), place=where
        )


def _positions(ctx: Context) -> tuple[dict[str, tuple[float, float]], tuple[int, Box] | None]:
    """From the report or from the files, never mixed: their coordinate systems may differ."""
    pairs = [(x, y) for x in open_values(ctx, "x") if x.scope.cpt and (y := beside(ctx, "y", x))]
    printed = {x.scope.cpt or "": (x.amount, y.amount) for x, y in pairs}
    filed = {trace.name: trace.position for trace in ctx.traces if trace.position and any(trace.position)}
    points = printed if len(printed) >= len(filed) else filed
    where = (pairs[0][0].page, pairs[0][0].bbox) if pairs and points is printed else None
    return {name: points[name] for name in distinct(points) if name in points}, where


def _spreads(ctx: Context) -> Iterator[float]:
    """(highest − lowest)/mean over the CPTs, for each pile and level."""
    forces = [value for value in per_pile(open_values(ctx, "Rc_cal") or open_values(ctx, "Rc_d")) if value.scope.cpt]
    for values in grouped(forces, lambda v: (v.scope.pile, v.scope.tip_level, v.scope.variant)).values():
        each = list({value.scope.cpt: value.amount for value in values}.values())
        if len(each) > 1 and min(each) > 0:
            yield (max(each) - min(each)) / mean(each)
