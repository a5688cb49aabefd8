"""Each advised capacity against its range, its ceiling and the fit through its table."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from paaltoets.core.arrays import Array
from paaltoets.core.opinion.given import DEEP_PIT
from paaltoets.model import QUANTITIES, Gap, SecondOpinion, Text, localised, number
from paaltoets.rules.context import Context
from paaltoets.rules.from_cpt import study
from paaltoets.rules.from_cpt.comparison import joined
from paaltoets.rules.from_cpt.opinion import choices
from paaltoets.rules.from_cpt.opinion.assumed import worded
from paaltoets.rules.from_cpt.opinion.columns import Column, survey
from paaltoets.rules.from_cpt.opinion.excess import Excess, excesses, values, worst
from paaltoets.rules.from_cpt.sounding import why
from paaltoets.rules.from_cpt.trust import SCANNED_TRACE
from paaltoets.rules.norm.common import and_others, grouped, listed, say
from paaltoets.rules.registry import Opined, Rule, Yield, rule

_LEAST_EXCESS = 5.0  # kN
_STRAY = 1.05  # a row that alone passes the range must do so by this factor
_OLD_ALPHA_P = 1 / 0.7
_LOWEST_XI = 0.91  # ξ4 of ten CPTs under a stiff structure

_REQUEST = Text(
    "Toon de berekening van deze draagkracht: conusweerstanden, kleefzones, negatieve kleef en factoren.",
    "Show the calculation of this capacity: cone resistances, friction zones, negative skin friction and factors.",
)


@study.per_report
def _above_range(ctx: Context) -> list[Excess]:
    """Without the rows that a finding on one of the author's choices explains."""
    found: list[Excess] = []
    explained = choices.costs(ctx)
    for column in survey(ctx).columns:
        spread = column.spread
        least = np.array([row.least - explained.get(row.value.id, 0.0) for row in column.rows]) - _LEAST_EXCESS
        above = least > spread.high
        if above.sum() < max(len(above) / 2, 2):
            above = least > _STRAY * spread.high
        found += excesses(column, above, column.printed - _right(column))
    # A capacity for several CPTs is too high for sure only when the strongest does not give it.
    times = grouped((row for column in survey(ctx).columns for row in column.rows), lambda row: row.value.id)
    return [
        min(same, key=lambda one: one.kn)
        for identity, same in grouped(found, lambda one: one.value.id).items()
        if len(same) == len(times[identity])
    ]


def _right(column: Column) -> Array:
    """The fit knows the author's own zones and Fnk, so where it explains the excess it beats the best estimate."""
    fit, spread = column.fit, column.spread
    if not fit or not column.agrees:
        return spread.best
    if fit.inflated:
        return np.minimum(column.fitted * fit.lawful_scale / fit.scale, spread.high)
    return np.where(fit.too_high[column.place], np.minimum(column.fitted, spread.high), spread.best)


@rule(
    "cpt-range",
    Text(
        "De draagkracht is hoger dan de sondering aannemelijk maakt",
        "The capacity is above what the CPT makes plausible",
    ),
    "7.6.2.3",
    "error",
    Text(
        "Schat elke geadviseerde draagkracht uit de sondering, de paal en het paalpuntniveau. Boven de bandbreedte is "
        "een waarschuwing. Boven het plafond is een fout, als sondering en paal vaststaan en de norm geen uitweg "
        "biedt. Een lage waarde wordt nooit gemeld.",
        "Estimates each advised capacity from the CPT, the pile and the tip level. Above the range is a warning. Above "
        "the ceiling is an error, when CPT and pile are certain and the norm offers no way out. A low value is never "
        "questioned.",
    ),
)
def plausible_range(rule: Rule, ctx: Context) -> Iterator[Yield]:
    yield from _opinions(ctx)
    yield from _assumptions(ctx)
    for same in grouped(_above_range(ctx), lambda one: (one.column.match, one.column.quantity)).values():
        beyond = [one for one in same if one.row.least > one.column.spread.ceiling[one.at]]
        certain = [one for one in beyond if not _ways_out(ctx, one)]
        first = worst(certain or beyond or same)
        low, best, high, ceiling = (forces[first.at] for forces in first.column.spread)
        message = first.advice + say(
            "Uit {cpt} volgt ongeveer {best} kN; aannemelijk is {low} tot {high} kN.",
            "From {cpt} it is about {best} kN; {low} to {high} kN is plausible.",
            cpt=first.column.match.title,
            best=number(best),
            low=number(low),
            high=number(high),
        )
        if beyond:
            message += say(
                "Ook de gunstigste lezing, met wrijving vanaf het maaiveld{drag}, geeft maar {ceiling} kN.",
                "Even the most favourable reading, with friction from the surface{drag}, gives only {ceiling} kN.",
                drag=Text(" en zonder negatieve kleef", " and no negative friction")
                if first.column.quantity == "Rc_net_d"
                else "",
                ceiling=number(ceiling),
            )
        message = and_others(message, len(same) - 1)
        if beyond and not certain:
            doubt = joined(_ways_out(ctx, first))
            message += say("Dit is geen zekere fout: {why}.", "This is not a certain error: {why}.", why=doubt)
        yield rule.finding(
            message,
            list(dict.fromkeys([first.value, *values(certain)])),
            values(same),
            severity="error" if certain else "warning",
            clause="7.6.3.3" if first.column.opinion.tension else None,
            effect=first.effect,
            cause=_cause(first),
            request=_REQUEST,
            group=first.column.quantity,
        )


def _ways_out(ctx: Context, one: Excess) -> list[Text]:
    """Why a capacity above the ceiling may yet be right."""
    column, value = one.column, one.value
    match, setting, given = column.match, column.setting, column.setting.given
    over = one.row.least / max(column.spread.ceiling[one.at], 1.0)
    vouched = match.basis == "assigned" or (match.basis == "name" and bool(match.same_ground))
    # A plot whose scale was misread fits just as well as a table that is too high throughout.
    plotted = match.trace.origin == "plot" or match.trace.qc_error > 0
    alone = column.fit is not None and not column.fit.inflated and column.fit.too_high[column.place][one.at]
    room = (1.0 if given.xi else given.xi_for("ceiling") / _LOWEST_XI) * (
        _OLD_ALPHA_P if "alpha_p" in setting.from_table else 1.0
    )
    reasons = (
        (
            column.shared or match.other_ground or not (vouched or column.agrees),
            Text("het staat niet vast dat met deze sondering is gerekend", "it is not certain that this CPT was used"),
        ),
        (
            match.trace.scanned or (plotted and not alone),
            SCANNED_TRACE
            if match.trace.scanned
            else Text("de sondering is van een grafiek afgelezen", "the CPT was read off a plot"),
        ),
        (value.ocr or value.doubtful, Text("het getal komt uit een scan", "the number comes from a scan")),
        (
            bool(ctx.statements("load_tests")),
            Text("de factoren kunnen op proefbelastingen berusten", "the factors may rest on load tests"),
        ),
        (over <= room, Text("niet alle factoren staan in het rapport", "not all factors are in the report")),
        (
            not setting.foot_known and not alone,
            Text("de paal kan breder zijn dan de gelezen maat", "the pile may be wider than the size that was read"),
        ),
        (
            column.opinion.tension and given.spacing is not None,
            Text("het getal kan voor een paal aan de rand gelden", "the number may hold for a pile on the rim"),
        ),
    )
    return [reason for holds, reason in reasons if holds]


def _cause(one: Excess) -> Text:
    column, opinion = one.column, one.column.opinion
    if column.fit and column.agrees and column.fit.too_high[column.place][one.at]:
        return _ONE_ROW
    if opinion.tension and opinion.given.spacing:
        alone = type(opinion)(opinion.profile, opinion.piles, one.row.tip, replace(opinion.given, spacing=None))
        if one.row.least <= alone.net.high[0]:
            return say(
                "De waarde past bij een alleenstaande paal. In een stramien van {spacing} m tilt een paal niet meer "
                "op dan de grond om hem heen weegt.",
                "The value fits a single pile. In a grid of {spacing} m, a pile lifts no more than the soil around it "
                "weighs.",
                spacing=number(opinion.given.spacing, 2),
            )
    if column.fit and column.fit.inflated and column.agrees:
        return _inflation(column)
    if opinion.site.dug >= DEEP_PIT:
        return Text(
            "Mogelijk is de conusweerstand niet gereduceerd voor de ontgraving.",
            "The cone resistance may not have been reduced for the excavation.",
        )
    if opinion.tension:
        return Text(
            "Denk aan een weggelaten ξ, γs;t of γm;var;qc, of aan αs in plaats van αt.",
            "Think of an omitted ξ, γs;t or γm;var;qc, or of αs in the place of αt.",
        )
    return Text(
        "Denk aan te weinig negatieve kleef, schachtwrijving in of boven slappe lagen, een weggelaten ξ of γt, of een "
        "andere sondering.",
        "Think of too little negative friction, shaft friction in or above soft layers, an omitted ξ or γt, or another "
        "CPT.",
    )


_ONE_ROW = Text(
    "De andere rijen volgen wel uit de sondering; denk aan een overnamefout of een gemiste slappe laag onder de punt.",
    "The other rows do follow from the CPT; think of a slip in copying, or a missed weak layer under the tip.",
)


def _inflation(column: Column) -> Text:
    assert column.fit
    return say(
        "De hele tabel volgt de sondering, maar {factor} maal zo hoog als de factoren toelaten. Denk aan een "
        "weggelaten ξ of γ, een hogere paalklassefactor of een grotere paal.",
        "The whole table follows the CPT, but {factor} times as high as the factors allow. Think of an omitted ξ or γ, "
        "a higher pile class factor or a larger pile.",
        factor=number(column.fit.scale / column.fit.lawful_scale, 2),
    )


@rule(
    "cpt-fit",
    Text("De tabel is hoger dan uit haar eigen verloop volgt", "The table is above what its own course gives"),
    "7.6.2.3",
    "warning",
    Text(
        "Zoekt één schaal en per sondering één constante waarmee een tabel uit de sonderingen volgt. Lukt dat, dan is "
        "een rij of een schaal die 10 % te hoog ligt een waarschuwing.",
        "Looks for one scale, and one constant per CPT, with which a table follows from the CPTs. If there is one, a "
        "row or a scale that is 10 % too high is a warning.",
    ),
)
def table_fit(rule: Rule, ctx: Context) -> Iterator[Yield]:
    above = {one.value.id for one in _above_range(ctx)}
    fitting = (column for column in survey(ctx).columns if column.agrees)
    for columns in grouped(fitting, lambda column: id(column.fit)).values():
        fit = columns[0].fit
        assert fit
        rows = [one for c in columns for one in excesses(c, fit.too_high[c.place], c.printed - c.fitted)]
        for same in grouped(rows, lambda one: one.column.match).values():
            if same := [one for one in same if one.value.id not in above]:
                first = worst(same)
                message = first.advice + say(
                    "Met de aannames waaruit de rest van de tabel volgt, geeft {cpt} hier {fitted} kN.",
                    "With the assumptions from which the rest of the table follows, {cpt} gives {fitted} kN here.",
                    cpt=first.column.match.title,
                    fitted=number(first.column.fitted[first.at]),
                )
                yield rule.finding(
                    and_others(message, len(same) - 1),
                    [first.value],
                    values(same),
                    effect=first.effect,
                    cause=_ONE_ROW,
                    request=_REQUEST,
                    group="row",
                )
        share = 1 - fit.lawful_scale / fit.scale
        whole = [one for c in columns for one in excesses(c, c.printed > 0, c.printed * share)] if fit.inflated else []
        if whole and not any(one.value.id in above for one in whole):
            first = max(whole, key=lambda one: one.kn)
            message = first.advice + say(
                "Met de factoren die hier gelden, is dat naar schatting {kn} kN minder.",
                "With the factors that apply here, that is an estimated {kn} kN less.",
                kn=number(first.kn),
            )
            cause = _inflation(first.column)
            yield rule.finding(
                message, [first.value], values(whole), effect=first.effect, cause=cause, request=_REQUEST, group="scale"
            )


def _opinions(ctx: Context) -> Iterator[Yield]:
    found: dict[str, list[SecondOpinion | None]] = {}
    without, costs = list(survey(ctx).without), choices.costs(ctx)
    for column in survey(ctx).columns:
        opinion, name = column.opinion, column.match.name or column.match.trace.name
        tops = np.minimum(opinion.profile.zone("best", opinion.tips), opinion.site.surface).round(2).tolist()
        left = column.printed - [costs.get(row.value.id, math.nan) for row in column.rows]
        forces = np.round([*column.spread, column.fitted, left], 1).T.tolist()
        surface = round(opinion.site.surface, 2) if opinion.site.dug else None
        for row, lack, top, (low, best, high, ceiling, fitted, mended) in zip(
            column.rows, opinion.lacks, tops, forces, strict=True
        ):
            top = None if opinion.tension else top
            one = SecondOpinion(best, low, high, _known(ceiling), _known(fitted), name, top, surface, _known(mended))
            found.setdefault(row.value.id, []).append(None if lack else one)
            without += [(row.value, why(lack))] if lack else []
    for identity, several in found.items():
        if len(known := [one for one in several if one]) == len(several):
            yield Opined(identity, known[0] if len(known) == 1 else _spanning(known))
    # The levels in a reason differ from row to row; its first words tell its kind.
    for same in grouped(without, lambda lack: lack[1].en.partition("NAP")[0]).values():
        value, reason = same[0]
        text = say("Geen schatting uit de sondering: {why}.", "No estimate from the CPT: {why}.", why=reason)
        yield Gap("cpt", and_others(text, len({value.id for value, _ in same}) - 1), value.page, value.bbox)


def _known(force: float) -> float | None:
    return None if math.isnan(force) else force


def _spanning(several: list[SecondOpinion]) -> SecondOpinion:
    """The weakest CPT governs, but an author may have averaged them or taken one."""
    ceilings = [one.ceiling for one in several if one.ceiling is not None]
    best, low, high = min(o.best for o in several), min(o.low for o in several), max(o.high for o in several)
    return SecondOpinion(best, low, high, max(ceilings) if len(ceilings) == len(several) else None)


def _assumptions(ctx: Context) -> Iterator[Text]:
    columns = survey(ctx).columns
    words = [worded(one) for one in dict.fromkeys(one for column in columns for one in column.opinion.assumptions)]
    for name in dict.fromkeys(name for column in columns for name in column.setting.from_table):
        taken = sorted({getattr(c.setting.piles[0], name) for c in columns if name in c.setting.from_table})
        factors = listed(localised(f"{factor:g}") for factor in taken)
        text = Text("{symbol} = {factors} uit tabel 7.c", "{symbol} = {factors} from table 7.c")
        words.append(text.format(symbol=QUANTITIES[name].symbol, factors=factors))
    if words:
        yield say(
            "Aannames van de schatting uit de sondering: {what}.",
            "Assumptions of the estimate from the CPT: {what}.",
            what=joined(words),
        )
