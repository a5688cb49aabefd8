"""Which pile a value is about: its rows of table 7.c, and its sizes."""

import math
from collections.abc import Collection
from functools import cached_property

from paaltoets.core import tables
from paaltoets.core.tables import PileClass
from paaltoets.model import Box, Edition, Pile, Text, Value
from paaltoets.rules.context import Context
from paaltoets.rules.norm.common import OR, beside, edition_at, grouped, listed


class PileTypes:
    """The pile types of one report."""

    def __init__(self, ctx: Context) -> None:
        self.ctx = ctx
        self._named: dict[tuple[Pile | None, int, Edition], tuple[PileClass, ...]] = {}

    @cached_property
    def _by_size(self) -> dict[float | None, list[Pile]]:
        piles = dict.fromkeys(value.scope.pile for value in self.ctx.reading.values)
        return grouped((pile for pile in piles if pile and pile.shaft), lambda pile: pile.shaft)

    @cached_property
    def _by_sheet(self) -> dict[int, list[str]]:
        sheets = grouped(self.ctx.statements("pile_type"), lambda statement: statement.sheet)
        return {sheet: [statement.meaning for statement in found] for sheet, found in sheets.items()}

    def names(self, value: Value) -> tuple[str, ...]:
        """Its own type; or else those of the piles of its size, of its sheet or of the report."""
        pile = value.scope.pile or Pile()
        sources = (
            [pile.type],
            [other.type for other in self._by_size.get(pile.shaft, ())],
            self._by_sheet.get(value.sheet, ()),
            self.ctx.reading.about.pile_types,
        )
        for source in sources:
            if names := tuple(dict.fromkeys(name for name in source if name and not tables.is_vague(name))):
                return names
        return ()

    def named(self, value: Value) -> tuple[PileClass, ...]:
        """The rows that the names may mean; none when one of the names is unknown."""
        key = value.scope.pile, value.sheet, edition_at(self.ctx, value)
        if key not in self._named:
            rows = [tables.recognise(name, key[2]) for name in self.names(value)]
            self._named[key] = tuple(dict.fromkeys(row for found in rows for row in found)) if all(rows) else ()
        return self._named[key]

    def factor(self, quantity: str, near: Value) -> Value | None:
        """The printed factor in scope, unless it was stated for another type of pile."""
        factor = self.ctx.find(quantity, near)
        own, other = ({row.code for row in self.named(value)} for value in (near, factor or near))
        return None if own and other and own.isdisjoint(other) else factor

    def likely(self, value: Value) -> tuple[PileClass, ...]:
        """A name suggests rows, and the report's factors decide among them. Without a name they decide alone."""
        named = self.named(value)
        if len(named) == 1:
            return named
        rows = named or tuple(tables.pile_classes(edition_at(self.ctx, value)).values())
        factors = [factor for name in ("alpha_p", "alpha_s") if (factor := self.factor(name, value))]
        if not factors and (tension := self.factor("alpha_t", value)):
            factors = [tension]
        fitting = tuple(row for row in rows if all(has_factor(row, factor) for factor in factors))
        return fitting if factors and fitting else named

    def stated_at(self, names: Collection[str]) -> tuple[int, Box] | None:
        found = (statement for statement in self.ctx.statements("pile_type") if statement.meaning in names)
        return next(((statement.page, statement.bbox) for statement in found), None)

    def title(self, value: Value, rows: tuple[PileClass, ...]) -> Text:
        """For a message: the table's name for the one row, or else the report's own."""
        return row_name(rows[0]) if len(rows) == 1 else listed(self.names(value), OR)


def table_factor(row: PileClass, quantity: str | None) -> tables.Fact[float] | None:
    return {"alpha_p": row.alpha_p, "alpha_s": row.alpha_s, "alpha_t": row.alpha_t}[quantity or ""]


def has_factor(row: PileClass, factor: Value) -> bool:
    fact = table_factor(row, factor.quantity)
    return fact is not None and is_factor(factor, fact.value)


def is_factor(printed: Value, factor: float) -> bool:
    """Equal, or equal but for a column of three decimals, which cannot hold 0.0045."""
    step = printed.step * printed.scale
    return abs(printed.amount - factor) <= (step / 2 if step < 0.0011 else 0) + 1e-9


def row_name(row: PileClass) -> Text:
    return Text(row.name_nl, row.name_en)


def base_area(ctx: Context, value: Value) -> float | None:
    """In m². The most that the printed sizes allow: a pile of unknown shape may be square."""
    if area := ctx.resolve("A_b", value):
        return area.high if area.high > 0 else None
    pile = value.scope.pile
    size = pile and (pile.base or pile.shaft)
    return size * (pile.long_side or size) if pile and size else None


def equivalent_diameter(ctx: Context, value: Value) -> float | None:
    area = ctx.resolve("A_b", value)
    return math.sqrt(4 * area.mid / math.pi) if area and area.mid > 0 else None


def sizes(ctx: Context, value: Value) -> tuple[float, float] | None:
    """Of the shaft and the base, in m; the same when the report gives one size."""
    pile = value.scope.pile or Pile()
    if pile.shaft and pile.base:
        return pile.shaft, pile.base
    shaft, base = (beside(ctx, quantity, value) for quantity in ("shaft_size", "base_size"))
    size = pile.shaft or (shaft.amount if shaft else None)
    foot = base.amount if base and base.sheet == value.sheet else size
    return (size, foot) if size and foot and min(size, foot) > 0 else None


def foot_height(ctx: Context, value: Value) -> float | None:
    """In m: as printed, or the thickness of the lowest shaft layers where those have a larger perimeter."""
    if height := beside(ctx, "base_height", value):
        return height.amount
    if (ratio := beside(ctx, "height_ratio", value)) and (diameter := equivalent_diameter(ctx, value)):
        return ratio.amount * diameter
    pile = sizes(ctx, value)
    for table in ctx.reading.tables:
        if table.kind != "shaft_layers":
            continue
        rows = [row for row in ctx.rows(table.id) if "O_s" in row and not row["O_s"].scope.statistic]
        if not rows or sizes(ctx, rows[0]["O_s"]) != pile:
            continue
        wide = [row for row in rows if row["O_s"].amount > rows[0]["O_s"].amount]
        heights = [ctx.resolve("thickness", row["O_s"]) for row in wide]
        if heights and all(heights):
            return sum(height.mid for height in heights if height)
    return None
