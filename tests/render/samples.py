"""A small PDF and a Result that goes with it, written out by hand and using every part of the model."""

import hashlib
import io
import math
from dataclasses import replace
from functools import cache

from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from paaltoets.model import (
    About,
    Box,
    Cell,
    Column,
    CptUse,
    EditionCapacity,
    Effect,
    Finding,
    Gap,
    Pile,
    Result,
    Scope,
    Source,
    Table,
    Text,
    TipZones,
    Trace,
    Value,
    Working,
)

PILE = Pile("prefab beton", "square", 0.25)
COLUMNS = (
    Column("ppn [m NAP]", "tip_level", "m"),
    Column("Rc;d [kN]", "Rc_d", "kN"),
    Column("Fnk;d [kN]", "Fnk_d", "kN"),
    Column("Rc;net;d [kN]", "Rc_net_d", "kN"),
    Column("Kx", unknown=True),
)
# Twelve tip levels. The net capacity of row 9 is printed as 580, where 580 - 60 = 520.
ROWS = [(-10 - row / 2, 400 + 20 * row, 60, 340 + 20 * row + 60 * (row == 9), 7) for row in range(12)]
WRONG = "r9c3"


def printed(row, column):
    return f"{ROWS[row][0]:.2f}".replace(".", ",") if column == 0 else str(ROWS[row][column])


def place(row, column):
    left, top = 80 + 80 * column, 130 + 14 * row
    return Box(left, top, left + stringWidth(printed(row, column), "Helvetica", 9), top + 9)


@cache
def pdf():
    stream = io.BytesIO()
    canvas = Canvas(stream, pagesize=(595, 842), invariant=True)
    canvas.setFont("Helvetica", 9)
    canvas.drawString(80, 842 - 80, "Paalklassefactor 1,0")
    for column, heading in enumerate(COLUMNS):
        canvas.drawString(80 + 80 * column, 842 - 120, heading.header)
        for row in range(len(ROWS)):
            box = place(row, column)
            canvas.drawString(box.x0, 842 - box.bottom + 1.5, printed(row, column))
    canvas.save()
    return stream.getvalue()


def both(text):
    return Text(text, text)


def cell_value(row, column):
    tip, design, friction, *_ = ROWS[row]
    heading = COLUMNS[column]
    value = Value(
        f"r{row}c{column}",
        1,
        place(row, column),
        printed(row, column),
        float(ROWS[row][column]),
        heading.unit,
        heading.quantity,
        Scope("DKM-1", PILE, tip),
        "input",
        label=heading.header,
        step=0.01 if column == 0 else 1.0,
        table="t1",
        row=row,
        column=column,
    )
    if column == 4 or (column, row) == (3, 11):
        return replace(value, status="unchecked", reason=Text("geen berekening gegeven", "no working is given"))
    if column != 3:
        return value
    net = design - friction
    line = both(f"Rc;net;d = {design} − {friction} = {net - 1} … {net + 1}")
    working = Working("Rc_net_d.difference", "7.6.2.1", net - 1.0, net + 1.0, line, (f"r{row}c1", f"r{row}c2"))
    return replace(value, status="discrepant" if value.id == WRONG else "verified", working=working)


def trace(name):
    levels = tuple(round(0.5 - step * 0.02, 2) for step in range(1000) if not 200 < step < 240)
    qc = tuple(round(0.6 if level > -8 else 14 + 5 * math.sin(level * 3), 2) for level in levels)
    return Trace(name, "gef", f"{name}.gef", levels, qc, ground_level=0.5, gaps=((-3.5, -4.3),))


@cache
def result():
    values = {(row, column): cell_value(row, column) for row in range(len(ROWS)) for column in range(len(COLUMNS))}
    rows = tuple(
        tuple(Cell(printed(row, column), (values[row, column].id,)) for column in range(len(COLUMNS)))
        for row in range(len(ROWS))
    )
    factor = Value("ap", 1, Box(149, 72, 162, 82), "1,0", 1.0, None, "alpha_p", status="input", step=0.1)
    error = Finding(
        "calc-mismatch-1",
        "calc-mismatch",
        "error",
        Text("Rc;net;d is 580 kN, en moet 520 kN zijn.", "Rc;net;d is 580 kN, and should be 520 kN."),
        (WRONG,),
        clause="7.6.2.1",
        working=values[9, 3].working,
        effect=Effect("unsafe", 60.0, 10.3, WRONG),
        cause=Text("de negatieve kleef is niet afgetrokken", "negative friction was not subtracted"),
        request=Text("Verbeter dit getal.", "Correct this number."),
        page=1,
        bbox=place(9, 3),
    )
    warning = Finding(
        "sample-1", "sample", "warning", Text("αp is hoog.", "αp is high."), ("ap",), page=1, bbox=factor.bbox
    )
    zones = tuple(TipZones(tip, tip + 2.25, tip - 0.8, -8.0, -6.0) for tip, *_ in ROWS)
    return Result(
        "discrepancies",
        "0.1.0",
        Source("advies.pdf", hashlib.sha256(pdf()).hexdigest(), 1),
        About("P-1234", "2019-03-04", "2017", ("prefab beton",)),
        (factor, *values.values()),
        (error, warning),
        (Table("t1", 1, Box(78, 110, 470, 300), "capacity", COLUMNS, rows, "Tabel 1", Scope("DKM-1", PILE)),),
        (Gap("column", Text("De kolom is niet begrepen.", "The column was not understood."), 1, header="Kx"),),
        (Text("ξ3 = 1,39 is afgeleid.", "ξ3 = 1.39 was inferred."),),
        (CptUse(trace("DKM-1"), "DKM-1", zones), CptUse(trace("S99"), None)),
        (
            EditionCapacity("r0c3", "2025", 340.0, 306.0),
            EditionCapacity("r11c3", "2025", 560.0, None, Text("geen berekening", "no working")),
        ),
    )


def changed(base, identity, **fields):
    """The result with other fields for one value."""
    return replace(base, values=tuple(replace(v, **fields) if v.id == identity else v for v in base.values))


def understood(base):
    """Without the numbers of the unknown column."""
    return replace(base, values=tuple(value for value in base.values if value.quantity), gaps=())


def sound():
    """All was read, and every capacity holds."""
    mended = changed(
        changed(result(), WRONG, status="verified"), "r11c3", status="verified", working=cell_value(10, 3).working
    )
    return replace(understood(mended), verdict="consistent", findings=())
