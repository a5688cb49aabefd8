"""Something that is wrong or doubtful in a report, and what it does to the foundation."""

from dataclasses import dataclass
from typing import Literal

from paaltoets.model.page import Box
from paaltoets.model.text import Text
from paaltoets.model.value import Working

Severity = Literal["error", "warning", "note"]
Side = Literal["unsafe", "safe", "none", "unknown"]


@dataclass(frozen=True, slots=True)
class Effect:
    """What a finding does to the advised capacity; unsafe means that the report gives more than there is."""

    side: Side = "unknown"
    kn: float | None = None  # printed minus right, for the capacity that is hit hardest
    percent: float | None = None  # of that capacity as printed
    capacity: str | None = None  # the id of that value
    subject: Literal["load"] | None = None  # the capacity is right, and `kn` is how far a load exceeds it

    @property
    def percent_of_right(self) -> float | None:
        """`kn` as a share of the right value, as in "x % too high". None where nothing is left of that value."""
        if self.percent is None or self.subject:
            return self.percent
        return round(100 * self.percent / (100 - self.percent), 1) if self.percent < 100 else None


@dataclass(frozen=True, slots=True)
class Finding:
    id: str  # follows from the rule and the blamed values, so it is the same in every run
    rule: str
    severity: Severity
    message: Text
    blamed: tuple[str, ...] = ()  # the likeliest first; more than one when the report cannot tell which is wrong
    related: tuple[str, ...] = ()
    clause: str | None = None
    working: Working | None = None  # of the first blamed value
    effect: Effect = Effect()
    cause: Text | None = None  # a known slip that reproduces the printed number
    request: Text | None = None  # what to ask of the author
    group: str = ""  # findings of one rule with the same group are repeats of one cause
    page: int | None = None  # where to look when no value is blamed
    bbox: Box | None = None
    document: str | None = None  # in an application, the name of its file
