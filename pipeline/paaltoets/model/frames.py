"""Values, findings and tables as pandas frames."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import pandas as pd

from paaltoets.model.finding import Finding
from paaltoets.model.page import Box
from paaltoets.model.quantities import QUANTITIES
from paaltoets.model.reading import Table
from paaltoets.model.text import Lang
from paaltoets.model.value import Pile, Value

_VALUE_COLUMNS = {
    "page": "int64",
    "quantity": "string",
    "text": "string",
    "value": "float64",
    "unit": "string",
    "amount": "float64",
    "own_unit": "string",
    "status": "string",
    "low": "float64",
    "high": "float64",
    "formula": "string",
    "cpt": "string",
    "pile_type": "string",
    "shaft_size": "float64",
    "base_size": "float64",
    "tip_level": "float64",
    "layer": "Int64",
    "limit_state": "string",
    "direction": "string",
    "variant": "string",
    "statistic": "string",
    "table": "string",
    "label": "string",
    "ocr": "bool",
    "corrected_by": "string",
} | dict.fromkeys(Box._fields, "float64")
_FINDING_COLUMNS = {
    "rule": "string",
    "severity": "string",
    "page": "Int64",
    "message": "string",
    "quantity": "string",
    "printed": "float64",
    "low": "float64",
    "high": "float64",
    "unit": "string",
    "side": "string",
    "effect_kn": "float64",
    "effect_percent": "float64",
    "clause": "string",
    "cause": "string",
    "request": "string",
    "group": "string",
    "blamed": "object",
    "related": "object",
}


def values_frame(values: Sequence[Value]) -> pd.DataFrame:
    """Indexed by id. `value`, `low` and `high` are in the printed `unit`; `amount` is in `own_unit`."""
    return _frame({value.id: _value_row(value) for value in values}, _VALUE_COLUMNS)


def findings_frame(findings: Sequence[Finding], values: Sequence[Value], lang: Lang) -> pd.DataFrame:
    """Indexed by id. `quantity`, `printed` and `unit` are those of the first blamed value."""
    by_id = {value.id: value for value in values}
    rows: dict[str, tuple[object, ...]] = {}
    for finding in findings:
        value = by_id.get(finding.blamed[0]) if finding.blamed else None
        working, effect = finding.working, finding.effect
        rows[finding.id] = (
            *(finding.rule, finding.severity, finding.page, finding.message(lang)),
            *(value and value.quantity, value and value.value, working and working.low, working and working.high),
            *(value and value.unit, effect.side, effect.kn, effect.percent, finding.clause),
            *(finding.cause and finding.cause(lang), finding.request and finding.request(lang), finding.group),
            *(finding.blamed, finding.related),
        )
    return _frame(rows, _FINDING_COLUMNS)


def table_frames(tables: Sequence[Table], values: Sequence[Value]) -> dict[str, pd.DataFrame]:
    """A row for each printed row, with its `cpt`. A quantity that a row holds again is `Rc_d.1`, `Rc_d.2`."""
    by_id = {value.id: value for value in values}
    return {table.id: _table_frame(table, by_id) for table in tables}


def _table_frame(table: Table, by_id: dict[str, Value]) -> pd.DataFrame:
    # Keyed by printed column, so that an empty cell does not shift the ones beside it.
    places: dict[tuple[int, str, int], dict[int, float]] = defaultdict(dict)
    cpts: list[str | None] = []
    for row, cells in enumerate(table.rows):
        names = set()
        for column, cell in enumerate(cells):
            in_cell: Counter[str] = Counter()
            for value in (by_id[key] for key in cell.values if key in by_id):
                if value.quantity:
                    places[column, value.quantity, in_cell[value.quantity]][row] = value.amount
                    in_cell[value.quantity] += 1
                names.add(value.scope.cpt)
        names.discard(None)
        cpts.append(names.pop() if len(names) == 1 else None)
    columns: dict[str, dict[int, float]] = {}
    seen: Counter[str] = Counter()
    for (_, quantity, _), amounts in sorted(places.items(), key=lambda item: item[0][0]):
        columns[f"{quantity}.{seen[quantity]}" if seen[quantity] else quantity] = amounts
        seen[quantity] += 1
    frame = pd.DataFrame(columns, index=pd.RangeIndex(len(table.rows), name="row"), dtype="float64")
    frame.insert(0, "cpt", pd.Series(cpts, dtype="string"))
    return frame


def _value_row(value: Value) -> tuple[object, ...]:
    scope, working = value.scope, value.working
    pile = scope.pile or Pile()
    known = QUANTITIES.get(value.quantity or "")
    return (
        *(value.page, value.quantity, value.text, value.value, value.unit),
        *(known and value.amount, known and known.unit, value.status),
        *(working and working.low, working and working.high, working and working.formula),
        *(scope.cpt, pile.type, pile.shaft, pile.base, scope.tip_level, scope.layer),
        *(scope.limit_state, scope.direction, scope.variant, scope.statistic),
        *(value.table, value.label, value.ocr, value.corrected_by, *value.bbox),
    )


def _frame(rows: dict[str, tuple[object, ...]], columns: dict[str, str]) -> pd.DataFrame:
    index = pd.Index(list(rows), name="id", dtype="string")
    return pd.DataFrame(list(rows.values()), index=index, columns=list(columns)).astype(columns)
