"""A cone penetration test, whatever it was read from."""

from dataclasses import dataclass
from typing import Literal

from paaltoets.model.text import Text


@dataclass(frozen=True, slots=True)
class Trace:
    """Cone resistance (MPa) against level (m NAP), from the top down, linear between the samples."""

    name: str
    origin: Literal["gef", "xml", "csv", "plot"]
    source: str  # the file's name
    level: tuple[float, ...]
    qc: tuple[float, ...]
    friction_ratio: tuple[float | None, ...] = ()  # in %; empty when not measured
    ground_level: float | None = None
    position: tuple[float, float] | None = None  # x and y, in m
    gaps: tuple[tuple[float, float], ...] = ()  # (top, bottom) of stretches without measurements
    off_scale: tuple[tuple[float, float], ...] = ()  # (top, bottom) where qc is only a lower bound
    qc_error: float = 0.0  # the reading error of a plot
    level_error: float = 0.0
    page: int | None = None  # of the plot
    assigned: bool = False  # the user gave this name with NAME=FILE
    remarks: tuple[Text, ...] = ()  # every change made while reading
    scanned: bool = False  # read from a picture, and so not always within its reading error
