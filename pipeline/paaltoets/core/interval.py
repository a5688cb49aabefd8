"""Interval arithmetic: a printed number stands for everything that rounds to it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Final

# Binary floats cannot hold a decimal tie, and a tie may be rounded either way.
_FLOAT_NOISE = 1e-9


# Final instead of frozen: a report takes hundreds of thousands of these, and a frozen one costs twice as much to make.
@dataclass(slots=True, unsafe_hash=True)
class Interval:
    low: Final[float]
    high: Final[float]

    @staticmethod
    def of(value: "Interval | float") -> "Interval":
        return value if isinstance(value, Interval) else Interval(value, value)

    @staticmethod
    def around(value: float, half: float) -> "Interval":
        return Interval(value - half, value + half)

    @property
    def mid(self) -> float:
        return (self.low + self.high) / 2

    @property
    def width(self) -> float:
        return self.high - self.low

    def meets(self, other: "Interval") -> bool:
        noise = _FLOAT_NOISE * max(1e-3, abs(self.low), abs(other.low))
        return self.low <= other.high + noise and other.low <= self.high + noise

    def __and__(self, other: "Interval") -> "Interval":
        """The overlap of two intervals that meet."""
        low, high = max(self.low, other.low), min(self.high, other.high)
        return Interval(min(low, high), high)

    def __or__(self, other: "Interval") -> "Interval":
        """The smallest interval that holds both."""
        return Interval(min(self.low, other.low), max(self.high, other.high))

    def through(self, monotonic: Callable[[float], float]) -> "Interval":
        a, b = monotonic(self.low), monotonic(self.high)
        return Interval(min(a, b), max(a, b))

    def __neg__(self) -> "Interval":
        return Interval(-self.high, -self.low)

    def __abs__(self) -> "Interval":
        if self.low <= 0 <= self.high:
            return Interval(0.0, max(-self.low, self.high))
        return self.through(abs)

    def __add__(self, other: "Interval | float") -> "Interval":
        other = Interval.of(other)
        return Interval(self.low + other.low, self.high + other.high)

    def __sub__(self, other: "Interval | float") -> "Interval":
        other = Interval.of(other)
        return Interval(self.low - other.high, self.high - other.low)

    def __mul__(self, other: "Interval | float") -> "Interval":
        other = Interval.of(other)
        if 0 < self.low <= self.high and 0 < other.low <= other.high:
            return Interval(self.low * other.low, self.high * other.high)
        corners = (self.low * other.low, self.low * other.high, self.high * other.low, self.high * other.high)
        return Interval(min(corners), max(corners))

    def __truediv__(self, other: "Interval | float") -> "Interval":
        other = Interval.of(other)
        if other.low <= 0 <= other.high:
            raise ZeroDivisionError("the divisor may be zero")
        return self * Interval(1 / other.high, 1 / other.low)

    def __pow__(self, exponent: int) -> "Interval":
        return (abs(self) if exponent % 2 == 0 else self).through(lambda x: float(x**exponent))

    __radd__ = __add__
    __rmul__ = __mul__

    def __rsub__(self, other: float) -> "Interval":
        return Interval.of(other) - self

    def __rtruediv__(self, other: float) -> "Interval":
        return Interval.of(other) / self
