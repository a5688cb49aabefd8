"""A CPT as CSV: `level,qc` in m NAP and MPa, however a spreadsheet saved it."""

import csv
import re
import unicodedata
from pathlib import PurePath

import numpy as np

from paaltoets.cpt.formats.sounding import Quantity, Sounding
from paaltoets.cpt.formats.text import NoCptError, length_unit, measurement, pressure_unit, printable, to_number
from paaltoets.cpt.samples import Array
from paaltoets.model import InputError, Text, Trace
from paaltoets.model.typed import counts_down, typed_level

Row = tuple[int, list[str]]  # the line's number and its cells

_DELIMITERS = ";\t,| "
_HEADER_WITHIN = 60  # lines
_GROUND = re.compile(
    r'(?i)[#\s"]*(?P<label>(?:maaiveld\w*|ground ?level|mv)\b(?: ?[(\[][^)\]]*[)\]]|[^\d":=;,\t|]*NAP(?=[":=;,\t|]))?)'
    r'[\s":=;,|]*(?P<rest>.*\d.*)'
)
_DATUM = re.compile(r"(?i)\W*([cm]?m\b|[mn] ?[-+]? ?n?\.?a\.?p|t\.?o\.?v|onder |boven )")
# The first that fits names a column: "diepte t.o.v. NAP" is a level, and "niveau t.o.v. maaiveld" is not.
_HEADERS: tuple[tuple[Quantity, str], ...] = (
    ("bound", r"^lower bound$"),
    ("ratio", r"^(rf|wrijvingsgetal|friction ?ratio)\b"),
    ("qc", r"^(q ?c|conus|conusweerstand|conuswaarde|puntdruk|cone ?resistance)\b(?! (i+|gem|avg|za)\b)"),
    ("fs", r"^(fs|kleef|(plaatselijke|lokale) wrijving|(sleeve|local) ?friction)\b"),
    ("depth", r"^(level|niveau|diepte|depth|z)\b.*\b(mv|maaiveld|ground|bgl)\b"),
    ("level", r"^(level|niveau|peil|hoogte|elevation|m ?nap|nap)\b|^(diepte|depth|z)\b.*\b(m?nap|n a p)\b"),
    ("depth", r"^(gecorrigeerde )?(diepte|depth|sondeerlengte|penetration ?length)\b"),
)

_NO_HEADER = Text(
    "het heeft geen kopregel met de kolommen level en qc", "it has no header with the columns level and qc"
)
_TWICE = Text(
    "meer dan één kolom heet ‘{header}’; zet elke sondering in een eigen bestand",
    "more than one column is headed ‘{header}’; put each CPT in a file of its own",
)
_WIDTH = Text(
    "regel {line} heeft {found} waarden onder {count} kolomkoppen; scheid de kolommen bij decimale komma’s met ;",
    "line {line} has {found} values under {count} headers; with decimal commas, separate the columns by semicolons",
)
_NOT_NAP = Text(
    "de diepte is niet aan NAP gekoppeld; geef een kolom level in m t.o.v. NAP, of bovenaan de regel maaiveld;0,50",
    "the depth is not tied to NAP; give a column level in m NAP, or a line such as ground_level,0.50 above the header",
)
_RISING = Text(
    "de kolom ‘{header}’ loopt op als een diepte; geef niveaus in m t.o.v. NAP, van boven naar beneden",
    "the column ‘{header}’ rises like a depth; give levels in m NAP, from the top down",
)
_WHICH_SIGN = Text(
    "het teken in de kolom ‘{header}’ is dubbelzinnig; noem de kolom level en geef niveaus onder NAP een minteken",
    "the sign in the column ‘{header}’ is ambiguous; name the column level and give levels below NAP a minus sign",
)
_GROUNDS = Text("boven de kopregel staat meer dan één maaiveld", "more than one ground level stands above the header")
_NO_GROUND = Text("Het maaiveld is niet gelezen: {why}.", "The ground level was not read: {why}.")
_NEGATED = Text(
    "De kolom ‘{header}’ is gelezen als meters onder NAP.", "The column ‘{header}’ was read as metres below NAP."
)
_DISORDER = Text(
    "op regel {line} keert de diepte om; een bestand mag één sondering bevatten, op volgorde",
    "on line {line} the depth turns back; a file may hold one CPT, in order",
)
_UNIT = Text("de eenheid in ‘{header}’ is onbekend", "the unit in ‘{header}’ is unknown")
_ASSUMED = Text(
    "Het bestand heeft geen kopregel; de kolommen zijn gelezen als niveau (m NAP) en conusweerstand (MPa).",
    "The file has no header; its columns were read as level (m NAP) and cone resistance (MPa).",
)
_UPWARD = Text(
    "De regels liepen van onder naar boven en zijn omgekeerd.", "The rows ran from the bottom up and were reversed."
)
_SCALED = Text("Niveaus omgerekend van {unit} naar m.", "Levels converted from {unit} to m.")
_TEXT_ROWS = Text("Regels met alleen tekst overgeslagen: {count}.", "Rows with only text skipped: {count}.")


def read(source: str, text: str, *, chosen: bool) -> Trace:
    lines = [(at, _unwrapped(line)) for at, line in enumerate(text.split("\n"), 1) if line.strip(_DELIMITERS + '"')]
    sounding = Sounding(printable(PurePath(source).stem), "csv", source, {})
    if found := _header(lines):
        start, delimiter, headers = found
        try:
            sounding.ground_level = _ground_level([line for _, line in lines[:start]])
        except InputError as error:
            if "level" not in _meanings(headers):
                raise
            sounding.remarks.append(_NO_GROUND.format(why=error.text))
        rows = _rows(lines[start + 1 :], delimiter)
    elif chosen and (rows := _bare(lines)):
        headers = ["level", "qc"]
        sounding.remarks.append(_ASSUMED)
    else:
        raise NoCptError(_NO_HEADER)
    if rows and all(to_number(cell) is None for cell in rows[0][1]) and _meanings(rows[0][1]).keys() <= {"level"}:
        units = rows.pop(0)[1] + [""] * len(headers)
        headers = [f"{header} {unit}".strip() for header, unit in zip(headers, units, strict=False)]
    _read_columns(sounding, headers, rows)
    return sounding.trace()


def _unwrapped(line: str) -> str:
    """Dutch Excel opens a comma-separated file as one column, and may save each line in quotes."""
    whole = re.fullmatch(r'"([^"]*[,;][^"]*)";*', line.strip())
    return whole[1] if whole else line


def _cells(line: str, delimiter: str) -> list[str]:
    try:
        cells = next(csv.reader([line.strip(" ")], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:  # a cell of over 128 kB
        return [line]
    return [cell.strip().strip("'") for cell in cells]


def _rows(lines: list[tuple[int, str]], delimiter: str) -> list[Row]:
    return [(at, _cells(line, delimiter)) for at, line in lines if not line.lstrip().startswith("#")]


def _meanings(headers: list[str]) -> dict[Quantity, list[int]]:
    found: dict[Quantity, list[int]] = {}
    for at, header in enumerate(headers):
        words = " ".join(re.findall(r"[a-z]+|\d+", unicodedata.normalize("NFKC", header[:200]).lower()))
        if quantity := next((quantity for quantity, pattern in _HEADERS if re.search(pattern, words)), None):
            found.setdefault(quantity, []).append(at)
    return found


def _header(lines: list[tuple[int, str]]) -> tuple[int, str, list[str]] | None:
    """The last candidate before the numbers: a title may hold the same words."""
    found = None
    for start, (_, line) in enumerate(lines[:_HEADER_WITHIN]):
        for delimiter in _DELIMITERS:
            headers = _cells(line, delimiter)
            meanings = _meanings(headers)
            if "qc" in meanings and meanings.keys() & {"level", "depth"}:
                found = start, delimiter, headers
                break
        if found and re.match(r"\W*\d", line):
            break
    return found


def _bare(lines: list[tuple[int, str]]) -> list[Row]:
    """Two columns of numbers without a header, if the first falls as levels do. From zero it would be a depth."""
    for delimiter in _DELIMITERS:
        rows = _rows(lines, delimiter)
        if len(rows) > 1 and all(len(cells) == 2 for _, cells in rows):
            first, last = to_number(rows[0][1][0]), to_number(rows[-1][1][0])
            if first is not None and last is not None:
                if last > first or abs(first) <= 0.02:
                    raise InputError(_NOT_NAP)
                return rows
    return []


def _ground_level(lines: list[str]) -> float | None:
    levels = set()
    for found in filter(None, (_GROUND.fullmatch(line.replace("_", " ")) for line in lines)):
        # A remark may follow the level, in brackets or in a cell of its own. A unit there belongs to the level.
        level, *more = (part.strip() for part in re.split(r'[;|\t"()]+|,(?!\d)', found["rest"]))
        level = " ".join([level, *filter(_DATUM.match, more[:1])])
        if not re.search(r"\d", level):
            continue
        _, size = length_unit(found["label"]) or ("m", 1.0)
        try:
            levels.add(
                size * typed_level(level, name=printable(found["label"])[:40], below=counts_down(found["label"]))
            )
        except InputError as error:
            raise InputError(Text(error.text.nl.rstrip("."), error.text.en.rstrip("."))) from None
    if len(levels) > 1:
        raise InputError(_GROUNDS)
    return next(iter(levels), None)


def _read_columns(sounding: Sounding, headers: list[str], rows: list[Row]) -> None:
    meanings = _meanings(headers)
    place: Quantity = "level" if "level" in meanings else "depth"
    if place == "depth" and sounding.ground_level is None:
        raise InputError(_NOT_NAP)
    for quantity in ("level", "qc"):
        if len(columns := meanings.get(quantity, [])) > 1:
            raise InputError(_TWICE.format(header=printable(headers[columns[0]])[:40]))
    at, qc_at = meanings[place][0], meanings["qc"][0]
    rows = _measured(sounding, rows, len(headers))
    unit = pressure_unit(headers[qc_at])
    if unit is None and re.search(r"[(\[]\s*[^\s)\]]", re.sub(r"(?i)\(qc\)", "", headers[qc_at])):
        raise InputError(_UNIT.format(header=printable(headers[qc_at])[:40]))
    sounding.qc_unit = unit or sounding.qc_unit
    # Only pressures in kPa run into the thousands, and the levels show which mark is not the decimal one.
    grouping = ("." if any("," in cells[at] for _, cells in rows) else ",") if sounding.qc_unit[1] < 0.01 else ""
    sounding.columns["qc"] = _column(rows, qc_at, grouping)
    name, size = length_unit(headers[at]) or ("m", 1.0)
    if size != 1:
        sounding.remarks.append(_SCALED.format(unit=name))
    sounding.columns[place] = size * _column(rows, at)
    for quantity in meanings.keys() & {"ratio", "bound"}:
        sounding.columns[quantity] = _column(rows, meanings[quantity][0])
    if "fs" in meanings and (friction := pressure_unit(headers[meanings["fs"][0]])):
        sounding.columns["fs"] = friction[1] * _column(rows, meanings["fs"][0])
    _require_order(sounding, place, printable(headers[at])[:80], [line for line, _ in rows])


def _measured(sounding: Sounding, rows: list[Row], width: int) -> list[Row]:
    """The rows with a number, each as wide as the header."""
    kept = [
        (line, cells)
        for line, cells in rows
        if any(to_number(cell) is not None for cell in cells) or re.match(r"\W*\d", cells[0])
    ]
    if len(kept) < len(rows):
        sounding.remarks.append(_TEXT_ROWS.format(count=len(rows) - len(kept)))
    for line, cells in kept:
        if any(to_number(cell) is not None for cell in cells[width:]):
            raise InputError(_WIDTH.format(line=line, found=len(cells), count=width))
    return [(line, cells + [""] * (width - len(cells))) for line, cells in kept]


def _column(rows: list[Row], at: int, grouping: str = "") -> Array:
    def plain(cell: str) -> str:
        grouped = grouping and re.fullmatch(rf"[1-9]\d{{0,2}}([ {grouping}]\d{{3}})+([.,]\d+)?", cell)
        return re.sub(f"[ {grouping}]", "", cell) if grouped else cell

    return np.array([measurement(plain(cells[at]), line) for line, cells in rows])


def _require_order(sounding: Sounding, place: Quantity, header: str, lines: list[int]) -> None:
    """Sorting would shuffle two CPTs into one, and would turn depths under the wrong header upside down."""
    known = np.flatnonzero(np.abs(sounding.columns[place]) < 999)
    values = sounding.columns[place][known]
    if len(values) < 2:
        return
    steps = np.diff(values)
    direction = 1 if (steps > 0).sum() > (steps < 0).sum() else -1
    if (back := steps * direction < -0.05).any():
        raise InputError(_DISORDER.format(line=lines[known[1 + back.argmax()]]))
    if place == "level" and counts_down(header):
        # Falling numbers have their minus already, or the header's dash is no minus.
        if direction < 0:
            raise InputError(_WHICH_SIGN.format(header=header))
        sounding.remarks.append(_NEGATED.format(header=header))
        sounding.columns["level"] *= -1
    elif place == "level" and direction > 0:
        if abs(values[0]) <= 0.1 or re.match(r"(?i)\W*(diepte|depth)", header):
            raise InputError(_RISING.format(header=header))
        if values[0] > 0 and not re.search(r"(?i)^level$|\+", header):  # a hill from the bottom up, or no signs?
            raise InputError(_WHICH_SIGN.format(header=header))
        sounding.remarks.append(_UPWARD)
        sounding.columns = {quantity: column[::-1] for quantity, column in sounding.columns.items()}
