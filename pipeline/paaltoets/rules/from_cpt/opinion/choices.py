"""What the author chose, against the CPT: the negative friction, the zones, and the reduction for an excavation."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from paaltoets.core.arrays import Array, floats
from paaltoets.core.opinion.compression import Opinion
from paaltoets.core.opinion.given import DEEP_PIT
from paaltoets.core.opinion.soil import SOFT_LEFT
from paaltoets.model import Text, number
from paaltoets.rules.context import Context
from paaltoets.rules.from_cpt import study
from paaltoets.rules.from_cpt.comparison import Comparison
from paaltoets.rules.from_cpt.opinion.columns import Column, survey
from paaltoets.rules.from_cpt.opinion.excess import Excess, excesses, values, worst
from paaltoets.rules.from_cpt.sounding import nap
from paaltoets.rules.norm.common import grouped, say, shown
from paaltoets.rules.registry import Rule, Yield, rule

_WORTH_ASKING = 0.03  # of the capacity
_LIGHTEST = 0.9  # of the lightest estimate of Fnk
_ALIKE = 0.15  # of Fnk: what usual weights and water levels differ by
_SHORT = 0.005  # of the capacity, beyond that
_PEAT, _FILL = 1.0, 1.0  # m


def _pushed(ctx: Context) -> list[Column]:
    return [column for column in survey(ctx).columns if not column.shared and column.quantity != "Rt_d"]


def _by_cpt(found: list[Excess]) -> list[list[Excess]]:
    groups = grouped(found, lambda one: one.column.match).values()
    return [same for same in groups if worst(same).share >= _WORTH_ASKING]


def costs(ctx: Context) -> dict[str, float]:
    """By how many kN a questioned choice raises each capacity."""
    groups = (*too_light(ctx), *misplaced(ctx), *unreduced(ctx))
    return {one.value.id: one.kn for same in groups for one in same}


def _revealed(column: Column) -> Opinion:
    """With the negative friction down to where the table shows that shaft friction starts."""
    opinion, highest = column.opinion, column.opinion.profile.zone("highest", column.opinion.tips)
    top = np.minimum(column.fit.friction_top[column.place] if column.fit else np.nan, highest)
    top = np.where(np.isnan(opinion.friction_top), top, opinion.friction_top)
    bottom = _with(opinion, (opinion.nsf_bottom, top)).zones("high")[0]
    if opinion.given.fill >= _FILL:  # a value that fits the usual zone without the fill is held to that zone
        usual = opinion.profile.zone("thick", opinion.tips)
        bare = _with(opinion, fill=0.0, surcharge=0.0).drag(opinion.piles[0], "best", usual)
        fits = (np.abs(opinion.Fnk_d - bare) <= _ALIKE * bare) & np.isnan(opinion.nsf_bottom) & ~(top >= highest)
        bottom = np.where(fits, np.minimum(usual, bottom), bottom)
    return _with(opinion, (bottom, opinion.friction_top))


@study.per_report
def too_light(ctx: Context) -> list[list[Excess]]:
    found: list[Excess] = []
    for column in _pushed(ctx):
        opinion = column.opinion
        if (opinion.Fnk_d > 0).any():  # none at all is for norm-nsf-omitted
            short = _LIGHTEST * _revealed(column).negative("high") - opinion.Fnk_d
            light = (opinion.Fnk_d > 0) & (short > np.maximum(_SHORT * column.printed, 1.0))
            found += excesses(column, light, opinion.negative("best") - opinion.Fnk_d)
    return _by_cpt(found)


@rule(
    "cpt-negative-friction",
    Text("De negatieve kleef is lager dan de sondering toelaat", "Negative skin friction is below what the CPT allows"),
    "7.3.2.2",
    "warning",
    Text(
        "Waarschuwt als Fnk;d lager is dan 90 % van de lichtste schatting uit de sondering, met de aangekondigde "
        "ophoging.",
        "Warns when Fnk;d is under 90 % of the lightest estimate from the CPT, announced fill included.",
    ),
)
def negative_friction(rule: Rule, ctx: Context) -> Iterator[Yield]:
    for same in too_light(ctx):
        first = worst(same)
        opinion, at, printed = _revealed(first.column), first.at, first.row.Fnk_d
        message = say(
            "Het rapport rekent met Fnk;d = {printed} kN. Uit {cpt} volgt ongeveer {best} kN, en met de lichtste "
            "grond tot {level} nog {least} kN.",
            "The report uses Fnk;d = {printed} kN. From {cpt} it is about {best} kN, and with the lightest soil down "
            "to {level} still {least} kN.",
            printed=number(printed),
            cpt=first.column.match.title,
            best=number(first.column.opinion.negative("best")[at]),
            level=nap(opinion.zones("high")[0][at]),
            least=number(opinion.negative("high")[at]),
        )
        cause = Text(
            "Een kortere zone, groepswerking of een glijlaag kan dit verklaren.",
            "A shorter zone, group action or a slip coat may explain this.",
        )
        bare = _with(opinion, fill=0.0, surcharge=0.0)
        if opinion.site.load("light") and printed >= _LIGHTEST**2 * bare.negative("high")[at]:
            cause = Text(
                "De waarde past bij een berekening zonder de ophoging of bovenbelasting die het rapport noemt.",
                "The value fits a calculation without the fill or surcharge that the report mentions.",
            )
        drags = [drag for one in (first, *same) if (drag := one.row.sources.get("Fnk_d"))]
        yield rule.finding(
            message + first.cost,
            drags[:1] or [first.value],
            [*drags, *values(same)],
            effect=first.effect,
            cause=cause,
            request=Text(
                "Toon de berekening van de negatieve kleef, met lagen, grondwater en ophoging.",
                "Show the calculation of the negative skin friction, with its layers, groundwater and fill.",
            ),
            group="light",
        )


def _with(opinion: Opinion, zones: tuple[Array, Array] | None = None, **given: float | None) -> Opinion:
    """The same rows with other zones or another site, and with no Fnk printed."""
    bottom, top = zones or (opinion.nsf_bottom, opinion.friction_top)
    changed = replace(opinion.given, **given)  # type: ignore[arg-type]
    return type(opinion)(opinion.profile, opinion.piles, opinion.tips, changed, nsf_bottom=bottom, friction_top=top)


def _highest_level(opinion: Opinion, printed: Array) -> Array:
    """Where a zone that is printed here must end at the least; NaN when it may stay."""
    soil, level = opinion.profile, np.minimum(np.nan_to_num(printed, nan=-1e3), opinion.site.surface)
    own = opinion.least_bottom
    settles = opinion.given.settling & (soil.thickness(soil.very_soft, level, own) > SOFT_LEFT)
    return floats(np.where(settles, own, np.nan))


def _under_peat(opinion: Opinion) -> Array:
    """The bottom of the deepest peat that the printed shaft friction passes through, or NaN."""
    soil = opinion.profile
    tops, bottoms = soil.runs(soil.peat, _PEAT)
    bottom = np.maximum(np.append(np.nan, bottoms)[np.searchsorted(-tops, -opinion.tips)], opinion.tips)
    top = np.minimum(opinion.friction_top, opinion.site.surface)
    return floats(np.where(top - bottom >= _PEAT, bottom, np.nan))


@study.per_report
def misplaced(ctx: Context) -> list[list[Excess]]:
    found: list[Excess] = []
    for column in _pushed(ctx):
        opinion = column.opinion
        if np.isnan(opinion.nsf_bottom).all() and np.isnan(opinion.friction_top).all():
            continue
        bottom = _highest_level(opinion, opinion.nsf_bottom)
        top = np.fmin(_highest_level(opinion, opinion.friction_top), _under_peat(opinion))
        if (wrong := np.isfinite(bottom) | np.isfinite(top)).any():
            own = np.fmin(top, opinion.profile.zone("best", opinion.tips))
            zones = np.fmin(opinion.nsf_bottom, own), np.fmin(opinion.friction_top, own)
            as_printed, moved = (column.spread_of(_with(opinion, levels)).best for levels in (None, zones))
            found += excesses(column, wrong, as_printed - moved)
    return _by_cpt(found)


@rule(
    "cpt-zone",
    Text("De kleefzones passen niet bij de slappe lagen", "The friction zones do not fit the soft layers"),
    "7.6.2.3(c)",
    "warning",
    Text(
        "Waarschuwt als onder de negatieve kleef, of binnen de positieve, meer dan 1,5 m van het samendrukbare pakket "
        "ligt, of als de positieve kleef door 1 m veen loopt.",
        "Warns when over 1.5 m of the compressible layers lies under the negative friction zone or within the shaft "
        "friction zone, or when shaft friction passes through 1 m of peat.",
    ),
)
def zone(rule: Rule, ctx: Context) -> Iterator[Yield]:
    for same in misplaced(ctx):
        first = worst(same)
        opinion, at, soil = first.column.opinion, first.at, first.column.match.profile
        top = np.fmin(_highest_level(opinion, opinion.friction_top), _under_peat(opinion))[at]
        if np.isfinite(top):
            source, level = first.row.sources["friction_top"], top
            start = Text("De positieve kleef telt vanaf {stated}.", "Shaft friction counts from {stated}.")
        else:
            source, level = first.row.sources["nsf_bottom"], _highest_level(opinion, opinion.nsf_bottom)[at]
            start = Text("De negatieve kleef eindigt op {stated}.", "Negative skin friction ends at {stated}.")
        peat = float(soil.thickness(soil.peat, source.amount, level))
        message = start.format(stated=nap(source.amount)) + say(
            "Daaronder toont {cpt} tot {level} nog {soft} m zeer slappe grond{peat}.",
            "Below that, down to {level}, {cpt} shows {soft} m more of very soft soil{peat}.",
            cpt=first.column.match.title,
            level=nap(level),
            soft=number(float(soil.thickness(soil.very_soft, source.amount, level)), 1),
            peat=say(", waarvan {m} m veen", ", {m} m of it peat", m=number(peat, 1)) if peat >= 0.3 else "",
        )
        levels = [
            one.row.sources[name] for one in same for name in ("nsf_bottom", "friction_top") if name in one.row.sources
        ]
        yield rule.finding(
            message + first.cost,
            [source],
            [*levels, *values(same)],
            effect=first.effect,
            cause=Text(
                "Als die lagen zetten, hangt alle grond erboven aan de paal en draagt zij niet.",
                "If those layers settle, all soil above them hangs on the pile and carries nothing.",
            ),
            request=Text(
                "Toon aan dat deze lagen niet zetten, of leg beide zonegrenzen eronder.",
                "Show that these layers do not settle, or put the limits of both zones under them.",
            ),
            group="zone",
        )


@study.per_report
def unreduced(ctx: Context) -> list[list[Excess]]:
    found: list[Excess] = []
    # Where cone resistances are printed, cpt-trajectory sees this more sharply.
    seen = {one.match for one in study.tips(ctx) if isinstance(one, Comparison) and one.side != "below"}
    for column in survey(ctx).columns:
        opinion = column.opinion
        if not (column.fit and column.fit.unreduced and column.agrees) or opinion.site.dug < DEEP_PIT:
            continue
        if opinion.tension or column.match not in seen:
            kn = _with(opinion, excavation_level=None).gross.best - opinion.gross.best
            found += excesses(column, np.isfinite(kn), kn)
    return _by_cpt(found)


@rule(
    "cpt-excavation",
    Text(
        "De conusweerstand is niet gereduceerd voor de ontgraving",
        "The cone resistance is not reduced for the excavation",
    ),
    "7.6.2.3(k)",
    "warning",
    Text(
        "Waarschuwt als een tabel bij een ontgraving van 2 m of meer alleen uit de ongereduceerde sondering volgt.",
        "Warns when, under an excavation of 2 m or more, a table follows only from the unreduced CPT.",
    ),
)
def excavation(rule: Rule, ctx: Context) -> Iterator[Yield]:
    for same in unreduced(ctx):
        first = worst(same)
        site = first.column.opinion.site
        message = say(
            "Er wordt {depth} m ontgraven, tot {level}, maar waarden als {printed} volgen uit {cpt} zonder reductie. "
            "Met reductie is dat naar schatting {kn} kN minder.",
            "The site is dug {depth} m, to {level}, but values such as {printed} follow from {cpt} with no reduction. "
            "With it, that is an estimated {kn} kN less.",
            depth=number(site.dug, 1),
            level=nap(site.surface),
            printed=shown(first.value),
            cpt=first.column.match.title,
            kn=number(first.kn),
        )
        yield rule.finding(
            message,
            [first.value],
            [*filter(None, [ctx.find("excavation_level", first.value)]), *values(same)],
            effect=first.effect,
            cause=Text(
                "Ontgraven verlaagt de korrelspanning, en daarmee qc. Bij een smalle put scheelt dat weinig.",
                "Digging lowers the effective stress, and with it qc. Under a narrow pit it matters little.",
            ),
            request=Text(
                "Reduceer de conusweerstand voor de ontgraving, of licht toe waarom dat niet nodig is.",
                "Reduce the cone resistance for the excavation, or explain why that is not needed.",
            ),
            group="excavation",
        )
