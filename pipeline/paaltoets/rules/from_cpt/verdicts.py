"""From comparisons to statuses and findings."""

from collections.abc import Iterator, Sequence

from paaltoets.model import QUANTITIES, Effect, Gap, Severity, Side, Text, Value, Working, number
from paaltoets.rules.arithmetic.effects import amounts_with
from paaltoets.rules.context import Context
from paaltoets.rules.from_cpt import trust
from paaltoets.rules.from_cpt.comparison import OFF_SCALE, Comparison, Part, Skipped, joined
from paaltoets.rules.from_cpt.sounding import nap
from paaltoets.rules.norm.common import and_others, grouped, listed, say, shown
from paaltoets.rules.registry import Outcome, Rule, Yield

# Past the band by less than this, a number may have been read by eye. One trajectory, or layers, vary more.
_BY_EYE, _BY_EYE_COARSE = 0.05, 0.10
_DEEP_PIT = 2.0  # m; from here an excavation costs about a tenth of qc at the tip
_MOST_BLAMED = 3

_WIDE = Text(
    "past bij de sondering, maar de band is te breed om het getal te bevestigen",
    "it fits the CPT, but the band is too wide to confirm the number",
)
_COMPANY = Text(
    "past bij de sondering, maar de getallen ernaast niet", "it fits the CPT, but the numbers beside it do not"
)
_OUTSIDE = {
    "above": Text("hoger dan de sondering geeft", "higher than the CPT gives"),
    "below": Text("lager dan de sondering geeft", "lower than the CPT gives"),
}
_REDUCED = Text(
    "lager dan de sondering geeft; dat kan komen door de ontgraving of overconsolidatie die het rapport noemt",
    "lower than the CPT gives, which may be due to the excavation or overconsolidation that the report mentions",
)
_UNREDUCED = Text(
    "gelijk aan de sondering zonder reductie voor de ontgraving",
    "equal to the CPT with no reduction for the excavation",
)
_SMALL = Text(
    "de uitkomst ligt zo dicht bij de band dat aflezen met de hand haar kan verklaren",
    "the outcome is so near to the band that reading by eye may explain it",
)
_SCANNED = Text("de getallen komen uit een scan", "the numbers come from a scan")
_REQUEST = Text(
    "Onderbouw deze waarden met de sondeergegevens (GEF), of pas de berekening aan.",
    "Substantiate these values with the CPT data (GEF), or revise the calculation.",
)


def judge(
    rule: Rule, ctx: Context, found: Sequence[Comparison | Skipped], evidence: Sequence[Comparison | Skipped]
) -> Iterator[Yield]:
    """`evidence` tells whether a trace is the right one; where it has nothing on a CPT, `found` must do."""
    yield from _skipped(ctx, [one for one in found if isinstance(one, Skipped)])
    for match, rows in grouped((one for one in found if isinstance(one, Comparison)), lambda row: row.match).items():
        proof = [one for one in evidence if isinstance(one, Comparison) and one.match is match] or rows
        distrust = trust.doubt(match, proof)
        contradicted = distrust is not None and (match.other_ground or any(row.side != "within" for row in proof))
        yield from _judge_cpt(rule, ctx, rows, distrust, contradicted)


def _skipped(ctx: Context, skipped: list[Skipped]) -> Iterator[Yield]:
    for one in skipped:
        reason = say("niet uit de sondering nagerekend: {why}", "not recomputed from the CPT: {why}", why=one.reason)
        yield from (Outcome(value.id, ctx.status(value), reason=reason) for value in one.values)
    # The levels in a reason differ from row to row; its first words tell its kind.
    for same in grouped(skipped, lambda one: (one.match, one.reason.en.partition("NAP")[0])).values():
        first = same[0]
        reason = say(
            "{what} niet nagerekend uit {cpt}: {why}.",
            "{what} not recomputed from {cpt}: {why}.",
            what=listed(QUANTITIES[value.quantity or ""].symbol for value in first.values),
            cpt=first.match.title,
            why=first.reason,
        )
        yield Gap("cpt", and_others(reason, len(same) - 1), first.values[0].page, first.values[0].bbox)


def _judge_cpt(
    rule: Rule, ctx: Context, rows: list[Comparison], distrust: Text | None, contradicted: bool
) -> Iterator[Yield]:
    above, below, within = ([row for row in rows if row.side == side] for side in ("above", "below", "within"))
    factor = trust.common_factor(rows)
    for row, reason in trust.misread(rows):
        row.doubts.append(reason)
    firm = [row for row in (*above, *within) if not _doubts(row, distrust)]
    clear = [row for row in firm if _is_clear(row)]
    # A slight excess is the same mistake when it follows the pattern of the clear ones.
    wrong = [row for row in firm if _is_clear(row) or (clear and factor and _follows(row, factor))]
    for row in wrong:
        yield from _error(rule, ctx, row, factor)
    if unsure := [row for row in above if not any(row is other for other in wrong)]:
        worst = max(unsure, key=lambda row: row.estimate.excess(row.printed))
        caveat = say(
            "Dit is geen zekere fout: {why}.",
            "This is not a certain error: {why}.",
            why=joined(_doubts(worst, distrust) or [_SMALL]),
        )
        yield from _remark(rule, ctx, worst, unsure, "warning", caveat, factor)
    if unexplained := [row for row in below if not _is_reduced(ctx, row) and not row.doubts]:
        worst = min(unexplained, key=lambda row: row.ratio)
        safe = Text("Dat is aan de veilige kant.", "That is on the safe side.")
        yield from _remark(rule, ctx, worst, unexplained, "note", safe, factor)
    if dug := [row for row in within if _pit(ctx, row)]:
        yield _unreduced(rule, ctx, dug)
    # Where most rows miss, or the trace may be another CPT, the rest may fit by chance.
    convincing = len(within) > len(rows) / 2 and not contradicted
    for row in rows:
        if not any(row is other for other in wrong):
            yield from (_status(ctx, row, part, convincing) for part in row.parts)


def _doubts(row: Comparison, distrust: Text | None) -> list[Text]:
    reachable = row.estimate.most > row.estimate.band.high and row.printed.low <= row.estimate.most * (1 + _BY_EYE)
    scanned = any(part.value.ocr or part.value.doubtful for part in row.parts)
    reading = (_SCANNED if scanned else None, trust.SCANNED_TRACE if row.match.trace.scanned else None)
    return list(filter(None, (distrust, *row.doubts, row.beyond if reachable else None, *reading)))


def _is_clear(row: Comparison) -> bool:
    if row.schematised:
        return row.estimate.excess(row.printed) > _BY_EYE_COARSE
    stands_out = any(part.estimate.excess(part.printed) > _BY_EYE_COARSE for part in row.parts)
    return row.estimate.excess(row.printed) > (0.0 if stands_out else _BY_EYE)


def _follows(row: Comparison, factor: float) -> bool:
    exceeds = any(part.estimate.side(part.printed) == "above" for part in row.parts)
    return exceeds and trust.fits_scaled(row, factor) and (row.side == "above" or abs(row.ratio / factor - 1) < 0.03)


def _status(ctx: Context, row: Comparison, part: Part, convincing: bool) -> Outcome:
    side, reason = part.estimate.side(part.printed), None
    if side != "within":
        reason = _REDUCED if side == "below" and _is_reduced(ctx, row) else _OUTSIDE[side]
    elif row.side != "within" or not convincing:
        reason = _COMPANY
    elif not (part.estimate.proves(part.printed) and (row.schematised or row.estimate.proves(row.printed))):
        reason = joined([_WIDE, OFF_SCALE if row.off_scale else None])
    elif _pit(ctx, row):
        reason = _UNREDUCED
    status = ctx.status(part.value) if reason or part.value.doubtful else "verified"
    return Outcome(part.value.id, status, row.working(part), reason)


def _culprits(row: Comparison, factor: float | None) -> list[Part]:
    """The parts outside their own bands, furthest first; all of them when only their total is, or all are scaled."""
    outside = [part for part in row.parts if part.estimate.side(part.printed) == row.side != "within"]
    parts = row.parts if not outside or (factor and trust.fits_scaled(row, factor)) else outside
    return sorted(parts, key=lambda part: -abs(part.printed.mid - part.estimate.usual))


def _message(row: Comparison, parts: Sequence[Part]) -> Text:
    parts = sorted(parts[:_MOST_BLAMED], key=row.parts.index)
    message = say(
        "Op paalpuntniveau {tip} rekent het rapport met {printed}; {cpt} geeft {bands}.",
        "At tip level {tip} the report uses {printed}; {cpt} gives {bands}.",
        tip=nap(row.tip),
        printed=listed(shown(part.value) for part in parts),
        cpt=row.match.title,
        bands=listed(part.band_text() for part in parts),
    )
    if len(row.parts) == 1:
        return message
    return message + say(
        "Het gewogen gemiddelde is {share} % {way} dan uit de sondering volgt.",
        "The weighted mean is {share} % {way} than follows from the CPT.",
        share=number(abs(row.ratio - 1) * 100),
        way=Text("hoger", "higher") if row.ratio > 1 else Text("lager", "lower"),
    )


def _cause(row: Comparison, factor: float | None) -> Text | None:
    if row.cause or not (factor and trust.fits_scaled(row, factor)):
        return row.cause
    return say(
        "De waarden zijn steeds ongeveer {factor} maal die uit de sondering.",
        "The values are about {factor} times those from the CPT throughout.",
        factor=number(factor, 2),
    )


def _effect(ctx: Context, parts: Sequence[Part], side: Side) -> Effect:
    effect = ctx.effect({part.value.id: part.estimate.usual for part in parts})
    return Effect(side) if effect.side == "unknown" else effect


def _error(rule: Rule, ctx: Context, row: Comparison, factor: float | None) -> Iterator[Yield]:
    parts = _culprits(row, factor)
    right = {part.value.id: part.estimate.usual for part in parts}
    amounts = amounts_with(ctx.ledger, right)
    carried = [
        value
        for value in ctx.downstream(part.value for part in parts)
        if abs(amounts.get(value.id, abs(value.amount)) - abs(value.amount)) > abs(value.step * value.scale) / 2
        and value.id in amounts
    ]
    yield rule.finding(
        _message(row, parts),
        [part.value for part in parts[:_MOST_BLAMED]],
        [*(part.value for part in parts), *carried],
        working=row.working(parts[0]),
        effect=_effect(ctx, parts, "unsafe"),
        cause=_cause(row, factor),
        request=_REQUEST,
        group="above",
    )
    for part in row.parts:
        wrong = part.value.id in right
        yield Outcome(part.value.id, "discrepant", row.working(part)) if wrong else _status(ctx, row, part, False)
    yield from (Outcome(value.id, "discrepant", _carried(value, amounts[value.id], parts)) for value in carried)


def _carried(value: Value, amount: float, parts: Sequence[Part]) -> Working:
    right = amount / value.scale
    line = say(
        "{symbol} = {right} met {sources} uit de sondering",
        "{symbol} = {right} with {sources} from the CPT",
        symbol=QUANTITIES[value.quantity or ""].symbol,
        right=number(right, value.decimals),
        sources=listed(QUANTITIES[part.value.quantity or ""].symbol for part in parts),
    )
    ends = round(right - value.step / 2, 6), round(right + value.step / 2, 6)
    return Working(f"{value.quantity}.cpt_carried", None, *ends, line, tuple(part.value.id for part in parts))


def _remark(
    rule: Rule,
    ctx: Context,
    worst: Comparison,
    rows: list[Comparison],
    severity: Severity,
    ending: Text,
    factor: float | None,
) -> Iterator[Yield]:
    """One finding for all of a CPT's rows on one side of the band."""
    parts = _culprits(worst, factor)
    every = [part for row in rows for part in _culprits(row, factor)]
    unsafe = worst.side == "above"
    yield rule.finding(
        and_others(_message(worst, parts), len(rows) - 1) + ending,
        [part.value for part in parts[:_MOST_BLAMED]],
        [part.value for part in every],
        severity=severity,
        working=worst.working(parts[0]),
        effect=_effect(ctx, every, "unsafe" if unsafe else "safe"),
        cause=_cause(worst, factor),
        request=_REQUEST if unsafe else None,
        group="unsure" if unsafe else "below",
    )


def _is_reduced(ctx: Context, row: Comparison) -> bool:
    """Whether the report mentions anything that lowers qc."""
    ground = row.match.trace.ground_level or row.match.trace.level[0]
    lowered = any(value.amount < ground - _DEEP_PIT / 2 for value in ctx.all("future_ground_level", "head_level"))
    overconsolidated = any(value.amount > 1 for value in ctx.all("ocr"))
    return (
        lowered
        or overconsolidated
        or bool(ctx.all("excavation_level", "excavation_depth", "qc_reduction", "qc_reduced"))
    )


def _pit(ctx: Context, row: Comparison) -> Value | None:
    """The level of a deep excavation that came after this CPT, when the report shows no reduction of its own."""
    level, trace = ctx.find("excavation_level", row.first), row.match.trace
    ground = trace.level[0] if trace.ground_level is None else trace.ground_level
    deep = level is not None and ground - level.amount >= _DEEP_PIT and level.amount > row.tip
    return level if deep and not any(ctx.find(name, row.first) for name in ("qc_reduction", "qc_reduced")) else None


def _unreduced(rule: Rule, ctx: Context, rows: list[Comparison]) -> Yield:
    row, level = rows[0], _pit(ctx, rows[0])
    message = say(
        "Er wordt ontgraven tot {level}, maar {printed} is gelijk aan wat {cpt} zonder reductie geeft.",
        "The site is excavated to {level}, but {printed} equals what {cpt} gives with no reduction.",
        level=nap(level.amount if level else 0.0),
        printed=shown(row.first),
        cpt=row.match.title,
    )
    return rule.finding(
        and_others(message, len(rows) - 1),
        [row.first],
        [*filter(None, [level]), *(other.first for other in rows)],
        severity="warning",
        clause="7.6.2.3(k)",
        effect=Effect("unsafe"),
        request=Text(
            "Reduceer de conusweerstand voor de ontgraving, of licht toe waarom dat niet nodig is.",
            "Reduce the cone resistance for the excavation, or explain why that is not needed.",
        ),
        group="excavation",
    )
