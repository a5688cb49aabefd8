"""The outcome of a verification."""

from collections import Counter
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from paaltoets.model.application import PlannedPile, Submitted
from paaltoets.model.finding import Finding
from paaltoets.model.page import Source
from paaltoets.model.reading import About, Gap, Table
from paaltoets.model.text import Text
from paaltoets.model.trace import Trace
from paaltoets.model.value import Edition, Status, Value

if TYPE_CHECKING:
    import pandas as pd

FORMAT = 1

Verdict = Literal["consistent", "discrepancies", "incomplete"]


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


@dataclass(frozen=True, slots=True, weakref_slot=True)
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
    completed_rules: tuple[str, ...] = ()  # the codes of those that ran and left no gap
    documents: tuple[Submitted, ...] = ()  # empty for a single report; else `source` is the leading advice
    planned_piles: tuple[PlannedPile, ...] = ()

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
