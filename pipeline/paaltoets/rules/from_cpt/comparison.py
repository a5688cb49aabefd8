"""Printed numbers beside what the CPT gives for them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import reduce
from typing import Literal

from paaltoets.core.interval import Interval
from paaltoets.model import QUANTITIES, Text, Value, Working, number
from paaltoets.rules.from_cpt.matching import Match
from paaltoets.rules.from_cpt.sounding import bridges

# Agreement proves something when the band is no wider than this, or the number is this near to the usual reading.
_NARROW, _NEAR = 0.12, 0.03
_ONE_PART_OUT = 0.05
_TINY = 1e-6

_READINGS = Text(
    "de band omvat de gangbare lezingen van de methode (bemonstering, keerpunt van traject I, afsnuiten) en 1 % "
    "rekenmarge",
    "the band spans the accepted readings of the method (sampling, the turn of trajectory I, the cut-off) and 1 % for "
    "numerics",
)
_PLOT = Text("de grafiek is afgelezen op ±{qc} MPa en ±{level} m", "the plot was read to ±{qc} MPa and ±{level} m")
OFF_SCALE = Text(
    "de grafiek loopt hier buiten de schaal, dus qc is alleen als ondergrens bekend",
    "the plot runs off its scale here, so qc is known only as a lower bound",
)


@dataclass(frozen=True, slots=True)
class Estimate:
    """A quantity from the CPT, in its own unit."""

    band: Interval
    usual: float  # by the core's default reading
    ceiling: float = 0.0  # the most that something unknown could make of it, when that is more than the band
    plain: Interval | None = None  # the band if all is as it usually is, such as sand along the shaft

    @property
    def most(self) -> float:
        return max(self.ceiling, self.band.high)

    def side(self, printed: Interval) -> Literal["above", "within", "below"]:
        return "within" if printed.meets(self.band) else "above" if printed.low > self.band.high else "below"

    def excess(self, printed: Interval) -> float:
        """How far the printed number lies above the band, as a share of the band's top."""
        return (printed.low - self.band.high) / max(abs(self.band.high), _TINY)

    def proves(self, printed: Interval) -> bool:
        narrow = [band for band in (self.band, self.plain) if band and band.width <= _NARROW * abs(band.low)]
        telling = [*narrow, Interval.around(self.usual, _NEAR * abs(self.usual))]
        return printed.meets(self.band) and any(map(printed.meets, telling))

    def through(self, change: Callable[[Interval], Interval]) -> "Estimate":
        """Carried through a formula that rises with it."""
        usual, most = (change(Interval.of(amount)) for amount in (self.usual, self.most))
        return Estimate(change(self.band), usual.mid, most.high, self.plain and change(self.plain))

    def __add__(self, other: "Estimate") -> "Estimate":
        plain = (self.plain or self.band) + (other.plain or other.band)
        return Estimate(self.band + other.band, self.usual + other.usual, self.most + other.most, plain)


@dataclass(frozen=True, slots=True)
class Part:
    value: Value
    printed: Interval
    estimate: Estimate
    line: Text  # how the CPT gives it

    @property
    def unit(self) -> str:
        return QUANTITIES[self.value.quantity or ""].unit

    def written(self, amount: float, extra: int = 0) -> Text:
        return number(amount / self.value.scale, self.value.decimals + extra)

    def band_text(self, extra: int = 0) -> Text:
        low, high = (self.written(end, extra) for end in (self.estimate.band.low, self.estimate.band.high))
        unit = self.value.unit or (self.unit if self.value.scale == 1 else "")
        return Text("{ends} {unit}", "{ends} {unit}").format(
            ends=low if low == high else low + Text("…", "…") + high, unit=unit
        )


@dataclass(slots=True)
class Comparison:
    """One case: the three trajectories, the layers of a shaft, or a single number. Their total decides."""

    match: Match
    tip: float
    parts: list[Part]
    printed: Interval
    estimate: Estimate
    stretch: tuple[float, float]  # of the CPT
    doubts: list[Text] = field(default_factory=list)  # what is assumed, and so rules out an error
    beyond: Text | None = None  # what could explain a number up to the estimate's ceiling
    off_scale: bool = False
    cause: Text | None = None
    schematised: bool = False  # an engineer's layers, not a program's means

    @staticmethod
    def of(match: Match, tip: float, part: Part, stretch: tuple[float, float]) -> "Comparison":
        return Comparison(match, tip, [part], part.printed, part.estimate, stretch)

    @property
    def side(self) -> Literal["above", "within", "below"]:
        """Where the total's band is wide, one trajectory may still show that the row is too high."""
        side = self.estimate.side(self.printed)
        stands_out = any(part.estimate.excess(part.printed) > _ONE_PART_OUT for part in self.parts)
        return "above" if side == "within" and stands_out and self.ratio > 1 + _NEAR and not self.schematised else side

    @property
    def ratio(self) -> float:
        return max(self.printed.mid, _TINY) / max(self.estimate.usual, _TINY)

    @property
    def first(self) -> Value:
        return self.parts[0].value

    def working(self, part: Part) -> Working:
        trace, value = self.match.trace, part.value
        reading = _PLOT.format(qc=number(max(trace.qc_error, 0.01), 2), level=number(max(trace.level_error, 0.01), 2))
        latitude = [_READINGS, reading if trace.origin == "plot" else None, OFF_SCALE if self.off_scale else None]
        line = Text(
            "{symbol} uit {cpt}: {how} = {usual}; band {band}", "{symbol} from {cpt}: {how} = {usual}; band {band}"
        )
        band = part.estimate.band / value.scale
        return Working(
            f"{value.quantity}.cpt",
            "7.6.2.3",
            round(band.low, 6),
            round(band.high, 6),
            line.format(
                symbol=QUANTITIES[value.quantity or ""].symbol,
                cpt=self.match.title,
                how=part.line,
                usual=part.written(part.estimate.usual, 1),
                band=part.band_text(1),
            ),
            latitude=joined([*latitude, bridges(trace, *self.stretch), *self.doubts]),
        )


@dataclass(frozen=True, slots=True)
class Skipped:
    values: tuple[Value, ...]
    match: Match
    reason: Text


class Unknown(Exception):
    """The report does not give what a comparison needs."""

    def __init__(self, reason: Text) -> None:
        super().__init__(reason)
        self.reason = reason


def joined(texts: Iterable[Text | None]) -> Text:
    return reduce(lambda a, b: Text(f"{a.nl}; {b.nl}", f"{a.en}; {b.en}"), dict.fromkeys(filter(None, texts)))
