"""When a number that fits a band counts as verified, and what is said when it does not."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from paaltoets.core.interval import Interval
from paaltoets.core.settlement import common_value
from paaltoets.model import Text, Value, Working, localised
from paaltoets.rules.arithmetic.workings import as_recomputed, in_printed_unit, symbol
from paaltoets.rules.context import Context
from paaltoets.rules.norm.common import grouped
from paaltoets.rules.registry import Outcome

_CLEARLY_WRONG = 2.0  # no two numbers that differ by this factor may both pass
_MOST = 0.7  # of a column
_ROWS_TO_CHOOSE = 3
_ROWS_TO_FIT = 4
_LOAD_RANGE = 1.5  # under equal loads any column has a constant
_SUM_OF = {"s_b": "s_1", "s_el": "s_1", "s_2": "s_total"}

_OUTSIDE = Text(
    "paaltoets komt op {band}; het rapport kan anders hebben gerekend",
    "paaltoets arrives at {band}; the report may have calculated differently",
)
_BLUNT = Text(
    "de marge is hier zo ruim dat ook een duidelijk fout getal zou passen",
    "the latitude is so wide here that a clearly wrong number would fit too",
)
_DOUBTFUL = Text("een gebruikt getal is niet zeker gelezen", "a number that it needs was not read with certainty")
_BY_CHANCE = Text(
    "te weinig andere getallen bevestigen de rekenwijze; dit kan toevallig passen",
    "too few other numbers confirm the method; this one may fit by chance",
)


@dataclass(frozen=True, slots=True)
class Trial:
    """One way to recompute a value, in the quantity's own unit."""

    value: Value
    band: Interval
    formula: str
    clause: str
    line: Text  # what stands between the symbol and the band
    operands: tuple[Value, ...]
    latitude: Text | None

    @property
    def half_step(self) -> float:
        return abs(self.value.step * self.value.scale) / 2

    @property
    def fits(self) -> bool:
        return self.band.meets(Interval.around(abs(self.value.amount), self.half_step))

    @property
    def is_sharp(self) -> bool:
        return self.band.high + self.half_step < _CLEARLY_WRONG * (self.band.low - self.half_step)

    @property
    def working(self) -> Working:
        span = in_printed_unit(self.value, self.band)
        line = Text("{symbol} = {line} = {band}", "{symbol} = {line} = {band}").format(
            symbol=symbol(self.value), line=self.line, band=as_recomputed(self.value, self.band)
        )
        operands = tuple(dict.fromkeys(value.id for value in self.operands))
        return Working(
            self.formula, self.clause, round(span.low, 8), round(span.high, 8), line, operands, self.latitude
        )


def columns(ctx: Context, quantity: str) -> list[list[Value]]:
    """The values that no rule has spoken on, by table; those outside tables by sheet."""
    values = [value for value in ctx.all(quantity) if value.page and _is_open(ctx, value)]
    return list(grouped(values, lambda value: (value.sheet, value.table, value.scope.limit_state)).values())


def _is_open(ctx: Context, value: Value) -> bool:
    # Where its sum fails, this may be the wrong number, by less than the latitude.
    name = _SUM_OF.get(value.quantity or "")
    sums = ctx.facts.in_row(name, ctx.facts.place(value)) if name else []
    sum_fails = any(ctx.status(total) == "discrepant" for total in sums)
    return value.id not in ctx.outcomes and not value.doubtful and value.unit_fits and not sum_fails


def printed(ctx: Context, near: Value, *quantities: str) -> tuple[Value, ...]:
    return tuple(value for quantity in quantities if (value := ctx.find(quantity, near)))


def figures(template: str, **numbers: Interval | float) -> Text:
    """A formula, filled in with the middle of each interval."""
    return localised(template.format(**{name: Interval.of(x).mid for name, x in numbers.items()}))


def constants(ratios: Sequence[Interval], loads: Sequence[Interval]) -> list[Interval]:
    """For each row the constant that the other rows share, so that none vouches for itself."""
    sizes = [load.mid for load in loads]
    if len(ratios) < _ROWS_TO_FIT or max(sizes) < _LOAD_RANGE * min(sizes):
        return []
    return [common_value([*ratios[:index], *ratios[index + 1 :]]) for index in range(len(ratios))]


def best(ways: Sequence[Sequence[Trial]]) -> Sequence[Trial]:
    """One way for the whole column, so that a wrong number cannot find a way of its own."""

    def merit(way: Sequence[Trial]) -> tuple[int, int, float]:
        fitting = sum(trial.fits for trial in way)
        distance = sum(abs(trial.band.mid - abs(trial.value.amount)) for trial in way)
        return fitting, len(way), 0.0 if fitting else -distance

    return max(ways, key=merit, default=())


def outcomes(ways: Sequence[Sequence[Trial]]) -> Iterator[Outcome]:
    """Where the ways differ much, it takes several rows to choose one."""
    way = best(ways)
    fitting = sum(trial.fits for trial in way)
    rivals = grouped((trial for other in ways for trial in other), lambda trial: trial.value.id)
    for trial in way:
        bands = [rival.band for rival in rivals[trial.value.id]]
        is_open = max(band.high for band in bands) >= _CLEARLY_WRONG * min(band.low for band in bands)
        if not trial.fits:
            reason = _OUTSIDE.format(band=as_recomputed(trial.value, trial.band))
        elif not trial.is_sharp:
            reason = _BLUNT
        elif any(value.doubtful for value in trial.operands):
            reason = _DOUBTFUL
        elif fitting < _MOST * len(way) or (is_open and fitting < _ROWS_TO_CHOOSE):
            reason = _BY_CHANCE
        else:
            yield Outcome(trial.value.id, "verified", trial.working)
            continue
        yield Outcome(trial.value.id, "unchecked", trial.working, reason)
