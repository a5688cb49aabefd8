"""The weight of the cone of soil on a lone tension pile, from the layers on its sheet."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

from paaltoets import core
from paaltoets.core.arrays import floats
from paaltoets.core.interval import Interval
from paaltoets.core.uplift import pile_weight
from paaltoets.model import Effect, Finding, Text, Value
from paaltoets.rules.arithmetic.workings import as_printed, as_recomputed
from paaltoets.rules.context import Context
from paaltoets.rules.latitude.outcomes import Trial, best, columns, figures, outcomes, printed
from paaltoets.rules.norm.common import beside, grouped, say
from paaltoets.rules.registry import Rule, Yield, rule

_CLAUSE = "7.6.3.3(h)"
_SOIL_FACTOR = 1.1
_ROWS_TO_REPEAT = 3

_CONVENTION = Text(
    "aangenomen: een alleenstaande paal, halve tophoek {angle} en γ gedeeld door 1,1",
    "assumed: a lone pile, a half apex angle of {angle} and γ divided by 1.1",
)


@dataclass(frozen=True, slots=True)
class _Site:
    ground: core.Ground
    has_phi: bool
    operands: tuple[Value, ...]


@rule(
    "norm-cone-weight",
    Text("Kluitgewicht van een andere paal", "Cone weight of another pile"),
    _CLAUSE,
    "warning",
    Text(
        "Rekent het kluitgewicht van een alleenstaande trekpaal na uit de lagen op het blad. Een kolom die niet "
        "uitkomt en gelijk is aan de nagerekende kolom van een andere paal, geeft een waarschuwing.",
        "Recomputes the cone weight of a lone tension pile from the layers on its sheet. A column that does not come "
        "out, and equals the recomputed column of another pile, gives a warning.",
    ),
)
def cone_weight(rule: Rule, ctx: Context) -> Iterator[Yield]:
    tried: list[Sequence[Trial]] = []
    for column in columns(ctx, "Rt_cone"):
        if site := _site(ctx, column[0]):
            # The norm's Rt;kluit;d is without the pile; a column of running totals may hold it.
            ways = [
                [trial for value in column if (trial := _trial(ctx, site, value, displacing, with_pile))]
                for displacing, with_pile in product({True, not site.has_phi}, {False, bool(column[0].table)})
            ]
            # Each way is exact to the printed digits, so one that fits does not do so by chance.
            tried.append(best(ways))
            yield from outcomes(tried[-1:])
    by_numbers = grouped(tried, lambda way: tuple(trial.value.amount for trial in way))
    for twins in (twins for numbers, twins in by_numbers.items() if len(set(numbers)) >= _ROWS_TO_REPEAT):
        if source := next((way[-1].value for way in twins if all(trial.fits for trial in way)), None):
            for way in twins:
                if not way[-1].fits and _shaft(ctx, way[-1].value) != _shaft(ctx, source):
                    yield _repeated(rule, ctx, way, source, tried)


def _repeated(
    rule: Rule, ctx: Context, way: Sequence[Trial], source: Value, tried: Sequence[Sequence[Trial]]
) -> Finding:
    sheet = way[0].value.sheet
    wrong = [trial for other in tried for trial in other if trial.value.sheet == sheet and not trial.fits]
    total = next((trial for trial in wrong if not trial.value.table), way[-1])
    message = say(
        "De kluitgewichten van de paal van {own} mm zijn gelijk aan die van de paal van {other} mm (blz. {page}). "
        "Voor deze paal volgt uit de lagen {right}; het rapport geeft {printed}.",
        "The cone weights of the {own} mm pile equal those of the {other} mm pile (page {page}). For this pile the "
        "layers give {right}; the report gives {printed}.",
        own=round(1000 * _shaft(ctx, total.value)),
        other=round(1000 * _shaft(ctx, source)),
        page=source.page,
        right=as_recomputed(total.value, total.band),
        printed=as_printed(total.value),
    )
    friction = beside(ctx, "Rt_friction", total.value)
    is_idle = friction is not None and abs(friction.amount) < min(total.band.low, abs(total.value.amount))
    if is_idle:
        message += Text("Het kluitgewicht is niet maatgevend.", "The cone weight does not govern.")
    return rule.finding(
        message,
        [total.value],
        [trial.value for trial in wrong],
        working=total.working,
        effect=Effect("none") if is_idle else None,
        request=Text("Bereken het kluitgewicht voor deze paal.", "Calculate the cone weight for this pile."),
    )


def _shaft(ctx: Context, value: Value) -> float:
    """In m; 0 where it is not known."""
    size, pile = beside(ctx, "shaft_size", value), value.scope.pile
    return (pile and pile.shaft) or (size.amount if size else 0.0)


def _site(ctx: Context, value: Value) -> _Site | None:
    """From the value's own table of layers, or else the last on its sheet."""
    water = beside(ctx, "groundwater_level", value)
    tables = [bottom.table for bottom in ctx.all("layer_bottom") if bottom.table and bottom.sheet == value.sheet]
    if not (water and tables):
        return None
    rows = [row for row in ctx.rows(value.table if value.table in tables else tables[-1]) if "layer_bottom" in row]
    top = rows[0].get("layer_top") or beside(ctx, "ground_level", value) if rows else None
    layers, operands = [], [water]
    for row in rows:
        dry, bottom = row.get("gamma_dry") or row.get("gamma_sat"), row["layer_bottom"]
        if not (top and dry) or bottom.amount >= top.amount:
            return None
        wet, phi = row.get("gamma_sat", dry), row["phi"].amount if "phi" in row else 30.0
        layers.append(core.Layer(top.amount, bottom.amount, gamma=dry.amount, gamma_sat=wet.amount, phi=phi))
        operands += [top, bottom, dry, wet]
        top = bottom
    if not layers:
        return None
    pit = beside(ctx, "excavation_level", value)
    ground = core.Ground(layers, water.amount, excavation=core.Excavation(pit.amount) if pit else None)
    return _Site(ground, all("phi" in row for row in rows), tuple(operands))


def _trial(ctx: Context, site: _Site, value: Value, displacing: bool, with_pile: bool) -> Trial | None:
    bottoms = ctx.facts.in_row("layer_bottom", ctx.facts.place(value)) if value.scope.layer else []
    tip, size = bottoms[0].amount if bottoms else value.scope.tip_level, _shaft(ctx, value)
    if tip is None or size <= 0 or not site.ground.layers[-1].bottom <= tip < site.ground.surface:
        return None
    is_square = value.scope.pile is not None and value.scope.pile.shape == "square"
    pile = core.Pile(core.Section.square(size) if is_square else core.Section.round(size), displacing=displacing)
    weight, operands = core.cone_weight(site.ground, pile, tip, _SOIL_FACTOR), site.operands
    line = figures("Σ γ′d·V (D = {D:.3f} m; NAP {tip:+.2f} m)", D=size, tip=tip)
    if with_pile:
        given = printed(ctx, value, "head_level", "gamma_pile", "gamma_weight")
        if len(given) < 3 or given[2].amount <= 0:
            return None
        head, material, factor = (each.amount for each in given)
        # Reports multiply by 0.9 or divide by 1.1, and call either γγ.
        divisor = max(factor, 1 / factor)
        own = float(pile_weight(site.ground, replace(pile, unit_weight=material), floats([tip]), head, divisor)[0])
        weight, operands, line = weight + own, (*operands, *given), line + figures("+ {G:.1f}", G=own)
    latitude = _CONVENTION.format(angle="30°" if displacing else "φ′/2")
    return Trial(value, Interval.of(weight), "Rt_cone.layers", _CLAUSE, line, operands, latitude)
