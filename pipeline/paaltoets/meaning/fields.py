"""What this step hands on: the numbers of a report in columns, each with its candidates and its case."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from paaltoets import layout
from paaltoets.layout import Block, Span
from paaltoets.meaning.candidates import Candidate
from paaltoets.meaning.cases import Case, Topic
from paaltoets.meaning.numbers import Number
from paaltoets.meaning.units import BELOW_NAP, DEPTH
from paaltoets.model import Box, Edition, Statement, Use

Role = Literal["calculation", "advice", "site", "execution", "structural", "shallow", "other"]
Kind = Literal["layers", "settlement", "capacity", "text"]

OURS: tuple[Role, ...] = ("calculation", "advice")
SIZES = {"shaft_size": "shaft", "base_size": "base", "long_side": "long_side"}


@dataclass(eq=False)
class Entry:
    """One printed number."""

    span: Span
    number: Number
    record: "Record | None" = None
    told: Case = field(default_factory=Case)  # by a reviewer, which goes before all that the report says
    corrected_by: str | None = None

    @cached_property
    def id(self) -> str:
        return self.bbox.place(self.span.page.number)

    @cached_property
    def bbox(self) -> Box:
        return self.span.page.displayed(self.span.box_of(self.number.start, self.number.end))


@dataclass(eq=False)
class Field:
    """A column, or a number on its own: whatever it is, all of it is that."""

    label: str
    unit: str | None
    candidates: list[Candidate]
    entries: list[Entry]
    case: Case = field(default_factory=Case)  # what its own header or sentence says
    use: Use = "stated"
    column: int | None = None
    nth: int | None = None  # where each cell holds several numbers that are different quantities
    side: int = 0  # of lists that stand side by side
    title: str = ""  # over it and its neighbours
    in_prose: bool = False
    said: frozenset[str] = frozenset()  # the parts of its case that its own sentence names
    operands: list["Field"] = field(default_factory=list)  # filled into its formula
    arithmetic: str | None = None  # that formula in Python's notation, with the printed digits
    corrected_by: str | None = None

    @property
    def best(self) -> str | None:
        """What the words alone make of it."""
        return self.candidates[0].quantity if self.candidates and self.candidates[0].weight > 2 else None

    def value(self, entry: Entry) -> float:
        return -abs(entry.number.value) + 0.0 if self.unit in (BELOW_NAP, DEPTH) else entry.number.value

    @property
    def amount(self) -> float:
        """Of its first number, as its best candidate."""
        return round(self.value(self.entries[0]) * self.candidates[0].scale, 9)


@dataclass(eq=False)
class Record:
    """A row of a table; of a transposed one, a column."""

    part: "Part"
    index: int
    cells: dict[int, layout.Cell]
    case: Case = field(default_factory=Case)
    side: int = 0
    remarked: bool = False  # it ends in a remark
    topic: Topic | None = None  # that its own label names


@dataclass(eq=False)
class Part:
    """As much of a table as stands in one piece."""

    source: layout.Table
    table: "Table"
    caption: str
    sheet: "Sheet | None" = None
    records: list[Record] = field(default_factory=list)
    all_records: list[Record] = field(default_factory=list)  # with those of the further sides

    @cached_property
    def id(self) -> str:
        box = self.source.body[0].span.box
        return f"t{self.source.page.number}-{box.top:.0f}-{box.x0:.0f}"


@dataclass(eq=False)
class Table:
    kind: Kind
    headers: list[str]  # of each column, also of those without numbers
    fields: list[Field] = field(default_factory=list)
    names: dict[int, str] = field(default_factory=dict)  # the columns that name a CPT, a pile, a soil or a row
    sides: list[int] = field(default_factory=list)  # of each column, where lists stand side by side
    parts: list[Part] = field(default_factory=list)
    transposed: bool = False
    role: Role = "calculation"

    @property
    def is_folded(self) -> bool:
        """One list of layers, set in sides to save paper."""
        sides = len(set(self.sides))
        return (
            self.kind == "layers" and sides > 1 and self.headers == self.headers[: len(self.headers) // sides] * sides
        )


@dataclass(eq=False)
class Sheet:
    """A stretch of the report that works out one case."""

    index: int
    case: Case
    topic: Topic | None = None
    edition: Edition | None = None
    role: Role = "calculation"
    stated: set[str] = field(default_factory=set)  # the rest of `case` is inherited
    carried: set[str] = field(default_factory=set)  # inherited from a finished case, and not through a heading
    items: list[Field | Part] = field(default_factory=list)
    before_size: int = 0  # how many items came before the pile's size was stated
    has_results: bool = False
    is_finished: bool = False  # it reached a capacity, or a table of cases

    @property
    def fields(self) -> list[Field]:
        return [item for item in self.items if isinstance(item, Field)]


@dataclass(frozen=True)
class Proposal:
    sheets: list[Sheet]
    tables: list[Table]
    statements: list[Statement]
    roles: dict[Block, Role]
