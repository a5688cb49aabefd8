"""The shaft resistance of each row, and the cone resistance of its layers, from the CPT."""

from dataclasses import replace
from itertools import pairwise

from paaltoets.core import formulas
from paaltoets.core.band import FineSoil, highest_fine_factor
from paaltoets.core.interval import Interval
from paaltoets.core.shaft import limit, mean_qc
from paaltoets.model import Text, Value, localised
from paaltoets.rules.context import Context
from paaltoets.rules.from_cpt.cases import Case, Outcomes, cases_of, compared, entries, is_own
from paaltoets.rules.from_cpt.comparison import Comparison, Estimate, Part, Skipped, Unknown
from paaltoets.rules.from_cpt.matching import Matches
from paaltoets.rules.from_cpt.sounding import nap
from paaltoets.rules.norm.common import grouped, place

# Each follows from those before it, so only the first that a row prints is checked here.
CHAIN = ("qc_shaft", "qs", "qs_length", "Rs_cal", "Rs_k", "Rs_d")

NO_TOP = Text(
    "het rapport zegt hier niet waar de positieve kleef begint",
    "the report does not say here where shaft friction starts",
)
AS_LOAM = Text(
    "de grondsoort langs de schacht is niet bekend, en leem of klei heeft een hogere αs dan zand",
    "the soil along the shaft is not known, and loam or clay has a higher αs than sand",
)
_ASSUMED_TOP = Text(
    "aangenomen is dat de positieve kleef op {level} begint", "shaft friction was assumed to start at {level}"
)
_GROWTH = Text(
    "waar de positieve kleef begint is niet bekend, dus alleen de toename vanaf {level} is vergeleken",
    "where shaft friction starts is not known, so only the growth from {level} was compared",
)
_SANDY_PART = Text(
    "het gemiddelde kan alleen over de zandlagen zijn genomen", "the mean may have been taken over the sand layers only"
)
_MEAN = Text("gemiddelde van {top} tot {bottom}", "mean from {top} to {bottom}")
_NO_LEVELS = Text("de niveaus van de lagen zijn niet bekend", "the levels of the layers are not known")


def friction_zone(case: Case) -> tuple[float, float]:
    """Top and bottom. A top that was stated for another tip level, or only implied, is an assumption."""
    ctx, value = case.ctx, case.value
    end = ctx.find("friction_bottom", value)
    bottom = max(end.amount, case.tip) if end and end.scope.tip_level == case.tip else case.tip
    length, top = ctx.find("delta_L", value), ctx.find("friction_top", value)
    if top and (place(top) == place(value) or top.scope.tip_level == case.tip or not (length or top.scope.tip_level)):
        return top.amount, bottom
    implied = top or ctx.find("nsf_bottom", value)
    if length is None and implied is None:
        raise Unknown(NO_TOP)
    level = bottom + length.amount if length else implied.amount if implied else bottom
    case.doubts.append(_ASSUMED_TOP.format(level=nap(level)))
    return level, bottom


def shaft_estimate(case: Case, top: float, bottom: float, per_metre: bool = False) -> tuple[Estimate, str]:
    """Rs;cal, or else the force on a metre of perimeter, with its arithmetic."""
    bands, alpha = case.match.bands, case.factor("alpha_s")
    fine = case.ctx.find("alpha_s_fine", case.value)

    def friction(soil: FineSoil) -> Interval:
        return bands.friction(top, bottom, alpha.low, soil) | bands.friction(top, bottom, alpha.high, soil)

    perimeter = widest = Interval.of(1.0) if per_metre else case.factor("O_s")
    pile = case.value.scope.pile
    if not per_metre and pile and pile.base and not case.prints("O_s"):  # a foot or a grout shell may shape the shaft
        widest |= Interval.of(max(foot.perimeter for foot in case.feet))
    band, integral = (friction("nothing") | friction("table")) * widest, bands.usual_integral(top, bottom)
    usual = perimeter.mid * formulas.QS(alpha_s=alpha.mid, qc_cut=integral) * 1000
    ceiling = friction("loam").high * widest.high * (max(fine.amount / highest_fine_factor(), 1.0) if fine else 1.0)
    length = max(top - bottom, 0.0)
    texts = {"O_s": f"{perimeter.mid:.4g}", "delta_L": f"{length:.2f}"}
    texts["qs"] = formulas.QS.line({"alpha_s": f"{alpha.mid:g}", "qc_cut": f"{integral / (length or 1):.2f}"})
    return Estimate(band, usual, ceiling, friction("sand") * perimeter), (
        formulas.QS_LENGTH if per_metre else formulas.RS_CAL
    ).line(texts)


def compare_shafts(ctx: Context, matches: Matches) -> Outcomes:
    values = [
        value
        for value in entries(ctx, *CHAIN)
        if not any(ctx.find(name, value) for name in CHAIN[: CHAIN.index(str(value.quantity))])
    ]
    cases = list(cases_of(ctx, matches, values))
    found = compared(cases, _compare)
    topless = {one.values[0].id for one in found if isinstance(one, Skipped) and one.reason == NO_TOP}
    return [*found, *_growth([case for case in cases if case.value.id in topless]), *_layers(ctx, matches)]


def _compare(case: Case) -> Comparison | None:
    (top, bottom), quantity, beyond = friction_zone(case), case.value.quantity, AS_LOAM
    if quantity in ("qc_shaft", "qs") and top <= bottom:
        return None
    if quantity == "qc_shaft":
        part, beyond = _cone(case, case.value, top, bottom), _SANDY_PART
        part = Part(part.value, part.printed, _over_sand_only(case, part.estimate, top, bottom), part.line)
    elif quantity == "qs":
        force, line = shaft_estimate(case, top, bottom, per_metre=True)
        length = (top - bottom) * 1000
        estimate = force.through(lambda span: span / length)
        part = Part(case.value, case.ctx.interval(case.value), estimate, localised(f"{line} / {length:.0f}"))
    else:
        part = case.as_printed(*shaft_estimate(case, top, bottom, per_metre=quantity == "qs_length"))
    comparison = Comparison.of(case.match, case.tip, part, (top, bottom))
    comparison.beyond = beyond
    return comparison


def _cone(case: Case, value: Value, top: float, bottom: float) -> Part:
    """A printed mean may be from before or after the cut-off."""
    bands, length = case.match.bands, top - bottom
    cut, uncut = (bands.mean_qc(top, bottom, cut=cut) for cut in (True, False))
    readings = ((bands.usual_integral(top, bottom) / length, cut), (float(mean_qc(bands.cpt, top, bottom)), uncut))
    usual, plain = min(readings, key=lambda reading: abs(reading[0] - value.amount))
    line = _MEAN.format(top=nap(top), bottom=nap(bottom))
    return Part(value, case.ctx.interval(value), Estimate(cut | uncut, usual, plain=plain), line)


def _over_sand_only(case: Case, estimate: Estimate, top: float, bottom: float) -> Estimate:
    firm = top - bottom - case.match.bands.soft_length(top, bottom)
    return replace(estimate, ceiling=estimate.band.high * (top - bottom) / max(firm, 0.01))


def _growth(cases: list[Case]) -> Outcomes:
    """Without the zone's top only this is left: from one tip level to the next, Rs grows by that stretch at most."""
    found: Outcomes = []
    forces = [case for case in cases if str(case.value.quantity).startswith("Rs") and case.value.table]
    for column in grouped(forces, lambda case: (case.match, case.value.quantity, case.value.scope.pile)).values():
        column.sort(key=lambda case: -case.tip)
        for upper, lower in pairwise(column):
            if upper.value.amount > 0 and upper.tip > lower.tip and upper.value.sheet == lower.value.sheet:
                steps = compared([lower], lambda case, above=upper: _step(above, case))  # type: ignore[misc]
                found += [step for step in steps if isinstance(step, Comparison) and step.side == "above"]
    return found


def _step(upper: Case, lower: Case) -> Comparison:
    step, before = lower.as_printed(*shaft_estimate(lower, upper.tip, lower.tip)), upper.ctx.interval(upper.value)
    estimate = Estimate(step.estimate.band + before, step.estimate.usual + before.mid)
    part = Part(step.value, step.printed, estimate, localised(f"{before.mid:g} +") + step.line)
    comparison = Comparison.of(lower.match, lower.tip, part, (upper.tip, lower.tip))
    comparison.doubts += [_GROWTH.format(level=nap(upper.tip)), AS_LOAM]
    return comparison


def _layers(ctx: Context, matches: Matches) -> Outcomes:
    """Each table of layers as a whole: an engineer draws the boundaries with some freedom."""
    kinds = {table.id: table.kind for table in ctx.reading.tables}
    cones = [
        value
        for value in ctx.all("qc", "qc_shaft")
        if kinds.get(value.table or "") in ("shaft_layers", "tension_layers")
        and value.scope.layer is not None
        and is_own(ctx, value)
        and (value.quantity == "qc" or not ctx.facts.in_row("qc", ctx.facts.place(value)))
    ]
    found: Outcomes = []
    for stack in grouped(
        cases_of(ctx, matches, cones), lambda c: (c.match, ctx.facts.root(str(c.value.table)))
    ).values():
        for one in compared(stack[:1], lambda _, stack=stack: _stack(stack)):  # type: ignore[misc]
            found.append(
                Skipped(tuple(c.value for c in stack), one.match, one.reason) if isinstance(one, Skipped) else one
            )
    return found


def _stack(stack: list[Case]) -> Comparison | None:
    cap = limit("cut_thick", "2017")
    parts, spans = [], []
    for case in stack:
        top, bottom = _levels(case.ctx, case.value)
        counts = [v for name in ("Rs_layer", "Rt_layer", "share") if (v := case.ctx.find(name, case.value))]
        if top > bottom and case.value.amount > 0 and all(value.amount for value in counts):
            parts.append(_cone(case, case.value, top, bottom))
            spans.append((top, bottom))
    if not parts:
        return None

    def mean(cones: list[Interval]) -> Interval:
        cut = (formulas.QC_CUT.interval({"qc": cone, "qc_limit": Interval.of(cap)}) for cone in cones)
        total = sum((cone * (top - bottom) for cone, (top, bottom) in zip(cut, spans, strict=True)), Interval.of(0.0))
        return total / sum(top - bottom for top, bottom in spans)

    usual = mean([Interval.of(part.estimate.usual) for part in parts]).mid
    plain = mean([part.estimate.plain or part.estimate.band for part in parts])
    estimate = Estimate(mean([part.estimate.band for part in parts]), usual, plain=plain)
    ends = max(top for top, _ in spans), min(bottom for _, bottom in spans)
    printed = mean([part.printed for part in parts])
    return Comparison(
        stack[0].match, stack[0].value.scope.tip_level or ends[1], parts, printed, estimate, ends, schematised=True
    )


def _levels(ctx: Context, value: Value) -> tuple[float, float]:
    top, bottom, thickness = (ctx.resolve(name, value) for name in ("layer_top", "layer_bottom", "thickness"))
    if top and bottom:
        return top.mid, bottom.mid
    if thickness and (top or bottom):
        upper = top.mid if top else (bottom or thickness).mid + thickness.mid
        return upper, upper - thickness.mid
    raise Unknown(_NO_LEVELS)
