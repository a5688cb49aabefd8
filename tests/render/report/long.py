"""A made-up Result of any length: a capacity table of 190 numbers on each page, and four pages for each CPT."""

import random
from dataclasses import replace

from paaltoets.model import Box, Cell, Column, CptUse, EditionCapacity, Pile, Scope, Table, Value, Working
from tests.render import samples

ROWS = 19
UNITS = {"tip_level": "m", "qc_I": "MPa", "qc_II": "MPa", "qc_III": "MPa", "qb_max": "MPa"}
UNITS |= dict.fromkeys(("Rb_cal", "Rs_cal", "Rc_d", "Fnk_d", "Rc_net_d"), "kN")
OPERANDS = {4: (1, 2, 3), 5: (4,), 7: (5, 6), 9: (7, 8)}  # by column


def result(pages, mistakes):
    """The digits are random, as real ones are to a compressor. All but the first twenty mistakes share a cause."""
    rng, values, tables = random.Random(1), [], []
    columns = tuple(Column(f"{quantity} [{unit}]", quantity, unit) for quantity, unit in UNITS.items())
    for page in range(1, pages + 1):
        scope = Scope(f"DKM-{(page + 3) // 4}", Pile("prefab beton", "square", 0.25 + page % 4 * 0.05))
        rows = [_row(rng, page, row, replace(scope, tip_level=-10 - row / 2)) for row in range(ROWS)]
        values += (value for row in rows for value in row)
        cells = tuple(tuple(Cell(value.text, (value.id,)) for value in row) for row in rows)
        tables.append(Table(f"t{page}", page, Box(40, 100, 560, 400), "capacity", columns, cells, scope=scope))
    capacities = [value for value in values if value.quantity == "Rc_net_d"]
    wrong = {value.id: value for value in rng.sample(capacities, mistakes)}
    base = samples.result()
    findings = tuple(
        replace(
            base.findings[0],
            id=f"calc-{index}",
            blamed=(value.id,),
            working=value.working,
            effect=replace(base.findings[0].effect, capacity=value.id),
            page=value.page,
            bbox=value.bbox,
            group="slip" if index >= 20 else None,
        )
        for index, value in enumerate(wrong.values())
    )
    names = dict.fromkeys(table.scope.cpt for table in tables)
    return replace(
        base,
        source=replace(base.source, pages=pages),
        values=tuple(replace(value, status="discrepant") if value.id in wrong else value for value in values),
        findings=findings,
        tables=tuple(tables),
        gaps=(),
        cpts=tuple(CptUse(samples.trace(name), name, base.cpts[0].zones) for name in names),
        under_edition=tuple(
            EditionCapacity(it.id, "2025", it.value, it.value * rng.uniform(0.8, 1)) for it in capacities
        ),
    )


def _row(rng, page, row, scope):
    values = []
    for column, (quantity, unit) in enumerate(UNITS.items()):
        amount = round(rng.uniform(2, 20) if unit == "MPa" else 300 + 40 * row + rng.uniform(0, 90), 1)
        amount = amount if column else scope.tip_level
        left, top = 40 + 52 * column, 130 + 14 * row
        text, box = f"{amount:.1f}".replace(".", ","), Box(left, top, left + 30, top + 9)
        value = Value(f"p{page}-{left}-{top}", page, box, text, amount, unit, quantity, scope, "input", step=0.1)
        if used := [values[index] for index in OPERANDS.get(column, ())]:
            low, high = amount - rng.random(), amount + rng.random()
            symbols, digits = (" + ".join(getattr(it, part) for it in used) for part in ("quantity", "text"))
            line = samples.both(f"{quantity} = {symbols} = {digits} = {low:.2f} … {high:.2f} {unit}")
            working = Working(f"{quantity}.sum", "7.6.2.3", low, high, line, tuple(it.id for it in used))
            value = replace(value, status="verified", working=working)
        values.append(replace(value, table=f"t{page}", row=row, column=column))
    return values
