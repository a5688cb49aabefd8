"""Finds the printed value of a quantity that is in scope at a place in the report."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from paaltoets.meaning.cases import ONE_CPT
from paaltoets.model import CAPACITIES, Reading, Scope, Table, Value, cpt_keys
from paaltoets.proof.lookup.printed import Printed, amount
from paaltoets.proof.lookup.reach import OF_THE_ROW, OF_THE_SHEET
from paaltoets.proof.lookup.rivals import conflicts, is_of_another_type, is_rival
from paaltoets.proof.lookup.scopes import (
    DEPENDS,
    GEOMETRY,
    RESULTS,
    Match,
    differ,
    is_6743,
    is_among,
    over_layers,
    same_cpt,
    same_size,
    same_tip,
    same_type,
    sized,
    type_of,
)

_OPERANDS = 6  # a number that is filled into a formula stands this near its result


class Place(NamedTuple):
    """Where a question is asked from: a table's row, or a spot in a sheet."""

    sheet: int
    order: int
    scope: Scope
    table: str | None = None
    row: int | None = None


class Found(NamedTuple):
    value: Value
    sure: bool  # that it belongs to the case asked for


class Facts:
    """The values of a reading, indexed."""

    def __init__(self, reading: Reading) -> None:
        # To the sums and the rules a guessed number has no meaning.
        known = (replace(v, quantity=None) if v.reading == "guessed" and v.quantity else v for v in reading.values)
        self.reading = reading = replace(reading, values=tuple(known))
        self.printed = Printed(reading)
        self.by_id = {value.id: value for value in reading.values}
        self.tables = {table.id: table for table in reading.tables}
        self.order = {value.id: index for index, value in enumerate(reading.values)}
        self.by_quantity: defaultdict[str, list[Value]] = defaultdict(list)
        self._rows: defaultdict[tuple[str, int], list[Value]] = defaultdict(list)
        self._cells: defaultdict[tuple[str | None, int | None, str], list[Value]] = defaultdict(list)
        self._columns: set[tuple[str | None, str]] = set()
        self._table_order: dict[str, int] = {}
        self._pools: defaultdict[str, defaultdict[tuple[str | None, float | None], list[Value]]] = defaultdict(
            lambda: defaultdict(list)
        )
        self._found: dict[tuple[str, int, int, Scope], tuple[Found, ...]] = {}
        self._general: dict[object, tuple[Found, ...]] = {}
        self._parts: defaultdict[str, list[Table]] = defaultdict(list)
        self._root: dict[str, str] = {}
        for table in reading.tables:
            self._root[table.id] = self._root.get(table.continues or "", table.id)
            self._parts[self._root[table.id]].append(table)
        self.indistinct = self._indistinct()
        for value in reading.values:
            self._index(value)
        results = [value.scope for quantity in RESULTS for value in self.by_quantity.get(quantity, ())]
        self._one_cpt = len({key for scope in results if scope.cpt for key in cpt_keys(scope.cpt)}) <= 1
        piles = {scope.pile for scope in results if sized(scope.pile)}
        self._one_size = all(same_size(a, b, True) == Match.SAME for a in piles for b in piles)
        types = {type_of(value.scope) for value in reading.values} - {None}
        self._one_type = all(same_type(a, b) == Match.SAME for a in types for b in types)

    def _indistinct(self) -> set[str]:
        """Results in rows that no scope tells apart: something about them was not read, so they bind nothing else."""
        cases: defaultdict[object, list[Value]] = defaultdict(list)
        for value in self.reading.values:
            if (
                value.table
                and (value.quantity in RESULTS or value.quantity in (*GEOMETRY, "beta"))
                and value.scope.layer is None
            ):
                cases[self.root(value.table), value.quantity, value.scope].append(value)
        return {value.id for values in cases.values() if len({value.value for value in values}) > 1 for value in values}

    def _index(self, value: Value) -> None:
        if value.table is not None and value.row is not None:
            self._rows[value.table, value.row].append(value)
            self._table_order.setdefault(value.table, self.order[value.id])
        if value.quantity is None:
            return
        self.by_quantity[value.quantity].append(value)
        if value.table is not None and value.row is not None:
            self._cells[value.table, value.row, value.quantity].append(value)
            self._columns.add((value.table, value.quantity))
        if (
            value.scope.layer is None
            and (value.scope.statistic is None or _is_the_governing_one(value))
            and not self.in_settlement(value)
            and value.id not in self.indistinct
            and value.use != "old"
        ):
            depends = DEPENDS.get(value.quantity, frozenset())
            cpts: Iterable[str | None] = cpt_keys(value.scope.cpt) if "cpt" in depends and value.scope.cpt else [None]
            for cpt in cpts:
                self._pools[value.quantity][cpt, value.scope.tip_level if "tip" in depends else None].append(value)

    def in_settlement(self, at: Value | Place) -> bool:
        return at.table is not None and self.tables[at.table].kind == "settlement"

    def root(self, table: str) -> str:
        """The id of the first part of a table that runs over several pages."""
        return self._root[table]

    def place(self, value: Value) -> Place:
        order = self._table_order.get(value.table or "", self.order[value.id])
        return Place(value.sheet, order, value.scope, value.table, value.row)

    def row(self, table: str, row: int) -> list[Value]:
        return self._rows.get((table, row), [])

    def rows(self, table: str) -> Iterator[list[Value]]:
        """The rows that hold numbers, over all the pages of this table."""
        for part in self._parts[self.root(table)]:
            yield from filter(None, (self.row(part.id, index) for index in range(len(part.rows))))

    def is_local(self, value: Value, place: Place) -> bool:
        if value.table is not None and value.scope.layer is None and value.scope.statistic != "total":
            return (value.table, value.row) == (place.table, place.row)
        return value.sheet == place.sheet

    def in_row(self, quantity: str, place: Place) -> list[Value]:
        if not (row := self._cells.get((place.table, place.row, quantity))):
            return []
        scope = place.scope
        row = [
            value
            for value in row
            if not differ(value.scope.variant, scope.variant)
            and not differ(value.scope.limit_state, scope.limit_state)
            and (
                value.scope.statistic == scope.statistic
                or (None in (value.scope.statistic, scope.statistic) and quantity not in RESULTS)
            )
            and same_cpt(value.scope, scope) != Match.OTHER
            and same_tip(value.scope, scope) != Match.OTHER
            and same_size(value.scope.pile, scope.pile, True) != Match.OTHER
        ]
        if not row[1:]:
            return row
        own = [value for value in row if value.scope == scope]
        return own or [value for value in row if value.scope.variant == scope.variant] or row

    def lookup(self, quantity: str, place: Place) -> tuple[Found, ...]:
        """The value in scope; or several, when the report leaves open which of them applies."""
        if row := self.in_row(quantity, place):
            per_cpt = place.scope.cpt is None and len({value.scope.cpt for value in row}) > 1
            return () if per_cpt else tuple(Found(value, True) for value in row)
        if place.scope.layer is not None and quantity in OF_THE_ROW:
            return ()
        if quantity not in self._pools or (place.scope.statistic not in (None, "total") and quantity in RESULTS):
            return ()
        depends = DEPENDS.get(quantity, frozenset())
        scope = over_layers(place.scope, "cpt" in depends or "tip" in depends)
        key = (quantity, place.sheet, place.order, scope)
        if (found := self._found.get(key)) is None:
            found = self._found[key] = self._nearest(quantity, place._replace(scope=scope))
        return found or self._above(quantity, place)

    def _above(self, quantity: str, place: Place) -> tuple[Found, ...]:
        """A blank cell may repeat the one above it."""
        if place.row is None or place.scope.layer is not None or (place.table, quantity) not in self._columns:
            return ()
        for row in range(place.row - 1, max(place.row - 12, -1), -1):
            if values := self._cells.get((place.table, row, quantity)):
                scope = values[0].scope
                is_same_case = same_cpt(scope, place.scope) == same_tip(scope, place.scope) == Match.SAME
                return (Found(values[0], False),) if len(values) == 1 and is_same_case else ()
        return ()

    def peers(self, quantity: str, scope: Scope) -> Iterable[Found]:
        """Every value of this quantity that may belong to this case."""
        depends = DEPENDS.get(quantity, frozenset())
        if "cpt" in depends or "tip" in depends:
            return self._peers(quantity, depends, scope)
        # Each table may print the size again, and asks for it too.
        if (key := (quantity, scope.pile, scope.edition, scope.variant, scope.direction)) not in self._general:
            self._general[key] = tuple(self._peers(quantity, depends, scope))
        return self._general[key]

    def _peers(self, quantity: str, depends: frozenset[str], scope: Scope) -> Iterator[Found]:
        pool: dict[tuple[str | None, float | None], list[Value]] = self._pools.get(quantity, {})
        cpts = [*cpt_keys(scope.cpt), None] if scope.cpt and "cpt" in depends else None
        tips = [scope.tip_level, None] if scope.tip_level is not None and "tip" in depends else None
        if cpts and (tips or "tip" not in depends):
            keys = [(cpt, tip) for cpt in cpts for tip in tips or [None]]
        else:
            keys = [key for key in pool if (not cpts or key[0] in cpts) and (not tips or key[1] in tips)]
        for value in {value.id: value for key in keys for value in pool.get(key, ())}.values():
            if not value.page and value.scope.pile:  # a reviewer supplied it for these piles and no others
                if is_among(scope.pile, value.scope.pile):
                    yield Found(value, True)
            elif match := self.match(depends, value.scope, scope):
                yield Found(value, match == Match.SAME)

    def match(self, depends: frozenset[str], stated: Scope, asked: Scope) -> Match:
        size = same_size(stated.pile, asked.pile, "base" in depends) if "size" in depends else Match.SAME
        if not size:  # by far the commonest answer
            return size
        if stated.edition != asked.edition and differ(is_6743(stated.edition), is_6743(asked.edition)) and depends:
            return min(Match.UNSURE, self.match(depends, replace(stated, edition=None), asked))
        if stated.variant in ("xi3", "xi4") and asked.variant in ("xi3", "xi4") and stated.variant != asked.variant:
            return Match.OTHER
        if "direction" in depends and differ(stated.direction, asked.direction):
            return Match.OTHER
        matches = [Match.SAME if self._one_size else size]
        if "cpt" in depends and (match := same_cpt(stated, asked)) != Match.SAME:
            general = stated.cpt is None and "size" not in depends and "tip" not in depends
            matches.append(Match.SAME if match and (self._one_cpt or general) else match)
        if "tip" in depends:
            matches.append(same_tip(stated, asked))
        if "type" in depends and not self._one_type:
            matches.append(same_type(type_of(stated), type_of(asked)))
        return min(matches)

    def _nearest(self, quantity: str, place: Place) -> tuple[Found, ...]:
        def beside(value: Value) -> bool:
            return value.sheet == place.sheet and value.table is None

        found = [
            Found(value, sure or beside(value))
            for value, sure in self.peers(quantity, place.scope)
            if (
                quantity not in OF_THE_SHEET
                or (beside(value) and (place.table is None or self.order[value.id] < place.order))
            )
            and not differ(value.scope.limit_state if quantity in OF_THE_SHEET else None, place.scope.limit_state)
            and not self._is_of_another_row(value, sure, place)
            and not (value.use == "operand" and place.table is not None and quantity[0] in "RF")
        ]
        if "type" in DEPENDS.get(quantity, ()) and "cpt" not in DEPENDS[quantity] and type_of(place.scope):
            of_this_type = [item for item in found if type_of(item.value.scope) == type_of(place.scope)]
            found = [i for i in found if not (of_this_type and is_of_another_type(i.value.scope, place.scope))]
        if quantity in ("xi3", "xi4"):
            found = [
                i
                for i in found
                if (i.value.scope.variant == ONE_CPT) == (place.scope.cpt is not None) or beside(i.value)
            ] or found
            own = [
                i
                for i in found
                if (i.value.scope.variant == ONE_CPT) == (place.scope.cpt is not None) and beside(i.value)
            ]
            found = own or found
        if not found:
            return ()
        ranked = sorted(found, key=lambda item: self._rank(item, place)) if found[1:] else found
        best = ranked[0]
        amounts = {round(amount(item.value), 9): item.value for item in reversed(ranked)}
        is_factor = "cpt" not in DEPENDS.get(quantity, ()) and "tip" not in DEPENDS.get(quantity, ())
        if (
            is_factor
            and len(amounts) == 1
            and (self._one_type or quantity not in DEPENDS or type_of(best.value.scope) in (None, type_of(place.scope)))
        ):
            return (Found(best.value, best.sure or not sized(best.value.scope.pile) or quantity not in DEPENDS),)
        if best.sure and not conflicts(best.value, place.scope) and (not is_factor or self._binds(best.value, place)):
            rivals = [item for item in ranked[1:] if is_rival(item.value, best.value, place.scope)]
            return (best, *rivals[:3])
        if len(amounts) > (4 if is_factor else 1) and not is_factor:
            return ()
        options = list(amounts.values())
        if options[1:]:
            options.sort(key=lambda value: self._rank(Found(value, False), place))
        return tuple(Found(value, False) for value in options[:4])

    def _is_of_another_row(self, value: Value, sure: bool, place: Place) -> bool:
        """What changes with the tip level holds in a table's row only if it is plainly of that row's case."""
        if place.table is None or "tip" not in DEPENDS.get(str(value.quantity), ()):
            return False
        if value.table == place.table:
            return not sure or (value.scope.tip_level is None and value.scope.cpt is None)
        return (
            same_tip(value.scope, place.scope) != Match.SAME
            and place.scope.layer is None
            and not self.in_settlement(place)
        )

    def _binds(self, factor: Value, place: Place) -> bool:
        """A factor holds from where it is stated; one stated later must at least be about this pile."""
        return (
            factor.page == 0
            or factor.sheet <= place.sheet
            or (sized(factor.scope.pile) and same_size(factor.scope.pile, place.scope.pile, True) == Match.SAME)
        )

    def _rank(self, item: Found, place: Place) -> tuple[object, ...]:
        stated, asked = item.value.scope, place.scope
        agreements = (
            (sized(stated.pile) and same_size(stated.pile, asked.pile, True) == Match.SAME)
            + (type_of(stated) is not None and same_type(type_of(stated), type_of(asked)) == Match.SAME)
            + (stated.variant is not None and stated.variant == asked.variant)
            + (item.value.table is not None and stated.cpt is not None and same_cpt(stated, asked) == Match.SAME)
            + (item.value.table is not None and stated.tip_level is not None and stated.tip_level == asked.tip_level)
        )
        distance = place.order - self.order[item.value.id]
        return (
            not item.sure,
            item.value.use == "operand" and not 0 < distance < _OPERANDS,
            conflicts(item.value, asked),
            "type" in DEPENDS.get(str(item.value.quantity), ()) and is_of_another_type(stated, asked),
            item.value.in_prose and distance < -_OPERANDS // 2,
            item.value.sheet != place.sheet,
            item.value.value == 0 and place.table is not None and item.value.quantity in ("fnk_k", "fnk_d"),
            stated.variant is not None and stated.variant != asked.variant and place.table is None,
            -agreements,
            distance < 0,
            abs(distance),
        )


def _is_the_governing_one(value: Value) -> bool:
    """What a sentence calls the lowest capacity is the one that it goes on with."""
    return value.scope.statistic == "min" and value.in_prose and value.quantity in CAPACITIES
