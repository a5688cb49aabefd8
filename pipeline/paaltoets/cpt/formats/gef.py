"""GEF-CPT-Report: a header of `#KEYWORD= values` lines up to `#EOH`, then a record for each reading."""

import math
import re
from collections import defaultdict
from dataclasses import replace
from pathlib import PurePath

import numpy as np

from paaltoets.cpt.formats.sounding import Quantity, Sounding
from paaltoets.cpt.formats.text import NoCptError, length_unit, measurement, pressure_unit, printable, to_number
from paaltoets.cpt.samples import Array
from paaltoets.model import InputError, Text, Trace, localised

Records = list[tuple[int, list[str]]]  # each with its line number

NAP = 31000  # the format's code for the Dutch height system, and for the national grid
_NAP_BY_EPSG = (5709, 7415)  # alone, and with the national grid
_QUANTITIES: dict[int, Quantity] = {1: "length", 2: "qc", 3: "fs", 4: "ratio", 8: "tilt", 11: "depth"}
_QUANTITIES |= {9: "tilt_x", 10: "tilt_y", 21: "tilt_x", 22: "tilt_y"}
_PREDRILLED = "13"
_NAMELESS = {"", "-", "new cpt", "unknown", "onbekend"}

_NO_END = Text("de kop eindigt niet met #EOH; het bestand is afgebroken", "the header has no #EOH; the file is cut off")
_BORE = Text("het is een boorbeschrijving", "it is a bore log")
_OTHER = Text("het is een GEF-bestand van het soort {code}", "it is a GEF file of the kind {code}")
_NO_COLUMN = Text(
    "#COLUMNINFO noemt geen sondeerlengte (grootheid 1) en conusweerstand (grootheid 2)",
    "#COLUMNINFO names no penetration length (quantity 1) and cone resistance (quantity 2)",
)
_UNIT = Text("de eenheid ‘{unit}’ van kolom {column} is onbekend", "the unit ‘{unit}’ of column {column} is unknown")
_NO_HEIGHT = Text(
    "de maaiveldhoogte (#ZID) ontbreekt, zodat de dieptes niet aan NAP te koppelen zijn",
    "the ground level (#ZID) is missing, so the depths cannot be tied to NAP",
)
_NOT_NAP = Text(
    "de maaiveldhoogte (#ZID) staat in stelsel {code} en niet in NAP (31000)",
    "the ground level (#ZID) is in system {code}, not in NAP (31000)",
)
_COMMA = Text(
    "#{keyword} lijkt een decimale komma te bevatten; gebruik daar een punt",
    "#{keyword} seems to hold a decimal comma; use a point there",
)
_WIDTH = Text(
    "regel {line} heeft {found} waarden, terwijl de kop {count} kolommen noemt",
    "line {line} has {found} values, while the header names {count} columns",
)
_WHOLE_LEVEL = Text(
    "#ZID is gelezen als maaiveld NAP {level} m met een nauwkeurigheid van {accuracy} m.",
    "#ZID was read as a ground level of NAP {level} m with an accuracy of {accuracy} m.",
)
_FEWER_COLUMNS = Text(
    "De kop noemt {count} kolommen en elke regel heeft er {found}; de laatste is als ontbrekend beschouwd.",
    "The header names {count} columns and every row has {found}; the last was taken to be absent.",
)
_SHORT_ROWS = Text(
    "Onvolledige regels als niet gemeten beschouwd: {count}.", "Incomplete rows taken as not measured: {count}."
)
_CUT_OFF = Text(
    "Het bestand heeft {found} van de {count} aangekondigde regels en is mogelijk afgebroken.",
    "The file has {found} of the {count} rows that it announces, and may be cut off.",
)
_SCALED = Text("Diepte omgerekend van {unit} naar m.", "Depth converted from {unit} to m.")
_DIGITISED = Text(
    "Dit bestand is afgelezen uit een grafiek; het is geen oorspronkelijke meting.",
    "This file was digitised from a plot; it is not an original measurement.",
)
DIGITISED = "Digitised from a plot by paaltoets"
NOTE = "paaltoets/1"  # starts a comment with what the format has no keyword for; the number is its version


class _Header:
    def __init__(self, text: str) -> None:
        self.lines: dict[str, list[str]] = defaultdict(list)
        for keyword, rest in re.findall(r"(?m)^[ \t]*#[ \t]*(\w+)[ \t]*=(.*)$", text):
            padding = "" if keyword.upper().endswith("SEPARATOR") else ";, \t"  # a spreadsheet's empty cells
            self.lines[keyword.upper()].append(rest.strip().rstrip(padding))

    def text(self, keyword: str) -> str:
        return next(iter(self.lines[keyword]), "")

    def fields(self, keyword: str) -> list[list[str]]:
        return [[field.strip() for field in line.split(",")] for line in self.lines[keyword]]

    def amount(self, keyword: str, fields: list[str]) -> float | None:
        """The number after the code. `-1,59` would otherwise be -1 with an accuracy of 59."""
        if len(fields) > 2 and "." not in fields[1] and fields[2].isdecimal() and fields[2].strip("0"):
            raise InputError(_COMMA.format(keyword=keyword))
        return to_number(fields[1]) if len(fields) > 1 else None


def read(source: str, text: str) -> Trace:
    # Excel saves a line that holds its separator in quotes.
    text = re.sub(r'(?m)^"((?:[^"\n]|"")*)"[;,\t]*$', lambda line: line[1].replace('""', '"'), text)
    end = re.search(r"(?im)^[ \t]*#[ \t]*EOH\b.*$", text)
    if end is None:
        raise InputError(_NO_END)
    header = _Header(text[: end.start()])
    _require_cpt(header)
    name = printable(header.text("TESTID"))
    sounding = Sounding(PurePath(source).stem if name.lower() in _NAMELESS else name, "gef", source, {})
    _read_columns(sounding, header, text[end.end() :], first_line=text.count("\n", 0, end.end()) + 1)
    sounding.ground_level = _ground_level(header, sounding.remarks)
    for fields in header.fields("XYID"):
        if len(fields) > 2 and (x := to_number(fields[1])) is not None and (y := to_number(fields[2])) is not None:
            sounding.position = (x, y)
    for fields in header.fields("MEASUREMENTVAR"):
        if fields[0] == _PREDRILLED and (depth := header.amount("MEASUREMENTVAR", fields)):
            _, size = length_unit("".join(fields[2:3])) or ("m", 1.0)
            sounding.predrilled = depth * size if 0 < depth * size < 99 else 0.0
    trace = sounding.trace()
    return _digitised(trace, header.lines["COMMENT"]) if DIGITISED in header.text("COMMENT") else trace


def _digitised(trace: Trace, comments: list[str]) -> Trace:
    """A file that was made from a plot keeps the plot's reading error and lower bounds."""
    for comment in comments:
        mark, topic, *words = [*comment.split(), "", ""]
        numbers = [value for word in words if (value := to_number(word)) is not None]
        if mark != NOTE:
            continue
        if topic == "ground":
            trace = replace(trace, ground_level=next(iter(numbers), None))
        elif topic == "error" and len(numbers) == 2:
            trace = replace(trace, qc_error=abs(numbers[0]), level_error=abs(numbers[1]))
        elif topic == "lower_bound" and len(numbers) == 2:
            trace = replace(trace, off_scale=(*trace.off_scale, (max(numbers), min(numbers))))
    return replace(trace, remarks=(_DIGITISED, *trace.remarks))


def _require_cpt(header: _Header) -> None:
    """Other kinds of GEF file give the same quantity numbers another meaning."""
    codes = [fields[0] for keyword in ("REPORTCODE", "PROCEDURECODE") for fields in header.fields(keyword)]
    if any("CPT" in code.upper() for code in codes):
        return
    if any("BORE" in code.upper() for code in codes):
        raise NoCptError(_BORE)
    if other := next((code for code in codes if code.upper().startswith("GEF-")), None):
        raise NoCptError(_OTHER.format(code=printable(other)[:40]))


def _ground_level(header: _Header, remarks: list[Text]) -> float:
    fields = next(iter(header.fields("ZID")), [])
    level: float | None
    # No space follows a decimal comma.
    if whole := re.fullmatch(r"[^,]+,\s*([+-]?\d{1,3}),\s+([1-9]\d?)", header.text("ZID")):
        level = float(whole[1])
        remarks.append(_WHOLE_LEVEL.format(level=localised(f"{level:+.2f}"), accuracy=whole[2]))
    elif (level := header.amount("ZID", fields)) is None:
        raise InputError(_NO_HEIGHT)
    code = fields[0].upper().removeprefix("EPSG").lstrip(": ")
    if to_number(code) not in (NAP, *_NAP_BY_EPSG) and code != "NAP":
        raise InputError(_NOT_NAP.format(code=printable(fields[0])[:20]))
    return level


def _read_columns(sounding: Sounding, header: _Header, body: str, first_line: int) -> None:
    described = [
        fields for fields in header.fields("COLUMNINFO") if len(fields) > 3 and (to_number(fields[0]) or 0) >= 1
    ]
    wanted: dict[Quantity, tuple[int, str]] = {}
    for fields in described:
        # The description before the quantity's number may itself hold commas.
        code = next((int(field) for field in fields[3:] if field.isdecimal()), 0)
        if code in _QUANTITIES:
            wanted.setdefault(_QUANTITIES[code], (int(to_number(fields[0]) or 0), fields[1]))
    if "qc" not in wanted or not wanted.keys() & {"length", "depth"}:
        raise InputError(_NO_COLUMN)
    width = max(int(to_number(text) or 0) for text in (header.text("COLUMN"), *(fields[0] for fields in described)))
    records = _records(header, body, first_line, width)
    # Which column is absent is unknown, so the length and the cone resistance must stand first, as is the rule.
    leading = {column for quantity, (column, _) in wanted.items() if quantity in ("length", "qc")} == {1, 2}
    if leading and width > 2 and {len(cells) for _, cells in records} == {width - 1}:
        sounding.remarks.append(_FEWER_COLUMNS.format(count=width, found=width - 1))
        width -= 1
        wanted = {quantity: place for quantity, place in wanted.items() if place[0] <= width}
    records = _complete(sounding, header, body, records, width)
    voids = {to_number(fields[0]): to_number(fields[1]) for fields in header.fields("COLUMNVOID") if len(fields) > 1}
    for quantity, (column, unit) in wanted.items():
        values = np.array([measurement(cells[column - 1], line) if cells else math.nan for line, cells in records])
        if (void := voids.get(column)) is not None and (void != 0 or quantity != "length"):
            values[np.isclose(values, void, rtol=1e-7, atol=0)] = math.nan
        sounding.columns[quantity] = _in_own_unit(sounding, quantity, values, column, unit)


def _in_own_unit(sounding: Sounding, quantity: Quantity, values: Array, column: int, label: str) -> Array:
    if quantity not in ("length", "depth", "qc", "fs"):
        return values
    unit = pressure_unit(label) if quantity in ("qc", "fs") else length_unit(label)
    if unit is None:
        if quantity == "fs":
            return values * math.nan
        raise InputError(_UNIT.format(unit=printable(label)[:20], column=column))
    if quantity == "qc":
        sounding.qc_unit = unit
        return values
    if quantity != "fs" and unit[1] != 1:
        sounding.remarks.append(_SCALED.format(unit=unit[0]))
    return values * unit[1]


def _records(header: _Header, body: str, first_line: int, width: int) -> Records:
    between, after = header.text("COLUMNSEPARATOR")[:1], header.text("RECORDSEPARATOR")[:1]
    if not between and ";" in body[:500]:
        between = ";"
    records = []
    line = first_line
    for record in body.split(after if after and after in body else "\n"):
        start = line + record[: len(record) - len(record.lstrip())].count("\n")
        line += record.count("\n") if after and after in body else 1
        record = record.strip()
        if not record.strip(between) or record.startswith("#"):
            continue
        cells = record.removesuffix(between).split(between) if between and between in record else record.split()
        # Text may follow the last column; a further number means that the columns have shifted.
        if len(cells) > width and to_number(cells[width]) is not None and not header.text("COLUMNTEXT"):
            raise InputError(_WIDTH.format(line=start, found=len(cells), count=width))
        records.append((start, cells))
    return records


def _complete(sounding: Sounding, header: _Header, body: str, records: Records, width: int) -> Records:
    """No cells where some are lacking, since it is unknown which."""
    short = [(start, cells) for start, cells in records if len(cells) < width]
    if len(short) > max(1, len(records) // 2):
        raise InputError(_WIDTH.format(line=short[0][0], found=len(short[0][1]), count=width))
    if short:
        sounding.remarks.append(_SHORT_ROWS.format(count=len(short)))
    if len(records) < (announced := int(to_number(header.text("LASTSCAN")) or 0)):
        sounding.remarks.append(_CUT_OFF.format(found=len(records), count=announced))
        if not body.endswith(("\n", header.text("RECORDSEPARATOR")[:1] or "\n")):
            records = records[:-1]  # it may end inside a number
    return [(start, cells if len(cells) >= width else []) for start, cells in records]
