"""Everything taken from a report before any of it is judged."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Literal

from paaltoets.model.page import Box, Source
from paaltoets.model.text import Text
from paaltoets.model.value import Edition, Pile, Scope, Value

TableKind = Literal[
    "capacity", "shaft_layers", "nsf_layers", "tension_layers", "settlement", "soil_profile", "parameters", "other"
]
Reach = Literal["number", "row", "column", "table", "calculation"]


@dataclass(frozen=True, slots=True)
class Column:
    header: str  # as printed, its lines joined
    quantity: str | None = None
    unit: str | None = None
    unknown: bool = False  # it holds numbers under a header that was not understood


@dataclass(frozen=True, slots=True)
class Cell:
    text: str = ""
    values: tuple[str, ...] = ()  # ids; a range or a size such as 114/140 holds two


@dataclass(frozen=True, slots=True)
class Table:
    """A table as read, on one page. A transposed table is stored upright: a column a quantity."""

    id: str
    page: int
    bbox: Box
    kind: TableKind
    columns: tuple[Column, ...]
    rows: tuple[tuple[Cell, ...], ...]  # each as long as `columns`
    caption: str = ""
    scope: Scope = Scope()  # noqa: RUF009 (frozen)
    continues: str | None = None  # the id of the table on an earlier page that this one carries on
    document: str | None = None  # in an application, the name of its file


@dataclass(frozen=True, slots=True)
class Gap:
    """Something that was not read or not checked. A blocking gap may hold a calculation: no `consistent` then."""

    kind: Literal["page", "table", "column", "line", "plot", "cpt", "shallow_foundation", "no_calculation", "check"]
    reason: Text
    page: int | None = None
    bbox: Box | None = None
    header: str | None = None  # the words that were not understood
    blocking: bool = False
    document: str | None = None  # in an application, the name of its file


@dataclass(frozen=True, slots=True)
class Statement:
    """Something that a report says in words. `meaning` is the normalised form, given here for each topic."""

    topic: Literal[
        "project_number",  # as printed
        "date",  # ISO
        "edition",  # an Edition
        "pile_type",  # as printed
        "structure",  # "stiff" or "non_stiff"
        "rounding",  # "down:5" or "nearest:10", the step in kN
        "no_negative_friction",  # ""
        "load_tests",  # ""
        "shallow_foundation",  # ""
        "governing_cpt",  # "": an advised capacity is the lowest of the CPTs
    ]
    meaning: str
    text: str
    page: int
    bbox: Box
    sheet: int = 0


@dataclass(frozen=True, slots=True)
class About:
    """The report's identity: the prevailing statement on each topic."""

    project_number: str | None = None
    date: str | None = None  # ISO
    edition: Edition | None = None
    pile_types: tuple[str, ...] = ()
    below_ground: bool = False  # its tip levels are depths, stored as negative levels, and tied to no datum


@dataclass(frozen=True, slots=True)
class FilledIn:
    """Arithmetic that is printed before a result."""

    result: str  # the id of a value
    expression: str  # in Python's notation, with the printed digits
    operands: tuple[str, ...] = ()  # ids of those of its numbers that are values


@dataclass(frozen=True, slots=True)
class Reading:
    source: Source
    about: About
    values: tuple[Value, ...]  # in reading order; those outside tables have `table` None
    tables: tuple[Table, ...] = ()
    statements: tuple[Statement, ...] = ()
    gaps: tuple[Gap, ...] = ()
    filled_in: tuple[FilledIn, ...] = ()


@dataclass(frozen=True, slots=True)
class Correction:
    """A reviewer's change to the reading.

    number: the value with id `target` is `number`, in its printed unit.
    column: the column `target` ("<table id>/<column index>") holds `quantity`, in `unit` or the printed one.
    name: the same for the number outside a table at `target`, also where that was not read as a value.
    case: the value `target`, with the others in its `reach`, is of `cpt` and of `pile`.
    factor: where the report gives no `quantity`, it is `number`, in the quantity's own unit; for `pile` alone if given.
    ignore: `page`, or the table in `bbox` on it, is no part of the calculation.
    """

    kind: Literal["number", "column", "name", "case", "factor", "ignore"]
    reviewer: str
    target: str | None = None
    number: float | None = None
    quantity: str | None = None
    unit: str | None = None
    cpt: str | None = None
    pile: Pile | None = None
    reach: Reach = "number"
    page: int | None = None
    bbox: Box | None = None


class PageGuard:
    """One page that defeats the reader must not cost the user the others: it is listed as not read."""

    def __init__(self) -> None:
        self.gaps: list[Gap] = []

    @contextmanager
    def __call__(self, page: int) -> Iterator[None]:
        try:
            yield
        except Exception:
            if os.environ.get("PAALTOETS_DEBUG"):
                raise
            reason = Text(
                "Het lezen van deze bladzijde is vastgelopen. Dit is een fout van paaltoets, niet van het rapport.",
                "Reading this page broke down. This is a fault of paaltoets, not of the report.",
            )
            self.gaps.append(Gap("page", reason, page, blocking=True))
