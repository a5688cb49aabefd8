"""Scales with round ticks, for the plots."""

import math
from dataclasses import dataclass

from paaltoets.model import Text, localised


@dataclass(frozen=True, slots=True)
class Axis:
    """Maps `low` to the drawing's coordinate `start`, and `high` to `end`."""

    low: float
    high: float
    step: float
    start: float
    end: float

    @classmethod
    def around(cls, low: float, high: float, start: float, end: float, ticks: int = 5) -> "Axis":
        if high - low < 1e-6 * max(1.0, abs(low)):
            room = max(0.5, 1e-3 * abs(low))
            low, high = low - room, high + room
        rough = (high - low) / ticks
        decade = 10.0 ** math.floor(math.log10(rough))
        step = next(factor * decade for factor in (1, 2, 5, 10) if factor * decade >= rough * 0.999)
        return cls(math.floor(low / step + 1e-9) * step, math.ceil(high / step - 1e-9) * step, step, start, end)

    def __call__(self, value: float) -> float:
        """A value off the scale lands on the edge."""
        share = min(max((value - self.low) / (self.high - self.low), 0.0), 1.0)
        return round(self.start + share * (self.end - self.start), 1)

    @property
    def ticks(self) -> list[tuple[float, Text]]:
        values = (self.low + index * self.step for index in range(round((self.high - self.low) / self.step) + 1))
        return [(self(value), localised(f"{round(value, 9) + 0.0:g}".replace("-", "−"))) for value in values]
