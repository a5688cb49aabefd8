"""The outcome of a verification."""

from collections import Counter
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from paaltoets.model.page import Box, Source
from paaltoets.model.reading import About, Gap, Table
from paaltoets.model.text import Text
from paaltoets.model.trace import Trace
from paaltoets.model.value import Edition, Status, Value, Working

if TYPE_CHECKING:
    import pandas as pd

FORMAT = 1

Verdict = Literal["consistent", "discrepancies", "incomplete"]
Severity = Literal["error", "warning", "note"]
Side = Literal["unsafe", "safe", "none", "unknown"]


@dataclass(frozen=True, slots=True)
class Effect:
    """What a finding does to the advised capacity; unsafe means that the report gives more than there is."""

    side: Side = "unknown"
    kn: float | None = None  # printed minus right, for the capacity that is hit hardest
    percent: float | None = None  # of that capacity as printed
    capacity: str | None = None  # the id of that value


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


@dataclass(frozen=True, slots=True)
class TipZones:
    """The stretches of a CPT that one tip level uses, as levels."""

    tip_level: float
    trajectory_top: float  # 8 Deq above the tip
    trajectory_bottom: float  # the governing depth under it
    friction_top: float | None = None
    nsf_bottom: float | None = None


@dataclass(frozen=True, slots=True)
class CptUse:
    trace: Trace
    cpt: str | None  # the report's name for it; None when it matched nothing
    zones: tuple[TipZones, ...] = ()


@dataclass(frozen=True, slots=True)
class EditionCapacity:
    """What a printed capacity would be under another edition, in kN; None with the reason when that is not known."""

    value: str
    edition: Edition
    printed: float
    capacity: float | None
    remark: Text | None = None


@dataclass(frozen=True, slots=True)
class Result:
    verdict: Verdict
    version: str
    source: Source
    about: About
    values: tuple[Value, ...]
    findings: tuple[Finding, ...]  # the gravest first
    tables: tuple[Table, ...] = ()
    gaps: tuple[Gap, ...] = ()
    assumptions: tuple[Text, ...] = ()  # what was inferred rather than read, and what a policy changed
    cpts: tuple[CptUse, ...] = ()
    under_edition: tuple[EditionCapacity, ...] = ()
    format: int = FORMAT

    @property
    def coverage(self) -> dict[Status, int]:
        counts = Counter(value.status for value in self.values)
        statuses: tuple[Status, ...] = ("verified", "discrepant", "input", "unchecked")
        return {status: counts[status] for status in statuses}

    def values_frame(self) -> "pd.DataFrame":
        """A row for each printed number."""
        from paaltoets.model.frames import values_frame

        return values_frame(self.values)

    def findings_frame(self, lang: Literal["nl", "en"] = "nl") -> "pd.DataFrame":
        """A row for each finding."""
        from paaltoets.model.frames import findings_frame

        return findings_frame(self.findings, self.values, lang)

    def table_frames(self) -> "dict[str, pd.DataFrame]":
        """Each table by its id: a column a quantity, in the quantity's own unit."""
        from paaltoets.model.frames import table_frames

        return table_frames(self.tables, self.values)
